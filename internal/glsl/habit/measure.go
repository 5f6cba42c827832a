package habit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// side is that of the pictures that are measured, and longestSide that of the widest viewport that OpenGL is given.
const side, longestSide = 16, 4096

// ErrDrawsNothing is what Measure finds of a driver that takes every call and leaves the picture empty.
var ErrDrawsNothing = errors.New("the driver draws nothing: a triangle over the whole picture leaves it empty")

// gauge draws shapes whose corners are given in samples. Red is the corner's z, interpolated, and green and blue
// are the row and the column whose difference dFdx and dFdy take.
var gauge = &scene.Material{Shader: &scene.Shader{
	Vert: &scene.GLSL{Name: "builtin:gauge.vert", Code: `#version 330 core
layout(location = 0) in vec3 position;
uniform vec2 uResolution;
out float value;
void main() { value = position.z; gl_Position = vec4(position.xy / (0.5 * uResolution) - 1.0, 0.0, 1.0); }`},
	Frag: &scene.GLSL{Name: "builtin:gauge.frag", Code: `#version 330 core
in float value;
out vec4 color;
void main() {
    float product = floor(gl_FragCoord.x) * floor(gl_FragCoord.y);
    color = vec4(value, dFdx(product), dFdy(product), 1.0);
}`},
}}

// Driver is the part of a renderer that is measured.
type Driver interface {
	Render(context.Context, *scene.Scene, render.Options) (*render.Frame, error)
}

type meter struct {
	ctx      context.Context
	renderer Driver
	err      error
}

// picture holds rows from the top. Its alpha is 0 where nothing was drawn.
type picture []geom.Vec4

func (p picture) at(x, y int) geom.Vec4 { return p[(side-1-y)*(len(p)/side)+x] }

func (m *meter) draw(corners ...geom.Vec3) picture { return m.drawWide(side, corners) }

func (m *meter) drawWide(width int, corners []geom.Vec3) picture {
	s := &scene.Scene{Background: &scene.RGBA{}, Objects: []scene.Object{{Mesh: &scene.Mesh{Positions: corners}, Material: gauge}}}
	if m.err == nil {
		var frame *render.Frame
		if frame, m.err = m.renderer.Render(m.ctx, s, render.Options{Width: width, Height: side, AA: 1, Float: true}); m.err == nil {
			return frame.Float
		}
	}
	return make(picture, width*side)
}

// Measure finds a renderer's habits with a few small pictures. They cost it whatever it keeps between frames. twin is
// a software back end.
func Measure(ctx context.Context, r Driver, twin render.Renderer) (Habits, error) {
	m := &meter{ctx: ctx, renderer: r}
	whole := m.draw(geom.V3(0, 0, 0.25), geom.V3(2*side, 0, 0.25), geom.V3(0, 2*side, 0.25))
	if m.err == nil && !slices.ContainsFunc(whole, func(v geom.Vec4) bool { return v.W == 1 && v.X > 0.24 && v.X < 0.26 }) {
		return Default, ErrDrawsNothing
	}
	h := Habits{SubpixelBits: m.bits(side), CullsHidden: true}
	h.TopRule = m.draw(geom.V3(0, 2.5, 0), geom.V3(8, 2.5, 0), geom.V3(4, 8, 0)).at(4, 2).W == 0
	h.Dx, h.Dy = m.derivatives()
	h.TruncatesHalves = m.truncatesHalves()
	if h.SubpixelBits > 0 {
		step := float32(math.Ldexp(1, -h.SubpixelBits))
		h.Snapped, h.GuardBand = m.snapped(step), m.guardBand(step, h.TopRule)
		h.Grids = m.grids(side, longestSide, h.SubpixelBits, m.bits(longestSide))
	}
	if m.err == nil {
		h.Arithmetic, m.err = measureArithmetic(ctx, r, twin)
	}
	if m.err != nil {
		return Default, fmt.Errorf("measuring the driver: %w", m.err)
	}
	return h, nil
}

// bits puts a left edge in each row, ever less to the right of a sample, and a right edge ever less to the left of
// another. Once they snap onto those, they cover the one that the fill rule gives them.
func (m *meter) bits(width int) int {
	var corners []geom.Vec3
	for row := range 14 {
		gap, y := float32(math.Ldexp(0.375, -row)), float32(row)
		corners = append(corners,
			geom.V3(0.5+gap, y, 0), geom.V3(4, y+0.5, 0), geom.V3(0.5+gap, y+1, 0),
			geom.V3(8.5-gap, y+1, 0), geom.V3(5, y+0.5, 0), geom.V3(8.5-gap, y, 0))
	}
	p := m.drawWide(width, corners)
	for row := range 14 {
		if p.at(0, row).W > 0 || p.at(8, row).W > 0 {
			return row
		}
	}
	return 0
}

// grids finds by bisection the sizes at which the precision changes, between two widths where it is known. AMD's
// drivers give up subpixel bits as the viewport grows.
func (m *meter) grids(narrow, wide, narrowBits, wideBits int) []Grid {
	switch {
	case narrowBits == wideBits:
		return nil
	case narrow+1 == wide:
		return []Grid{{Over: narrow, Bits: wideBits}}
	}
	middle := (narrow + wide) / 2
	bits := m.bits(middle)
	return append(m.grids(narrow, middle, narrowBits, bits), m.grids(middle, wide, bits, wideBits)...)
}

// snapped draws a ramp whose foot lies off the grid, and sees where it seems to be.
func (m *meter) snapped(step float32) bool {
	foot := float32(0.375 * step)
	value := m.draw(geom.V3(1+foot, 0, 0), geom.V3(2, 0.5, 1), geom.V3(1+foot, 1, 0)).at(1, 0).X
	return value > 0.5-float32(foot/4)
}

// guardBand draws a long edge that falls on a row of samples if it is snapped at the picture's sides, and clear of
// them if it is snapped at its ends.
func (m *meter) guardBand(step float32, topRule bool) bool {
	inwards := map[bool]float32{false: 1, true: -1}[topRule]
	near, far := geom.V3(-32, 8.5+float32(0.53*step*inwards), 0), geom.V3(128, 8.5+float32(0.1*step*inwards), 0)
	return m.draw(near, far, geom.V3(8, 8.5+float32(6*inwards), 0)).at(8, 8).W == 0
}

func (m *meter) derivatives() (dx, dy Derivative) {
	p := m.draw(geom.V3(0, 0, 0), geom.V3(side, 0, 0), geom.V3(0, side, 0))
	way := func(first, second float32) Derivative {
		switch {
		case first != second:
			return Fine
		case first == 2:
			return First
		}
		return Second
	}
	return way(p.at(2, 2).Y, p.at(3, 3).Y), way(p.at(2, 2).Z, p.at(3, 3).Z)
}

// half draws a number that lies three quarters of the way from 1 to the next half float.
var half = &scene.Scene{Picture: "half", Passes: []scene.Pass{{
	Name: "half", Screen: true, Outputs: []scene.Format{scene.FormatRGBA16F},
	Shader: &scene.Shader{Frag: &scene.GLSL{Name: "builtin:half.frag", Code: "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1.0 + 0.75 / 1024.0); }"}},
}}}

func (m *meter) truncatesHalves() bool {
	var frame *render.Frame
	if m.err == nil {
		frame, m.err = m.renderer.Render(m.ctx, half, render.Options{Width: side, Height: side, Float: true})
	}
	return m.err == nil && frame.Float[0].X == 1
}
