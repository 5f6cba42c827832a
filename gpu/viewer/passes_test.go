//go:build cgo && linux

package viewer

import (
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/examples"
)

func TestStepsThroughPassesAndReloadsThem(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, must(fs.Sub(examples.FS(), "bloom"))); err != nil {
		t.Fatal(err)
	}
	edit := func(name, from, to string) {
		path := filepath.Join(dir, name)
		write(t, path, strings.Replace(string(must(os.ReadFile(path))), from, to, 1))
	}
	edit("scene.yaml", "render: {", "render: {size: 360x300, aa: 1, ")
	s := view(t, dir, "scene.yaml")
	s.keys("Tab")
	last := rendered(t, headless(), s.load("scene.yaml"))
	s.untilShown("the picture", last, whole)

	untilOutput := func(what, output string) {
		t.Helper()
		f := s.load("scene.yaml")
		f.Scene.Picture = output
		want := rendered(t, headless(), f)
		if differing(want.SubImage(upper).(*image.NRGBA), last, 0) == 0 {
			t.Fatalf("%s looks like what is already shown", what)
		}
		s.untilShown(what, want, upper)
		last = want
	}
	s.keys("g")
	untilOutput("the scene without its bloom", "scene")
	s.keys("g", "g", "g") // past its depth and its normals
	untilOutput("the first pass", "bright")
	edit("bright.frag", ".rgb", ".bgr")
	untilOutput("the edited pass", "bright")
	s.keys("G", "G", "G", "G")
	untilOutput("the edited picture", "bloom")
	s.quit("q")
}
