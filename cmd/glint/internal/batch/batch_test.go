package batch

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func numbered(n int) []Input {
	inputs := make([]Input, n)
	for i := range inputs {
		inputs[i] = Input{Path: fmt.Sprintf("%d.obj", i), Name: fmt.Sprint(i)}
	}
	return inputs
}

// sphereTools gives every input a new sphere of about 20 kB.
func sphereTools(report func(Result)) Tools {
	renderer := cpuref.New(cpuref.Options{})
	return Tools{
		Load: func(context.Context, string) (*sceneflags.Loaded, error) {
			return &sceneflags.Loaded{Result: &scenefile.Result{
				Scene:    &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeSphere.Mesh(24)}}},
				Settings: settings.Settings{Options: render.Options{Width: 32, Height: 32, AA: 1}},
			}}, nil
		},
		Renderer: func() (render.Renderer, error) { return renderer, nil },
		Drawing:  func(int, int) {},
		Report:   report,
	}
}

func TestThousandModelsInOrderWithFlatMemory(t *testing.T) {
	inputs := numbered(1000)
	plan, err := NewPlan(inputs, Spec{Outputs: []Template{Template(filepath.Join(t.TempDir(), "{name}.png"))}})
	if err != nil {
		t.Fatal(err)
	}
	var live []int64
	reported := 0
	err = plan.Run(t.Context(), sphereTools(func(r Result) {
		if r.Input != inputs[reported].Path || r.Status != Done || !allExist(r.Outputs...) {
			t.Errorf("result %d is %+v", reported, r)
		}
		if reported++; reported%100 == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.GC() // pools take two collections to empty
			runtime.ReadMemStats(&stats)
			live = append(live, int64(stats.HeapAlloc))
		}
	}))
	if err != nil || reported != len(inputs) {
		t.Fatalf("%d results: %v", reported, err)
	}
	// Keeping each 4 kB picture would add more than this, and each mesh far more. The least of several
	// readings leaves out work in flight.
	if growth := slices.Min(live[7:]) - slices.Min(live[:3]); growth > 1<<20 {
		t.Errorf("the live heap grew by %d bytes: %v", growth, live)
	}
}

func TestNoRendererEndsTheRunOnce(t *testing.T) {
	plan, err := NewPlan(numbered(50), Spec{Outputs: []Template{Template(os.DevNull)}})
	if err != nil {
		t.Fatal(err)
	}
	tools, broken := sphereTools(func(r Result) { t.Errorf("reported %+v", r) }), errors.New("no driver")
	tools.Renderer = func() (render.Renderer, error) { return nil, broken }
	if err := plan.Run(t.Context(), tools); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestShardsPartitionInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inputs, count := numbered(rapid.IntRange(0, 40).Draw(t, "inputs")), rapid.IntRange(1, 9).Draw(t, "shards")
		shuffled, seen := rapid.Permutation(inputs).Draw(t, "order"), map[Input]bool{}
		total := 0
		for i := 1; i <= count; i++ {
			part := Shard{i, count}.Of(inputs)
			if !slices.Equal(part, Shard{i, count}.Of(shuffled)) || len(part) < len(inputs)/count || len(part) > len(inputs)/count+1 {
				t.Fatalf("shard %d is %v", i, part)
			}
			for _, in := range part {
				seen[in] = true
			}
			total += len(part)
		}
		if total != len(inputs) || len(seen) != len(inputs) {
			t.Fatalf("the shards hold %d inputs, %d of them different", total, len(seen))
		}
	})
}

func TestNamesStayInTheirFolder(t *testing.T) {
	for path, want := range map[string]string{
		"a/b.c.obj": "out/b.c/x.png", "plain": "out/plain/x.png", "{ext}.obj": "out/{ext}/x.png",
		"...obj": "out/...obj/x.png", ".obj": "out/.obj/x.png", "builtin:demo": "out/demo/x.png",
	} {
		inputs, _, err := Inputs(t.Context(), []string{path})
		if got := Template("out/{name}/x.png").For(inputs[0]); err != nil || got != want {
			t.Errorf("%s goes to %s, want %s (%v)", path, got, want, err)
		}
	}
}

func TestStreamsKeepTheirNames(t *testing.T) {
	plan, err := NewPlan(numbered(2), Spec{
		Outputs: []Template{Template(os.DevNull)}, Passes: []Pass{{Kind: render.PassDepth}, {Kind: render.PassID}}, Turntable: 2,
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := plan.expand(plan.Inputs[0], plan.templates()...); strings.Join(got, " ") != os.DevNull+" "+os.DevNull {
		t.Errorf("got %v", got)
	}
}

func TestArchivesInAFolder(t *testing.T) {
	dir := t.TempDir()
	for name, entry := range map[string]string{"photos.zip": "a.png", "model.zip": "a.obj"} {
		var b bytes.Buffer
		w := zip.NewWriter(&b)
		_, err := w.Create(entry)
		if err := cmp.Or(err, w.Close(), os.WriteFile(filepath.Join(dir, name), b.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "scan.ply.gz"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	inputs, warnings, err := Inputs(t.Context(), []string{dir})
	if err != nil || warnings != nil || len(inputs) != 2 || inputs[0].Name != "model" || inputs[1].Name != "scan" {
		t.Errorf("inputs %v, warnings %q, error %v", inputs, warnings, err)
	}
}
