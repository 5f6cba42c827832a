package plan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// reading returns a pass over the screen that reads some outputs.
func reading(name string, outputs ...string) scene.Pass {
	s := &scene.Shader{Frag: &scene.GLSL{Name: name}, Textures: map[string]*scene.Texture{}}
	for _, output := range outputs {
		s.Textures[output] = &scene.Texture{Pass: output}
	}
	return scene.Pass{Name: name, Screen: true, Shader: s}
}

func TestTheSceneRunsBeforeItsFirstReader(t *testing.T) {
	for want, s := range map[string]*scene.Scene{
		"a b":                    {Passes: []scene.Pass{reading("a"), reading("b")}},
		"a":                      {Passes: []scene.Pass{reading("a")}, Picture: "a"},
		"a scene b c":            {Passes: []scene.Pass{reading("a"), reading("b", "scene.depth"), reading("c", "scene")}, Picture: "c"},
		"a scene":                {Passes: []scene.Pass{reading("a")}, Picture: "scene.depth"},
		"scene scene.normal a":   {Passes: []scene.Pass{reading("a", "scene.normal")}, Picture: "a"},
		"a a a a a a scene over": {Passes: []scene.Pass{{Name: "a", Cube: true, Scale: 0.1}, {Name: "over", Onto: "scene"}}},
	} {
		p, err := new(Planner).Build(s, render.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, pass := range p.Passes {
			names = append(names, pass.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// A chain needs two textures however long it is, and one that reads its own last frame two more.
func TestTargetsAreSharedAndKept(t *testing.T) {
	s := &scene.Scene{Passes: []scene.Pass{reading("0", "0")}, Picture: "9"}
	for i := range 9 {
		s.Passes = append(s.Passes, reading(fmt.Sprint(i+1), fmt.Sprint(i)))
	}
	planner, seen := new(Planner), map[*Texture]bool{}
	for frame := range 3 {
		p, err := planner.Build(s, render.Options{Frame: frame})
		if err != nil {
			t.Fatal(err)
		}
		for _, target := range p.Targets {
			seen[target] = true
		}
	}
	if len(seen) != 4 {
		t.Errorf("three frames have %d targets", len(seen))
	}
}
