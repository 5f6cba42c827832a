//go:build cgo && linux

package viewer

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu/internal/mainthread"
	"github.com/glint/glint/imaging"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/system/budget"
)

// inside runs a viewer in this process, where a test can ask its OpenGL context questions.
type inside struct {
	t   *testing.T
	app *app
}

func startInside(t *testing.T, input string, open scenefile.Opener) inside {
	t.Setenv("DISPLAY", display(t))
	in := inside{t: t}
	o := Options{Input: input, Log: func(text string) { t.Log(text) }}
	in.call(func() (err error) {
		in.app, err = start(t.Context(), o, open)
		return err
	})
	t.Cleanup(func() { in.call(func() error { in.app.close(); return nil }) })
	return in
}

func (in inside) call(f func() error) {
	in.t.Helper()
	if err := mainthread.Call(f); err != nil {
		in.t.Fatal(err)
	}
}

// until runs the viewer's own loop, so a change that fails to wake it fails the test.
func (in inside) until(what string, done func() bool) {
	in.t.Helper()
	ctx, cancel := context.WithTimeout(in.t.Context(), patience)
	defer cancel()
	defer context.AfterFunc(ctx, glfw.PostEmptyEvent)()
	in.call(func() error {
		for ; ; in.app.wait() {
			if err := in.app.update(ctx); err != nil {
				return fmt.Errorf("waiting for %s: %w", what, err)
			} else if done() {
				return nil
			}
		}
	})
}

// objects counts the context's objects of each kind. Drivers hand out names from 1.
func objects() map[string]int {
	counts := map[string]int{}
	for kind, is := range map[string]func(uint32) bool{
		"textures": gl.IsTexture, "buffers": gl.IsBuffer, "programs": gl.IsProgram, "shaders": gl.IsShader,
		"vertex arrays": gl.IsVertexArray, "framebuffers": gl.IsFramebuffer, "renderbuffers": gl.IsRenderbuffer,
		"samplers": gl.IsSampler, "queries": gl.IsQuery,
	} {
		for name := range uint32(20000) {
			if is(name) {
				counts[kind]++
			}
		}
	}
	// A name becomes a query when it is first used, and the second of the timer's two is used only once frames overlap.
	counts["queries"] = max(counts["queries"], 2)
	return counts
}

// memory returns the bytes that are live on Go's heap, and those of the whole process that are resident.
func memory() (heap, resident int) {
	runtime.GC()
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc), int(must(budget.Used()).Resident)
}

// Every reload has another mesh, image and program. The image alone takes over a megabyte in Go and in the driver.
func TestHundredReloadsLeakNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it waits for a hundred reloads")
	}
	dir := t.TempDir()
	textures := [2]*image.NRGBA{}
	for i := range textures {
		textures[i] = image.NewNRGBA(image.Rect(0, 0, 512, 512))
		textures[i].SetNRGBA(0, 0, color.NRGBA{uint8(i), 0, 0, 255})
		if err := imaging.Save(filepath.Join(dir, fmt.Sprint(i, ".png")), textures[i]); err != nil {
			t.Fatal(err)
		}
	}
	save := func(i int) {
		// The programs differ in a comment, which the driver's own cache sees through.
		write(t, filepath.Join(dir, "a.frag"), fmt.Sprintf(`#version 330 core
uniform sampler2D uMap;
uniform float uRed;
out vec4 color;
void main() { color = vec4(uRed, texelFetch(uMap, ivec2(9), 0).gb, 1.0); } // %d
`, i))
		write(t, filepath.Join(dir, "a.yaml"), fmt.Sprintf(`
objects: [{shape: sphere, detail: %d, material: {shader: {frag: a.frag, uniforms: {uRed: %g}, textures: {uMap: %d.png}}}}]
render: {size: 64x64, gamma: none}
`, 16+i%2, float64(i)/255, i%2))
	}
	save(1)
	in := startInside(t, filepath.Join(dir, "a.yaml"), scenefile.OpenPlain)
	in.app.state.Bare = true
	reload := func(from, to int) (counts map[string]int, heap, resident, goroutines int) {
		for i := from; i <= to; i++ {
			if i > 1 { // the first load may be reading the first files, and cannot do with half of one
				save(i)
			}
			in.until(fmt.Sprint("reload ", i), func() bool {
				c := in.app.state.Content()
				return c != nil && !in.app.loader.Busy() && in.app.screen.Drawn.Read().NRGBAAt(32, 32).R == uint8(i) &&
					strings.HasSuffix(c.Scene.Objects[0].Material.Shader.Frag.Code, fmt.Sprintln("//", i))
			})
		}
		in.call(func() error { in.app.painter.Do(func() { counts = objects() }); return nil })
		heap, resident = memory()
		return counts, heap, resident, runtime.NumGoroutine()
	}
	counts, heap, resident, goroutines := reload(1, 10)
	countsAfter, heapAfter, residentAfter, goroutinesAfter := reload(11, 110)
	t.Logf("objects %v; the heap grew by %d KiB and the process by %d KiB", countsAfter, (heapAfter-heap)>>10, (residentAfter-resident)>>10)
	if !maps.Equal(counts, countsAfter) || counts["programs"] == 0 {
		t.Errorf("OpenGL had the objects %v, and now has %v", counts, countsAfter)
	}
	// Each limit is far below a hundred of the smallest thing that it could find: a mesh, an image, a goroutine.
	if heapAfter-heap > 256<<10 || residentAfter-resident > 32<<20 || goroutinesAfter > goroutines+10 {
		t.Errorf("the heap grew by %d bytes, the process by %d and the goroutines by %d", heapAfter-heap, residentAfter-resident, goroutinesAfter-goroutines)
	}
}

// The X server has no file manager to drag from, so this calls what GLFW would.
func TestOpensDroppedFiles(t *testing.T) {
	dir := folder(t, map[string]string{"still.yaml": still, "one.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "notes.txt": "?"})
	slow := make(chan struct{})
	in := startInside(t, filepath.Join(dir, "still.yaml"), func(ctx context.Context, input string) (*source.Source, *scenefile.Document, error) {
		if filepath.Ext(input) == ".obj" {
			<-slow
		}
		return scenefile.OpenPlain(ctx, input)
	})
	a := in.app
	drop := func(names ...string) {
		for i := range names {
			names[i] = filepath.Join(dir, names[i])
		}
		in.call(func() error { a.drop(names); return nil })
	}
	in.until("the first picture", func() bool { return a.window.shown && a.state.Content() != nil })
	first := a.state.Content()

	drop("notes.txt")
	in.until("an error", func() bool { return len(a.messages.failures.lines) > 0 })
	if a.state.Content().Input != first.Input {
		t.Errorf("after a bad file the input is %s", a.state.Content().Input)
	}

	drop("notes.txt", "one.obj")
	in.until("progress", func() bool { return a.messages.progress == "loading one.obj…" })
	var before *image.NRGBA
	in.call(func() error { before = a.screen.Drawn.Read(); a.state.Scroll(-3); return nil })
	in.until("a zoom during the load", func() bool { return differing(a.screen.Drawn.Read(), before, 0) > 0 })
	close(slow)
	in.until("the model", func() bool { return a.state.Content().Triangles == 1 && a.window.title == "one.obj - glint" })
}

func TestCancelEndsRun(t *testing.T) {
	t.Setenv("DISPLAY", display(t))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir := folder(t, map[string]string{"a.yaml": "objects: [{shape: cube, material: {diffuse_map: gone.png}}]\nrender: {size: 64x64}"})
	ended := make(chan error)
	go func() {
		ended <- Run(ctx, Options{Input: filepath.Join(dir, "a.yaml"), Log: func(string) { cancel() }})
	}()
	select {
	case err := <-ended:
		if !errors.Is(err, context.Canceled) {
			t.Errorf("Run returns %v", err)
		}
	case <-time.After(patience):
		t.Fatal("Run does not return")
	}
}
