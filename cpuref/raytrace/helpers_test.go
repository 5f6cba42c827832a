package raytrace

import (
	"fmt"
	"math"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
	"github.com/glint/glint/scene/load"
)

var allPasses = []render.Pass{render.PassColor, render.PassDepth, render.PassNormal, render.PassID}

// parse loads a scene file, or builtin:NAME, after filling in args.
func parse(t *testing.T, text string, args ...any) (*scene.Scene, render.Options) {
	t.Helper()
	text = fmt.Sprintf(text, args...)
	result, err := load.FS(t.Context(), fstest.MapFS{"test.yaml": {Data: []byte(text)}}, "test.yaml", load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Scene, result.Options
}

func builtin(t *testing.T, name string, width, height int) (*scene.Scene, render.Options) {
	t.Helper()
	result, err := load.File(t.Context(), "builtin:"+name, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result.Options.Width, result.Options.Height = width, height
	return result.Scene, result.Options
}

func draw(t *testing.T, r render.Renderer, s *scene.Scene, o render.Options) *render.Frame {
	t.Helper()
	frame, err := r.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

func trace(t *testing.T, s *scene.Scene, o render.Options) *render.Frame {
	t.Helper()
	return draw(t, New(Options{}), s, o)
}

// oneRay returns the linear colour along the camera's axis.
func oneRay(t *testing.T, s *scene.Scene, o render.Options) geom.Vec3 {
	t.Helper()
	o.Width, o.Height, o.AA, o.Gamma = 1, 1, 1, render.GammaNone
	c := trace(t, s, o).Color.NRGBAAt(0, 0)
	return geom.V3(float32(c.R), float32(c.G), float32(c.B)).Scale(1.0 / 255)
}

// wantColor allows for the rounding to bytes.
func wantColor(t *testing.T, name string, got, want geom.Vec3) {
	t.Helper()
	if d := got.Sub(want); !(max(d.X, d.Y, d.Z, -d.X, -d.Y, -d.Z) <= 0.51/255) {
		t.Errorf("%s: the colour is %v, want %v", name, got, want)
	}
}

// sensor is a fragment stage that changes nothing, and notes where rays arrive.
type sensor struct {
	mu     sync.Mutex
	points []geom.Vec3
}

func (s *sensor) Fragment(f *scene.Fragment, _ scene.ShaderInputs) scene.RGBA {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.points = append(s.points, f.Position)
	return f.Shaded
}

// watch puts one sensor on objects.
func watch(objects []scene.Object) *sensor {
	s := new(sensor)
	for i := range objects {
		m := *objects[i].Material
		m.Shader = &scene.Shader{GoFrag: s}
		objects[i].Material = &m
	}
	return s
}

func (s *sensor) want(t *testing.T, name string, want geom.Vec3) {
	t.Helper()
	if len(s.points) != 1 || s.points[0].Sub(want).Len() > 1e-4 {
		t.Errorf("%s: rays arrived at %v, want one at %v", name, s.points, want)
	}
}

func sincos(degrees float64) (sin, cos float64) { return math.Sincos(degrees * math.Pi / 180) }
