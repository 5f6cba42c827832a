package habit_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// That tests both halves: the measuring, and the following.
func TestWhatIsFollowedIsMeasured(t *testing.T) {
	cpu, twin := cpuref.New(cpuref.Options{}), cpuref.New(cpuref.Options{})
	if got, err := habit.Measure(t.Context(), cpu, twin); got.String() != habit.Default.String() || err != nil {
		t.Errorf("by itself, cpuref has %v (%v)", got, err)
	}
	ways := []habit.Derivative{habit.Fine, habit.First, habit.Second}
	for i := range 72 {
		want := habit.Habits{
			SubpixelBits: []int{4, 8, 12}[i/8%3], TopRule: i&1 != 0, Snapped: i&2 != 0, GuardBand: i&4 != 0,
			Shading: habit.Shading{
				Dx: ways[i/24], Dy: ways[i%3],
				Arithmetic: habit.Arithmetic{CephesSine: i&8 != 0, DotFromLast: i&16 != 0, FoldsZero: i%5 < 2},
			},
		}
		if want.CullsHidden = true; want.SubpixelBits == 12 {
			want.Grids = []habit.Grid{{Over: 1024, Bits: 10}, {Over: 2000 + i, Bits: 7}}
		}
		if got, err := habit.Measure(t.Context(), habit.Follow(cpu, &want), twin); !reflect.DeepEqual(got, want) || err != nil {
			t.Errorf("following %v\ngives %v (%v)", want, got, err)
		}
	}
}

// idle is a driver that leaves every picture as its memory was.
type idle struct {
	render.Renderer
	left geom.Vec4
}

func (r idle) Render(_ context.Context, _ *scene.Scene, o render.Options) (*render.Frame, error) {
	return &render.Frame{Float: slices.Repeat([]geom.Vec4{r.left}, o.Width*o.Height)}, nil
}

func TestADriverThatDrawsNothingHasNoHabits(t *testing.T) {
	for _, left := range []geom.Vec4{{}, geom.V4(1, 1, 1, 1)} {
		if _, err := habit.Measure(t.Context(), idle{left: left}, cpuref.New(cpuref.Options{})); !errors.Is(err, habit.ErrDrawsNothing) {
			t.Errorf("with %v in its memory: got %v", left, err)
		}
	}
}
