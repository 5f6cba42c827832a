package glinttest_test

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/glinttest"
	"github.com/glint/glint/gpu"
)

func TestMain(m *testing.M) {
	if err := os.Unsetenv("GLINT_UPDATE"); err != nil {
		panic(err)
	}
	gpu.Main(func() { m.Run() })
}

// recorder is a test that keeps its failures.
type recorder struct {
	testing.TB
	errors string
}

func (*recorder) Helper()             {}
func (*recorder) Name() string        { return "TestMine/a b" }
func (*recorder) Logf(string, ...any) {}
func (r *recorder) Failed() bool      { return r.errors != "" }

func (r *recorder) Errorf(format string, args ...any) {
	r.errors += fmt.Sprintf(format, args...) + "\n"
}

// expect checks that call fails with the text want, or succeeds if that is empty, and leaves the files in dir.
func expect(t *testing.T, dir, want string, files []string, call func(testing.TB)) {
	t.Helper()
	var r recorder
	call(&r)
	if r.Failed() != (want != "") || !strings.Contains(r.errors, want) {
		t.Errorf("failures are %q, want %q", r.errors, want)
	}
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	if !slices.Equal(names, files) {
		t.Errorf("files are %q, want %q", names, files)
	}
}

// dotted returns a black picture with one red pixel.
func dotted(side int, red uint8) image.Image {
	img := image.NewRGBA(image.Rect(0, 0, side, side))
	for i := 3; i < len(img.Pix); i += 4 {
		img.Pix[i] = 255
	}
	img.Set(1, 1, color.RGBA{R: red, A: 255})
	return img
}

func TestGolden(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "testdata")
	golden := func(got image.Image, o glinttest.GoldenOptions) func(testing.TB) {
		return func(t testing.TB) { glinttest.Golden(t, filepath.Join(dir, "x.png"), got, o) }
	}
	var usual glinttest.GoldenOptions
	clean, failed := []string{"x.png"}, []string{"x.actual.png", "x.heat.png", "x.png"}
	expect(t, dir, "no golden image yet", []string{"x.actual.png"}, golden(dotted(10, 0), usual))
	expect(t, dir, "", clean, golden(dotted(10, 0), glinttest.GoldenOptions{Update: true}))
	expect(t, dir, "", clean, golden(dotted(10, 2), usual))
	expect(t, dir, "1 of 100 pixels differ", failed, golden(dotted(10, 3), usual))
	expect(t, dir, "1 of 100 pixels differ", failed, golden(dotted(10, 1), glinttest.GoldenOptions{Threshold: new(0)}))
	expect(t, dir, "", clean, golden(dotted(10, 200), glinttest.GoldenOptions{Budget: 0.01}))
	expect(t, dir, "differ in size", []string{"x.actual.png", "x.png"}, golden(dotted(11, 0), usual))

	t.Setenv("GLINT_UPDATE", "1")
	expect(t, dir, "", clean, golden(dotted(10, 200), usual))
	expect(t, dir, "", clean, golden(dotted(10, 201), usual)) // close enough, so the file stays
	t.Setenv("GLINT_UPDATE", "0")
	expect(t, dir, "", clean, golden(dotted(10, 200), glinttest.GoldenOptions{Threshold: new(0)}))
	expect(t, dir, "max error 200", failed, golden(dotted(10, 0), usual))
}

func TestGoldenRefuses(t *testing.T) {
	dir, update := t.TempDir(), glinttest.GoldenOptions{Update: true}
	expect(t, dir, "must be a .png", nil, func(t testing.TB) { glinttest.Golden(t, filepath.Join(dir, "x.jpg"), dotted(4, 0), update) })
	expect(t, dir, "is nil", nil, func(t testing.TB) { glinttest.Golden(t, filepath.Join(dir, "x.png"), (*image.NRGBA)(nil), update) })
}
