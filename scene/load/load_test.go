package load

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/imaging/dither"
)

const triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"

// inFolder moves to a new folder that holds the files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFile(t *testing.T) {
	inFolder(t, map[string]string{
		"a.obj":     triangle,
		"in/s.yaml": "objects: [{model: ../a.obj, material: {diffuse_map: gone.png}}]\nrender: {dither: noise, seed: 5}\n",
	})
	var done, total int64
	r, err := File(t.Context(), "in/s.yaml", Options{Progress: func(d, n int64) { done, total = d, n }})
	if err != nil {
		t.Fatal(err)
	}
	if r.Scene.Area() != 0.5 || r.Dither != (dither.Options{Method: dither.Noise, Seed: 5}) || len(r.Warnings) != 1 || len(r.Files) != 3 {
		t.Errorf("loaded %+v", r)
	}
	if done == 0 || done != total {
		t.Errorf("progress ended at %d of %d", done, total)
	}
	if _, err := File(t.Context(), "in/s.yaml", Options{Root: "in"}); err == nil || !strings.Contains(err.Error(), "outside the root") {
		t.Errorf("a model outside the root gave %v", err)
	}
}

func TestErrorsNameTheFileOnce(t *testing.T) {
	inFolder(t, map[string]string{"in/bad.obj": "f 1 2 3\n", "bad.yaml": "up: w\n", "empty": ""})
	for _, name := range []string{"in/bad.obj", "bad.yaml", "empty", "gone.obj"} {
		_, err := File(t.Context(), name, Options{})
		if err == nil || strings.Count(err.Error(), filepath.Base(name)+":") != 1 || errors.Is(err, fs.ErrNotExist) != (name == "gone.obj") {
			t.Errorf("%s gave %v", name, err)
		}
	}
	if _, err := FS(t.Context(), os.DirFS("."), "builtin:demo", Options{Root: "in"}); err == nil {
		t.Error("FS dropped Root silently")
	}
}

func TestImageAndShader(t *testing.T) {
	inFolder(t, map[string]string{"glsl/a.frag": "\ufeff#include \"../b.glsl\"\r\n", "b.glsl": "// b\n"})
	if m, err := Image(t.Context(), "builtin:stripes", Options{}); err != nil || m.Width != 150 {
		t.Errorf("a built-in image gave %v", err)
	}
	if _, err := Image(t.Context(), "b.glsl", Options{}); err == nil {
		t.Error("text passed for an image")
	}
	s, err := Shader(t.Context(), "", "glsl/a.frag", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if s.Vert != nil || s.Frag.Code != "#include \"../b.glsl\"\n" || s.Frag.Includes["../b.glsl"] != "// b\n" {
		t.Errorf("the shader is %+v", s.Frag)
	}
	if _, err := Shader(t.Context(), "gone.vert", "", Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing stage gave %v", err)
	}
}
