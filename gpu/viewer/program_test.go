//go:build cgo && linux

package viewer

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
	"github.com/glint/glint/scene/load"
)

// programVariable turns the test binary into a program that shows a cube with the fragment shader that it names.
const programVariable = "GLINT_TEST_PROGRAM"

func runTestProgram(frag string) {
	ctx := context.Background()
	s := &scene.Scene{Background: &scene.RGBA{B: 1, A: 1}, Camera: scene.Camera{Eye: geom.V3(0, 0, 8)}}
	s.Add(scene.Object{Mesh: scene.ShapeCube.Mesh(0), Material: &scene.Material{Shader: must(load.Shader(ctx, "", frag, load.Options{}))}})
	frames := 0
	err := Run(ctx, Options{
		Scene: s, Render: render.Options{Width: 600, Height: 400}, Title: "glint program", Log: func(text string) { fmt.Println(text) },
		Update: func(t *Tick) error {
			if t.HideOverlay = true; t.Frame != frames {
				return fmt.Errorf("frame %d follows %d others", t.Frame, frames)
			}
			frames++
			if hit, ok := t.Pick(); t.Clicked {
				fmt.Printf("clicked %v %v at %v of %dx%d\n", ok, hit.Normal.X == 1, t.Mouse, t.Width, t.Height)
			}
			switch {
			case t.Pressed(KeyJ):
				fmt.Println("orbited", s.Camera.Eye.X > 1)
			case t.Pressed(KeyK):
				s.Camera, t.OwnCamera, t.OwnKeys = scene.Camera{Eye: geom.V3(0, 0, 3)}, true, true
			case t.Pressed(KeyZ) && t.Down(KeyShift):
				return errors.New("enough")
			}
			return nil
		},
	})
	fmt.Println("Run returns", err)
}

func (s *session) click(x, y int) { s.do("mousemove", strconv.Itoa(x), strconv.Itoa(y), "click", "1") }

func (s *session) untilColor(what string, area image.Rectangle, want color.NRGBA) {
	s.t.Helper()
	s.untilCounted(what, area, area.Dx()*area.Dy(), func(c color.NRGBA) bool { return c == want })
}

var (
	pureRed, pureGreen, pureBlue = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}, color.NRGBA{0, 0, 255, 255}
	middle, corner               = image.Rect(290, 150, 310, 170), image.Rect(10, 10, 60, 60)
)

func flatShader(rgb string) string {
	return "#version 330 core\nout vec4 c;\nvoid main() { c = vec4(" + rgb + ", 1); }\n"
}

func TestAProgramsSceneOrbitsReloadsAndCompares(t *testing.T) {
	dir := t.TempDir()
	frag := filepath.Join(dir, "flat.frag")
	write(t, frag, flatShader("1, 0, 0"))
	t.Setenv(programVariable, "flat.frag")
	s := launch(t, dir, "", display(t))
	s.findWindow()
	s.focus()
	s.untilColor("the cube", middle, pureRed)
	s.untilColor("no overlay", corner, pureBlue)

	s.drag("1", image.Pt(400, 200), image.Pt(220, 200))
	s.keys("j")
	s.untilLogged("orbited true")
	s.click(300, 200)
	s.untilLogged("clicked true true at {300.5 200.5} of 600x400")
	if n := strings.Count(s.logged(), "clicked"); n != 1 {
		t.Errorf("a drag and a click make %d clicks", n)
	}

	write(t, frag, flatShader("1, nothing, 0"))
	s.untilLogged("flat.frag:3")
	s.untilColor("the last shader that worked", middle, pureRed)
	write(t, frag, flatShader("0, 1, 0"))
	s.untilColor("the new shader", middle, pureGreen)

	s.keys("c", "c")
	s.untilColor("the divider", image.Rect(299, 100, 301, 120), color.NRGBA{255, 255, 255, 255})
	s.keys("C", "C")
	s.do("mousemove", "300", "200", "click", "3")
	s.untilCounted("the trace", image.Rect(0, 0, 600, 400), 5000, func(c color.NRGBA) bool { return c == color.NRGBA{0x12, 0x14, 0x19, 0xff} })
	s.keys("x", "k")
	s.untilColor("the program's camera", image.Rect(10, 10, 590, 60), pureGreen)
	s.keys("q")
	s.do("keydown", "shift", "key", "z")
	defer s.do("keyup", "shift")
	if s.status(); !strings.Contains(s.logged(), "Run returns enough") {
		t.Errorf("log:\n%s", s.logged())
	}
}

func TestOptionsThatContradictEachOther(t *testing.T) {
	for want, o := range map[string]Options{
		"both": {Input: "a.obj", Scene: &scene.Scene{}}, "load.File": {Input: "a.obj", Update: func(*Tick) error { return nil }},
		"-1": {Scene: &scene.Scene{}, Render: render.Options{Width: -1}},
	} {
		if err := Run(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestABrokenShaderWaitsForASaveAndThenHasSliders(t *testing.T) {
	dir := t.TempDir()
	const toy = "uniform float red; // [0, 0.8]\nuniform bool green;\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(red, green, %s, 1); }\n"
	write(t, filepath.Join(dir, "toy.frag"), fmt.Sprintf(toy, "nothing"))
	s := launch(t, dir, "toy.frag", display(t))
	s.findWindow()
	s.focus()
	s.untilLogged("toy.frag:3")
	write(t, filepath.Join(dir, "toy.frag"), fmt.Sprintf(toy, "1"))
	s.untilColor("the shader", middle.Add(image.Pt(400, 0)), pureBlue)

	// The two handles are the only white discs on the left.
	var handles []image.Point
	s.until("two handles", func() error {
		screen := grab(t, image.Rect(0, 0, 300, 300))
		handles = nil
		for i := 0; i < 300*300; i++ {
			at := image.Pt(i%300, i/300)
			if matching(cut(screen, at, 6), func(c color.NRGBA) bool { return c == color.NRGBA{255, 255, 255, 255} }) == 36 {
				handles, i = append(handles, at.Add(image.Pt(3, 3))), i+12*300
			}
		}
		if len(handles) != 2 {
			return fmt.Errorf("they are at %v", handles)
		}
		return nil
	})
	s.drag("1", handles[0], handles[0].Add(image.Pt(400, 0)))
	s.click(handles[1].X, handles[1].Y)
	s.untilColor("both values", middle.Add(image.Pt(400, 0)), color.NRGBA{204, 255, 255, 255})
	write(t, filepath.Join(dir, "toy.frag"), fmt.Sprintf(toy, "0"))
	want := color.NRGBA{204, 255, 0, 255}
	s.untilColor("both after a reload", middle.Add(image.Pt(400, 0)), want)

	s.keys("e")
	s.untilLogged("saved toy-001.yaml")
	saved := must(load.File(t.Context(), filepath.Join(dir, "toy-001.yaml"), load.Options{}))
	if got := must(cpuref.New(cpuref.Options{}).Render(t.Context(), saved.Scene, saved.Options)).Color.NRGBAAt(5, 5); got != want {
		t.Errorf("the saved file draws %v", got)
	}
	s.quit("q")
}

// cut returns a square of a picture, with no gaps between its rows.
func cut(m *image.NRGBA, at image.Point, side int) *image.NRGBA {
	out := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		out.SetNRGBA(i%side, i/side, m.NRGBAAt(at.X+i%side, at.Y+i/side))
	}
	return out
}

// softpipe interprets its shaders, and is a hundred times as slow as cpuref.
func TestASlowDriverGivesWayToTheCPU(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "toy.frag"), "void mainImage(out vec4 c, vec2 p) { c = vec4(0, 2.0 + sin(iTime + p.x), 0, 1); }\n")
	write(t, filepath.Join(dir, "toy.yaml"), "canvas: toy.frag\nrender: {size: 600x400}\n")
	t.Setenv(raceVariable, "1")
	t.Setenv("GALLIUM_DRIVER", "softpipe")
	s := view(t, dir, "toy.yaml")
	s.untilLogged("there is no GPU")
	s.untilColor("the CPU's picture", middle, pureGreen)
	s.quit("q")
}

// example builds and starts one of the example programs, whose window has some title.
func example(t *testing.T, name, title string) *session {
	program := filepath.Join(t.TempDir(), name)
	if out, err := exec.Command("go", "build", "-o", program, "../../examples/"+name).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	s := launchProgram(t, program, t.TempDir(), "", display(t))
	s.findTitled(title)
	s.focus()
	return s
}

func orange(c color.NRGBA) bool { return c.R > 240 && c.B < 100 }

func TestExampleSpin(t *testing.T) {
	source := string(must(os.ReadFile("../../examples/spin/main.go")))
	if n := strings.Count(source, "\n"); n > 40 || !strings.Contains(string(must(os.ReadFile("../../README.md"))), source[strings.Index(source, "package"):]) {
		t.Errorf("the program has %d lines, or is not the README's", n)
	}
	s, cube := example(t, "spin", "spin"), image.Rect(540, 260, 740, 460)
	s.untilCounted("a texture", cube, 2000, func(c color.NRGBA) bool { return int(max(c.R, c.G, c.B))-int(min(c.R, c.G, c.B)) > 25 })
	first := grab(t, cube)
	s.until("a turn", func() error {
		if n := differing(grab(t, cube), first, 20); n < 5000 {
			return fmt.Errorf("%d pixels have changed", n)
		}
		return nil
	})
	s.click(640, 360)
	s.untilCounted("a glow", cube, 200*200, func(c color.NRGBA) bool { return c.R == 255 })
	s.click(1200, 100)
	s.untilCounted("no glow", cube, 20000, func(c color.NRGBA) bool { return c.R < 255 })
	s.quit("q")
}

func TestExampleLightsOut(t *testing.T) {
	s, board := example(t, "lights-out", "lights out"), image.Rect(100, 80, 700, 520)
	s.untilCounted("five lamps", board, 10000, orange)
	s.click(400, 300)
	s.untilCounted("a dark board", board, board.Dx()*board.Dy(), func(c color.NRGBA) bool { return !orange(c) })
	s.keys("space")
	s.untilCounted("the next level", board, 1000, orange)
	s.quit("Escape")
}

func TestExampleGoGL(t *testing.T) {
	s := example(t, "go-gl", "go-gl")
	plane, knot := func(c color.NRGBA) bool { return c == color.NRGBA{51, 153, 102, 255} }, func(c color.NRGBA) bool { return c.R/2 > c.G }
	s.untilCounted("the knot before the plane", image.Rect(250, 220, 550, 300), 2000, knot)
	s.untilCounted("the plane before the knot", image.Rect(250, 380, 550, 440), 300*60, plane)
	s.untilCounted("the program's own backdrop", corner, 2500, func(c color.NRGBA) bool { return c.B == 51 })
	s.quit("Escape")
}
