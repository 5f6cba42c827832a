//go:build cgo

package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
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
