//go:build cgo

package randomscene

import (
	"bytes"
	"testing"
	"testing/fstest"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/verify/compare"
	"github.com/glint/glint/scene/load"
)

func TestBackEndsAgree(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: the driver compiles new programs for every scene")
	}
	gl, err := gpu.New(gpu.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = gl.Close() }()
	cpu := cpuref.New(cpuref.Options{})
	// Scenes that once disagreed: box mapping on lines with no normals, lines between two nearest texels, and
	// hidden-line faces under the painter's algorithm, before a colour and before an environment.
	indices := []int{57, 228, 490, 756}
	for i := range 24 {
		indices = append(indices, i)
	}
	for _, i := range indices {
		c := New(1, i)
		s, o, err := c.Load(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := compare.Scene(t.Context(), gl, cpu, s, o, 0)
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		if !outcome.Agree() || outcome.Pixels == 0 {
			t.Errorf("%s: %v; glint compare --random %d --seed 1 saves the scene", c.Name, outcome, i+1)
		}
	}
}

func TestSavedSceneDrawsTheSame(t *testing.T) {
	cpu := cpuref.New(cpuref.Options{})
	for i := range 10 {
		c := New(2, i)
		s, o, err := c.Load(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want, err := compare.Draw(t.Context(), cpu, s, o)
		if err != nil {
			t.Fatal(err)
		}
		text, err := New(2, i).Document.Marshal()
		if err != nil {
			t.Fatal(err)
		}
		saved, err := load.FS(t.Context(), fstest.MapFS{"s.yaml": {Data: text}}, "s.yaml", load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := compare.Draw(t.Context(), cpu, saved.Scene, saved.Options)
		if err != nil || !bytes.Equal(got.Color.Pix, want.Color.Pix) {
			t.Errorf("%s draws otherwise from its file (error: %v)", c.Name, err)
		}
	}
}
