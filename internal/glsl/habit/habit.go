// Package habit describes what OpenGL leaves to a driver, and measures it, so that the software back end can
// draw as a driver does while the two are compared.
package habit

import (
	"cmp"
	"fmt"
	"math/bits"
	"strings"

	"github.com/glint/glint/render"
)

// Habits is how a rasterizer draws. Default is how the software back end does, unless it follows another.
type Habits struct {
	// SubpixelBits is the precision to which vertices are snapped in a small viewport, or 0 if they are not.
	SubpixelBits int `json:"subpixel_bits"`
	// Grids lists where that precision changes, from the smallest viewport up.
	Grids []Grid `json:"subpixel_grids,omitempty"`
	// TopRule gives a sample on a level edge to the triangle below it in the picture, and not to the one above.
	TopRule bool `json:"top_rule"`
	// Snapped says that varyings and depth are interpolated between the snapped vertices.
	Snapped bool `json:"snapped_interpolation"`
	// GuardBand says that a triangle which leaves the picture is snapped at its own corners, and not where it is cut.
	GuardBand bool `json:"guard_band"`
	// TruncatesHalves says that a half-float target rounds towards zero, and not to the nearest.
	TruncatesHalves bool `json:"truncates_halves"`
	Shading
	// CullsHidden leaves out the back faces that their own object's fronts hide, as glint's OpenGL back end does. That
	// matters where an outline runs through the centres of samples, and a back can win the tie with its front.
	CullsHidden bool `json:"-"`
}

// Grid is the subpixel precision in viewports whose longer side has more than some number of samples.
type Grid struct {
	Over int `json:"over"`
	Bits int `json:"bits"`
}

// Follower is a renderer that can draw with another's habits.
type Follower interface {
	// Following returns a renderer that has the habits, and shares all else with this one.
	Following(*Habits) render.Renderer
}

// Follow returns r with some habits, if there are any and it can have them. The habits must not change afterwards.
func Follow(r render.Renderer, h *Habits) render.Renderer {
	if f, ok := r.(Follower); ok && h != nil {
		return f.Following(h)
	}
	return r
}

// Shading holds the habits that a shader's own code shows.
type Shading struct {
	// Dx says which row of a quad dFdx takes, and Dy which column dFdy takes.
	Dx Derivative `json:"dfdx"`
	Dy Derivative `json:"dfdy"`
	Arithmetic
}

// Default is the software back end's own way.
var Default = Habits{SubpixelBits: 8, Shading: Shading{Dx: Fine, Dy: Fine}}

// Derivative is where in a quad a difference is taken.
type Derivative string

// The ways to take a derivative. First is the lower row or the left column.
const (
	Fine   Derivative = "fine"
	First  Derivative = "coarse-first"
	Second Derivative = "coarse-second"
)

func pick(on bool, yes, no string) string { return map[bool]string{true: yes, false: no}[on] }

func (h Habits) String() string {
	grid := pick(h.SubpixelBits > 0, fmt.Sprint(h.SubpixelBits, " subpixel bits"), "no subpixel grid")
	for _, g := range h.Grids {
		grid += fmt.Sprintf(" (%d over %d samples a side)", g.Bits, g.Over)
	}
	return strings.Join([]string{
		grid,
		pick(h.TopRule, "top-left", "bottom-left") + " fill rule",
		pick(h.Snapped, "snapped", "unsnapped") + " interpolation",
		pick(h.GuardBand, "snaps before clipping", "clips before snapping"),
		pick(h.Dx == Fine, "fine", "coarse") + " dFdx", pick(h.Dy == Fine, "fine", "coarse") + " dFdy",
	}, ", ") + pick(h.TruncatesHalves, ", truncates half floats", "") + h.Arithmetic.String()
}

// MaxBits is the finest subpixel precision that the software back end follows.
const MaxBits = 12

// Bits returns the precision to which the software back end snaps in a viewport with some longer side. A coordinate
// has at most 23 bits, which is all that a float32 can tell apart.
func (h *Habits) Bits(side int) int {
	found := cmp.Or(h.SubpixelBits, Default.SubpixelBits)
	for _, g := range h.Grids {
		if side > g.Over {
			found = cmp.Or(g.Bits, MaxBits)
		}
	}
	return min(found, MaxBits, 23-bits.Len(uint(side-1)))
}
