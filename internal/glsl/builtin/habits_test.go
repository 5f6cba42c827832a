package builtin

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/glint/glint/internal/glsl/habit"
)

// folder takes all of its values for constants, or none.
type folder struct {
	Numbers
	constant bool
}

func (f folder) Known(v Value) (uint32, bool) { return v, f.constant }

func TestCephesSine(t *testing.T) {
	habits := habit.Shading{Arithmetic: habit.Arithmetic{CephesSine: true}}
	drawing, compiling := Math{folder{}, habits}, Math{folder{constant: true}, habits}
	r, differ := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		angle := draw(r, -1e5, 1e5)
		x := vector(angle).At(0)
		got := asFloats([]Value{drawing.sin(x), drawing.cos(x)})
		if !near(got, []float64{math.Sin(angle), math.Cos(angle)}, 0x1p-23) {
			t.Fatalf("the sine and cosine of %g are %g", angle, got)
		}
		if compiling.sin(x) != numbers.sin(x) || compiling.cos(x) != numbers.cos(x) {
			t.Fatalf("the constant %g does not get the nearest float", angle)
		}
		if drawing.sin(x) != numbers.sin(x) {
			differ++
		}
	}
	if differ == 0 {
		t.Error("the habit changes nothing")
	}
	if got := asFloats([]Value{drawing.sin(vector(inf).At(0))})[0]; !math.IsNaN(got) {
		t.Errorf("the sine of infinity is %g", got)
	}
}
