package backend

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/plan/fault"
	"github.com/glint/glint/internal/system/gpunode"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/load"
)

// driver draws so many frames, and then fails.
type driver struct {
	render.Renderer
	frames int
	err    error
}

func (d *driver) Info() render.Info { return render.Info{Backend: "gpu"} }

func (d *driver) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	if d.frames--; d.frames < 0 {
		return nil, d.err
	}
	return d.Renderer.Render(ctx, s, o)
}

// machine has one driver.
type machine struct {
	driver
	hardware, vector bool
	opened           int
	notes            []string
}

func (m *machine) auto() *auto {
	m.Renderer = cpuref.New(cpuref.Options{})
	a := newAuto(cpuref.New(cpuref.Options{}), func(o gpu.Options) (render.Renderer, error) {
		if o.Hardware && !m.hardware {
			return nil, gpu.ErrUnavailable
		}
		m.opened++
		return &m.driver, nil
	}, func(text string) { m.notes = append(m.notes, text) })
	a.engineFirst = m.vector
	return a
}

var cube = &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(1)}}}

// counter returns a canvas that gets redder with each frame.
func counter(t *testing.T) *scene.Scene {
	const code = `uniform sampler2D u_buffer0;
void main() {
#ifdef BUFFER_0
    gl_FragColor = texture2D(u_buffer0, vec2(0.5)) + vec4(0.1, 0, 0, 0);
#else
    gl_FragColor = vec4(texture2D(u_buffer0, vec2(0.5)).rgb, 1);
#endif
}`
	name := filepath.Join(t.TempDir(), "a.frag")
	if err := os.WriteFile(name, []byte(code), 0o644); err != nil {
		t.Fatal(err)
	}
	loaded, err := load.File(t.Context(), name, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Scene
}

func draw(t *testing.T, r render.Renderer, s *scene.Scene, frame int) []byte {
	t.Helper()
	f, err := r.Render(t.Context(), s, render.Options{Width: 4, Height: 4, Frame: frame})
	if err != nil {
		t.Fatal(err)
	}
	return f.Color.Pix
}

func TestAutoOpensSoftwareOnlyForGLSL(t *testing.T) {
	for hardware, want := range map[bool][]string{true: {"gpu 1", "gpu 1", "gpu 1"}, false: {"cpu 0", "gpu 1", "cpu 1"}} {
		m := &machine{driver: driver{frames: 9}, hardware: hardware}
		a := m.auto()
		var got []string
		for _, s := range []*scene.Scene{cube, counter(t), cube} {
			draw(t, a, s, 0)
			got = append(got, fmt.Sprint(a.Info().Backend, " ", m.opened))
		}
		if !slices.Equal(got, want) || m.notes != nil {
			t.Errorf("with hardware %v, the back ends and contexts are %q, and the notes %q", hardware, got, m.notes)
		}
	}
}

// refusing returns auto on a machine with vector code, whose engine draws so many frames and then refuses.
func (m *machine) refusing(frames int) *auto {
	m.vector = true
	a := m.auto()
	a.cpu = engine{&driver{Renderer: a.cpu, frames: frames, err: errRefused}}
	return a
}

var errRefused = errors.New("the engine refuses")

type engine struct{ *driver }

func (e engine) Info() render.Info { return e.Renderer.Info() }

func TestAutoLeavesTheDriverWhatTheEngineRefuses(t *testing.T) {
	const frames = 5
	for accepted := range frames + 1 {
		m := &machine{driver: driver{frames: frames}}
		a, plain, s := m.refusing(accepted), cpuref.New(cpuref.Options{}), counter(t)
		for i := range frames {
			got, want := draw(t, a, s, i), draw(t, plain, s, i)
			if onCPU := i < accepted; !bytes.Equal(got, want) || (a.Info().Backend == "cpu") != onCPU || (m.opened == 0) != onCPU || m.notes != nil {
				t.Errorf("the engine takes %d frames, and frame %d is %v from %s, not %v; notes: %q", accepted, i, got[:4], a.Info().Backend, want[:4], m.notes)
			}
		}
	}
}

func TestAutoOpensNoDriverForAWrongShader(t *testing.T) {
	m := &machine{vector: true}
	s := &scene.Scene{Canvas: &scene.Shader{Frag: &scene.GLSL{Name: "a.frag", Code: "void main() { gl_FragColor = missing; }"}}}
	_, err := m.auto().Render(t.Context(), s, render.Options{Width: 4, Height: 4})
	if !strings.HasPrefix(fmt.Sprint(err), "a.frag:1:") || m.opened > 0 || m.notes != nil {
		t.Errorf("got %v, with %d contexts and the notes %q", err, m.opened, m.notes)
	}
}

func TestAutoGivesOneErrorIfNeitherCanDraw(t *testing.T) {
	m := &machine{driver: driver{err: fault.ErrDriver}}
	_, err := m.refusing(0).Render(t.Context(), counter(t), render.Options{Width: 4, Height: 4})
	if !errors.Is(err, errRefused) || !errors.Is(err, fault.ErrDriver) || m.notes != nil {
		t.Errorf("got %v, with the notes %q", err, m.notes)
	}
}

func TestAutoPrefersAGPUToVectorCode(t *testing.T) {
	a := (&machine{driver: driver{frames: 1}, hardware: true, vector: true}).auto()
	if draw(t, a, counter(t), 0); a.Info().Backend != "gpu" {
		t.Errorf("%s draws", a.Info().Backend)
	}
}

func TestAutoCarriesFeedbackOverToTheCPU(t *testing.T) {
	m := &machine{driver: driver{frames: 3, err: fault.ErrDriver}}
	a, plain, s := m.auto(), cpuref.New(cpuref.Options{}), counter(t)
	var last []byte
	for i := range 6 {
		got, want := draw(t, a, s, i), draw(t, plain, s, i)
		if !bytes.Equal(got, want) || bytes.Equal(got, last) {
			t.Errorf("frame %d is %v after %v, and in one piece %v", i, got[:4], last, want[:4])
		}
		last = got
	}
	if a.Info().Backend != "cpu" || len(m.notes) != 1 {
		t.Errorf("%s draws, after the notes %q", a.Info().Backend, m.notes)
	}
}

func TestAutoHidesNoErrorOfTheScene(t *testing.T) {
	m := &machine{driver: driver{err: errors.New("a.frag:1: no")}, hardware: true}
	a := m.auto()
	if _, err := a.Render(t.Context(), cube, render.Options{}); !errors.Is(err, m.err) || a.Info().Backend != "gpu" || m.notes != nil {
		t.Errorf("got %v from %s, and the notes %q", err, a.Info().Backend, m.notes)
	}
}

func TestAutoSaysThatAGPUGoesUnused(t *testing.T) {
	unused := &gpunode.Unused{Node: "/dev/nvidia0", Remedy: "add a vendor file"}
	for err, want := range map[error]int{gpu.ErrUnavailable: 0, fmt.Errorf("%w; %w", gpu.ErrUnavailable, unused): 1} {
		var notes []string
		open := func(gpu.Options) (render.Renderer, error) { return nil, err }
		a := newAuto(cpuref.New(cpuref.Options{}), open, func(text string) { notes = append(notes, text) })
		_, failed := a.Render(t.Context(), cube, render.Options{Width: 4, Height: 4})
		if failed != nil || len(notes) != want || want > 0 && !strings.Contains(notes[0], "/dev/nvidia0: add a vendor file") {
			t.Errorf("after %q: %v, with the notes %q", err, failed, notes)
		}
	}
}

// lagging is a driver whose failure shows only when a frame is collected.
type lagging struct{ *driver }

func (l lagging) Submit(ctx context.Context, s *scene.Scene, o render.Options) (func() (*render.Frame, error), error) {
	frame, err := l.Render(ctx, s, o)
	return func() (*render.Frame, error) { return frame, err }, nil
}

func TestFramesInFlightAreDrawnAgainInOrder(t *testing.T) {
	m := &machine{driver: driver{frames: 2, err: fault.ErrDriver}, hardware: true}
	a, s, cpu := m.auto(), counter(t), cpuref.New(cpuref.Options{})
	a.openGL = lagging{&m.driver}
	options := func(i int) render.Options { return render.Options{Width: 2, Height: 2, Frame: i} }
	var older Pending
	for i := range 7 {
		pending := Submit(t.Context(), a, s, func() (render.Options, error) { return options(i), nil })
		if i > 0 {
			got, backend, err := older.Collect()
			want, _ := cpu.Render(t.Context(), s, options(i-1))
			if err != nil || got.Color.Pix[0] != want.Color.Pix[0] || (backend == "gpu") != (i <= 2) {
				t.Fatalf("frame %d: %v from %s, want %v (error: %v)", i-1, got, backend, want.Color.Pix, err)
			}
		}
		older = pending
	}
	if len(m.notes) != 1 {
		t.Errorf("the notes are %q", m.notes)
	}
}

func TestAFrameThatOnlyOpenGLDrawsOutlastsAnothersFailure(t *testing.T) {
	a := (&machine{driver: driver{frames: 1}, hardware: true}).auto()
	a.refused, a.refusal = cube, errors.New("the engine cannot run it")
	pending := a.submit(t.Context(), cube, func() (render.Options, error) { return render.Options{Width: 4, Height: 4}, nil })
	a.failed = true
	if frame, _, err := pending.Collect(); err != nil || frame == nil {
		t.Errorf("got %v and the error %v, want the frame", frame, err)
	}
}
