package suite

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/assets"
	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/examples"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/imaging"
	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/internal/verify/compare"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/load"
)

func TestMain(m *testing.M) {
	status := 0
	gpu.Main(func() { status = m.Run() })
	os.Exit(status)
}

func renderers(t *testing.T) (gl, cpu render.Renderer) {
	t.Helper()
	// Hardware opens first, whichever software driver Mesa is told to use.
	var o gpu.Options
	if name := os.Getenv("GALLIUM_DRIVER"); name != "" {
		for _, c := range gpu.Probe() {
			if c.Device >= 0 && strings.Contains(c.Renderer, name) {
				o.Device = &c.Device
			}
		}
	}
	gl, err := gpu.New(o)
	if err != nil {
		t.Fatalf("%v; %s", err, gpu.Remedy())
	}
	cpu = cpuref.New(cpuref.Options{})
	t.Cleanup(func() { _, _ = gl.Close(), cpu.Close() })
	t.Log("driver:", gl.Info().Driver)
	return gl, cpu
}

// mustAgree keeps the two pictures and their heat map when they do not.
func mustAgree(t *testing.T, gl, cpu render.Renderer, s *scene.Scene, o render.Options, budget float64) *compare.Outcome {
	t.Helper()
	outcome, err := compare.Scene(t.Context(), gl, cpu, s, o, budget)
	if err != nil {
		t.Fatal(err)
	}
	t.Log(outcome)
	if warnings := append(outcome.A.Warnings, outcome.B.Warnings...); len(warnings) > 0 {
		t.Errorf("warnings: %q", warnings)
	}
	if outcome.Pixels < o.Width*o.Height/20 {
		t.Errorf("only %d pixels are covered", outcome.Pixels)
	}
	if outcome.Agree() {
		return outcome
	}
	name := fmt.Sprintf("glint-%s%s.png", strings.ReplaceAll(t.Name(), "/", "-"), os.Getenv("GALLIUM_DRIVER"))
	path := filepath.Join(os.TempDir(), name)
	picture, err := diff.SideBySide(outcome.A.Color, outcome.B.Color, "gpu", "cpu", diff.DefaultThreshold)
	if err == nil {
		err = imaging.Save(path, picture)
	}
	if err != nil {
		t.Error(err)
	}
	t.Fatalf("the back ends disagree: see %s", path)
	return nil
}

func TestCases(t *testing.T) {
	t.Parallel()
	gl, cpu := renderers(t)
	for _, c := range Cases() {
		t.Run(c.Name, func(t *testing.T) {
			s, o, err := c.Load(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			on := mustAgree(t, gl, cpu, s, o, c.Budget)

			c.off(s, &o)
			picture, err := compare.Draw(t.Context(), cpu, s, o)
			if err != nil {
				t.Fatal(err)
			}
			off, err := compare.Judge(on.A, picture, on.Budget)
			if err != nil {
				t.Fatal(err)
			}
			if off.Agree() {
				t.Errorf("the case passes with its technique off on one back end: %v", off)
			}
		})
	}
}

func TestModels(t *testing.T) {
	dir := filepath.Join("..", "..", "..", "..", "shared", "models")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public models are not beside the repository")
	}
	t.Parallel()
	gl, cpu := renderers(t)
	for _, name := range []string{"spot.yaml", "bunny.obj"} {
		model, err := load.File(t.Context(), filepath.Join(dir, name), load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, mode := range []scene.Shading{scene.ShadingGouraud, scene.ShadingPhong} {
			t.Run(name+"/"+mode.String(), func(t *testing.T) {
				mustAgree(t, gl, cpu, model.Scene, render.Options{Width: 400, Height: 300, AA: 1, Shading: mode}, 0)
			})
		}
	}
}

func TestCasesAreWellFormed(t *testing.T) {
	names, scenes := map[string]bool{}, map[string]bool{}
	for _, c := range Cases() {
		if names[c.Name] || c.Description == "" {
			t.Errorf("%s: the name is taken, or there is no description", c.Name)
		}
		if c.Budget > compare.MaxBudget || (c.Budget > 0) != (c.Reason != "") {
			t.Errorf("%s: the budget %v is too large, or does not go with the reason %q", c.Name, c.Budget, c.Reason)
		}
		names[c.Name], scenes[c.scene] = true, true
	}
	for _, name := range assets.Names() {
		if !scenes[name] && !strings.HasPrefix(name, "ray-") {
			t.Errorf("no case draws builtin:%s", name)
		}
	}
	folders, err := fs.ReadDir(examples.FS(), ".")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		if !scenes["examples/"+folder.Name()] {
			t.Errorf("no case draws examples/%s", folder.Name())
		}
	}
}
