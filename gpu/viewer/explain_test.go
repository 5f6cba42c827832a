//go:build cgo && linux

package viewer

import (
	"context"
	"errors"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/internal/file/scenefile"
)

// rooted takes the root of a negative number in the 40 columns on the left.
const rooted = `void mainImage(out vec4 color, vec2 at) {
    float shifted = at.x - 40.0;
    float sum = 0.0;
    for (int i = 0; i < 30; i++) {
        sum += 0.01;
    }
    color = vec4(0.0, sqrt(shifted) / 20.0, sum, 1.0);
}
`

const rootedScene = "canvas: a.frag\nrender: {size: 360x300}\n"

func isMark(c color.NRGBA) bool { return c == color.NRGBA(reference.Mark) }

func TestFindingsAndTraceFollowAReload(t *testing.T) {
	dir := folder(t, map[string]string{"a.frag": rooted, "a.yaml": rootedScene})
	in := startInside(t, filepath.Join(dir, "a.yaml"), scenefile.OpenPlain)
	a, s := in.app, in.app.state
	in.until("the picture", func() bool { return s.Content() != nil && s.Size == whole.Max })
	in.call(func() error {
		s.Key('u')
		s.Move(100, 50)
		s.Press(control.Right, false)
		s.Release(control.Right, time.Now())
		return nil
	})
	traces := func(line string) func() bool {
		return func() bool {
			return a.pair != nil && slices.ContainsFunc(a.pair.Steps, func(step string) bool { return strings.TrimSpace(step) == line })
		}
	}
	in.until("the trace", traces("shifted = 60.5"))
	if f := a.pair.Findings; len(f) != 1 || f[0].Line != 7 || f[0].Pixels != 40*300 {
		t.Fatalf("the findings are %v", f)
	}
	for x, marked := range map[int]bool{0: true, 39: true, 40: false, 359: false} {
		if got := a.pair.Marks.RGBAAt(x, 7).A != 0; got != marked {
			t.Errorf("column %d is marked: %v", x, got)
		}
	}
	write(t, filepath.Join(dir, "a.frag"), strings.Replace(rooted, "- 40.0", "+ 1.0", 1))
	in.until("the new trace", traces("shifted = 101.5"))
	if len(a.pair.Findings) != 0 || a.pair.Marks != nil {
		t.Errorf("the findings are still %v", a.pair.Findings)
	}
}

func TestShowsMarksAndScrollsTheTrace(t *testing.T) {
	s := view(t, folder(t, map[string]string{"a.frag": rooted, "a.yaml": rootedScene}), "a.yaml")
	left, panel := image.Rect(0, 0, 40, 300), image.Rect(20, 20, 340, 240)
	s.keys("Tab", "u")
	s.untilCounted("the marks", left, 40*300/2, isMark)
	s.keys("u")
	s.do("mousemove", "100", "280", "click", "3")
	s.untilCounted("the trace's yellow title", panel, 30, func(c color.NRGBA) bool { return c.R > 180 && c.G > 140 && c.B < 125 })
	s.untilIdle()
	if n := matching(grab(t, left), isMark); n > 0 {
		t.Errorf("%d pixels are still marked", n)
	}
	s.untilShown("the clicked pixel", rendered(t, headless(), s.load("a.yaml")), image.Rect(100, 280, 101, 281))
	first := grab(t, whole)
	s.do("click", "5")
	s.until("scrolling", func() error {
		if differing(grab(t, panel), first, 0) == 0 {
			return errors.New("the panel is the same")
		}
		return nil
	})
	s.keys("Home")
	s.untilShown("the first lines", first, panel)
	s.keys("x")
	s.untilShown("the picture", rendered(t, headless(), s.load("a.yaml")), panel)
	s.quit("q")
}

// The painter is held up here as it is by a slow compiler.
func TestAnswersWhileThePainterIsBusy(t *testing.T) {
	in := startInside(t, filepath.Join(folder(t, map[string]string{"a.yaml": still}), "a.yaml"), scenefile.OpenPlain)
	a := in.app
	in.until("the picture", func() bool { return a.state.Content() != nil && a.state.Size == whole.Max })
	// The banner covers the picture at the top of the window.
	s, banner := &session{t: t, log: os.DevNull}, image.Rect(220, 12, 240, 16)
	s.process = &exec.Cmd{Process: must(os.FindProcess(os.Getpid()))}
	s.findWindow()
	s.focus()
	release, ended := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(ended)
		in.call(func() error { a.painter.Do(func() { <-release }); return nil })
	}()
	defer func() { close(release); <-ended }()
	s.untilCounted("the banner", banner, banner.Dx()*banner.Dy(), func(c color.NRGBA) bool { return c == color.NRGBA{0x12, 0x14, 0x19, 0xff} })
	s.keys("q")
	s.until("the window to go", func() error {
		if _, err := s.try("search", "--onlyvisible", "--name", "a.yaml - glint"); err == nil {
			return errors.New("it is still there")
		}
		return nil
	})
}

func TestContextsOpenWhileAViewerIs(t *testing.T) {
	t.Setenv("DISPLAY", display(t))
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	dir := folder(t, map[string]string{"a.yaml": "objects: [{shape: cube, material: {diffuse_map: gone.png}}]\nrender: {size: 64x64}"})
	running, ended := make(chan struct{}, 10), make(chan error)
	go func() {
		ended <- Run(ctx, Options{Input: filepath.Join(dir, "a.yaml"), Log: func(string) { running <- struct{}{} }})
	}()
	<-running
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	candidates := glcontext.Candidates()
	release, err := candidates[len(candidates)-1].Open()
	if err != nil {
		t.Fatal(err)
	}
	if glfw.GetCurrentContext() == nil {
		t.Error("the last candidate is no window")
	}
	release()
	if ctx.Err() != nil {
		t.Error("the context opened only once the viewer had ended")
	}
	cancel()
	if err := <-ended; err == nil {
		t.Error("the viewer had ended by itself")
	}
}
