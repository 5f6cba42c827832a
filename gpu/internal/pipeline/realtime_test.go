//go:build cgo

package pipeline

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
	"github.com/glint/glint/scene/load"
)

func mustLoad(t testing.TB, name string) *load.Result {
	r, err := load.File(t.Context(), name, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mustRender(t testing.TB, p *Pipeline, s *scene.Scene, o render.Options) *render.Frame {
	frame, err := p.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

// BenchmarkCrowd poses and draws 100 robots, each at another moment of its walk.
func BenchmarkCrowd(b *testing.B) {
	robot, _ := filepath.Abs("../../../../shared/gltf/public/RobotExpressive.glb")
	if _, err := os.Stat(robot); err != nil {
		b.Skip(err)
	}
	var text strings.Builder
	text.WriteString("camera: {eye: [18, 40, 85], target: [18, 0, 18]}\nobjects:\n")
	for i := range 100 {
		fmt.Fprintf(&text, "- {model: %q, time: %.3f, translate: [%d, 0, %d]}\n", robot, float64(i)/500, i%10*4, i/10*4)
	}
	name := filepath.Join(b.TempDir(), "crowd.yaml")
	if err := os.WriteFile(name, []byte(text.String()), 0o600); err != nil {
		b.Fatal(err)
	}
	p, crowd, frames := open(b), mustLoad(b, name), 0
	o := render.Options{Width: 640, Height: 360, AA: 1, Into: new(render.Frame)}
	next := func() {
		if frames++; crowd.Pose("Walking", float64(frames%40)/60) != nil {
			b.Fatal("the robot does not walk")
		}
		mustRender(b, p, crowd.Scene, o)
	}
	for next(); b.Loop(); {
		next()
	}
	b.ReportMetric(float64(p.Uploaded), "uploaded-B/op")
}

// BenchmarkTurns draws two scenes in turn.
func BenchmarkTurns(b *testing.B) {
	for _, count := range []int{1, 2} {
		b.Run(fmt.Sprint("renderers=", count), func(b *testing.B) {
			pipelines := [2]*Pipeline{open(b)}
			if pipelines[1] = pipelines[0]; count == 2 {
				pipelines[1], _ = New() // as the first has opened
				defer pipelines[1].Close()
			}
			scenes := [2]*scene.Scene{mustLoad(b, "builtin:demo").Scene, knot()}
			both := func() {
				for i, s := range scenes {
					mustRender(b, pipelines[i], s, render.Options{Width: 320, Height: 240, AA: 1})
				}
			}
			for both(); b.Loop(); {
				both()
			}
		})
	}
}

func TestMovingAndRecolouringMakeNothing(t *testing.T) {
	p, s, o := open(t), knot(), render.Options{Width: 64, Height: 64, Shadows: render.ShadowsMap, Into: new(render.Frame)}
	paint := scene.DefaultMaterial()
	s.Camera, s.Objects[0].Material = s.PlacedCamera(1), paint
	s.Lights = []scene.Light{{Type: scene.LightDirectional, Direction: geom.V3(0, -1, 0), Color: scene.Gray(1)}}
	group := s.Add(scene.Object{Mesh: s.Objects[0].Mesh, Material: paint})
	mustRender(t, p, s, o)
	held := func() [4]int { return [4]int{p.programs.Len(), p.meshes.Len(), p.textures.Len(), p.targets.Len()} }
	before, ambient, x := held(), new(scene.Color), float32(0)
	n := testing.AllocsPerRun(5, func() {
		x += 0.1
		group.Place(geom.Translate(geom.V3(x, 0, 0)))
		s.Lights[0].Direction.X, *ambient = x, scene.Gray(x/2)
		paint.Diffuse, paint.Emission, paint.Ambient, paint.Shininess = scene.Gray(x), scene.Gray(x), ambient, 100*x
		mustRender(t, p, s, o)
	})
	still := testing.AllocsPerRun(5, func() { mustRender(t, p, s, o) })
	if held() != before || p.Uploaded != 0 || n > still+1 { // the shadow map's pass is one
		t.Errorf("%v objects were held and %v are; %d bytes are sent; %v allocations, and %v when still", before, held(), p.Uploaded, n, still)
	}
}

func TestOnlyWhatHasChangedIsUploaded(t *testing.T) {
	p, m, o := open(t), scene.ShapeSphere.Mesh(8), render.Options{Width: 32, Height: 32}
	s := &scene.Scene{Objects: []scene.Object{{Mesh: m}}, Camera: scene.Camera{Eye: geom.V3(0, 0, 6)}}
	var frame *render.Frame
	for range 3 {
		for i := range m.Positions {
			m.Positions[i].X += 0.2
		}
		m.Changed()
		frame = mustRender(t, p, s, o)
	}
	if p.Uploaded != 12*len(m.Positions) {
		t.Errorf("%d bytes are sent for %d positions", p.Uploaded, len(m.Positions))
	}
	if s.Objects[0].Mesh = new(*m); !bytes.Equal(mustRender(t, p, s, o).Color.Pix, frame.Color.Pix) {
		t.Error("a fresh mesh draws another picture")
	}
}

func TestScenesTakeTurnsWithinABound(t *testing.T) {
	p, first, second, o := open(t), knot(), knot(), render.Options{Width: 16, Height: 16}
	second.Objects = []scene.Object{{Mesh: scene.ShapeCube.Mesh(0)}}
	for _, between := range []int{1, cache.KeptFrames, cache.KeptFrames + 1} {
		mustRender(t, p, first, o)
		for range between {
			mustRender(t, p, second, o)
		}
		if mustRender(t, p, first, o); p.Uploaded > 0 != (between > cache.KeptFrames) {
			t.Errorf("after %d other frames, %d bytes are sent", between, p.Uploaded)
		}
	}
}
