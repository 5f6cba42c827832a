package plan

import (
	"context"
	"image"
	"math"

	"github.com/glint/glint/internal/picture/lens"
	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// This file draws through a lens with skew or distortion: it has a pinhole's frame drawn at twice the density, and picks from that.

// Distorts reports whether the camera of a scene, which may be nil, has such a lens.
func Distorts(s *scene.Scene) bool {
	if s == nil || s.Canvas != nil || s.Camera.Intrinsics == nil {
		return false
	}
	k := s.Camera.Intrinsics
	return *k != scene.Intrinsics{Fx: k.Fx, Fy: k.Fy, Cx: k.Cx, Cy: k.Cy, Width: k.Width, Height: k.Height}
}

// DrawFunc is a back end's Render for a pinhole.
type DrawFunc func(context.Context, *scene.Scene, render.Options) (*render.Frame, error)

// Warp says where the pixels of a frame lie in the pinhole's.
type Warp struct {
	// Scene and Options are what the back end is to draw.
	Scene   scene.Scene
	Options render.Options

	// wanted has only the frame's options and background.
	wanted  Plan
	threads int
	// places holds the centre of each pixel, in the pinhole's pixels. It is NaN beyond the rim of the lens.
	places []geom.Vec2
}

// Render draws a scene through its lens, whatever that is.
func Render(ctx context.Context, s *scene.Scene, o render.Options, threads int, draw DrawFunc) (*render.Frame, error) {
	if !Distorts(s) {
		return draw(ctx, s, o)
	}
	w, err := NewWarp(s, o, threads)
	if err != nil {
		return nil, err
	}
	straight, err := draw(ctx, &w.Scene, w.Options)
	if err != nil {
		return nil, err
	}
	return w.Apply(straight), nil
}

const (
	warpDensity = 2
	// widestSlope is the tangent of 80°, and mostGrowth bounds the pinhole's pixels for each of a frame at that density.
	widestSlope, mostGrowth = 5.67, 6
)

// NewWarp returns the warp for a scene that Distorts.
func NewWarp(s *scene.Scene, o render.Options, threads int) (*Warp, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.WithDefaults()
	camera := s.PlacedCamera(float32(o.Width) / float32(o.Height))
	if err := checkCamera(camera); err != nil {
		return nil, err
	}
	if err := budget.Check("the lens's distortion", int64(o.Width)*int64(o.Height)*(8+40*warpDensity*warpDensity)); err != nil {
		return nil, err
	}
	w := &Warp{Scene: *s, Options: o, wanted: Plan{Options: o, Background: background(s)}, threads: threads}
	focal, view := w.findPlaces(camera.Intrinsics)

	size := geom.V2(view.Size().X, view.Size().Y).Mul(focal)
	density := min(warpDensity*float32(math.Sqrt(min(1, mostGrowth*float64(o.Width*o.Height)/float64(size.X*size.Y)))), (render.MaxSize-8)/max(size.X, size.Y))
	const border = 2 * warpDensity
	focal = focal.Scale(density)
	center := geom.V2(border, border).Sub(geom.V2(view.Min.X, view.Min.Y).Mul(focal))
	for i, p := range w.places {
		w.places[i] = p.Mul(focal).Add(center)
	}
	camera.Intrinsics = &scene.Intrinsics{Fx: focal.X, Fy: focal.Y, Cx: center.X, Cy: center.Y}
	w.Scene.Camera = camera
	pinhole := &w.Options
	pinhole.Width, pinhole.Height = int(size.X*density)+2*border, int(size.Y*density)+2*border
	pinhole.AA, pinhole.Into = (o.AA+1)/warpDensity, nil
	pinhole.LineWidth, pinhole.PointSize = min(o.LineWidth*density, 256), min(o.PointSize*density, 256)
	return w, nil
}

// findPlaces fills places with points of the plane one unit ahead, and returns the focal lengths and a box around the points.
func (w *Warp) findPlaces(k *scene.Intrinsics) (focal geom.Vec2, view geom.Box) {
	o, scaleX, scaleY := &w.wanted.Options, 1.0, 1.0
	if k.Width > 0 && k.Height > 0 {
		scaleX, scaleY = float64(k.Width)/float64(o.Width), float64(k.Height)/float64(o.Height)
	}
	model := lens.New(k.K1, k.K2, k.P1, k.P2, k.K3, k.K4, k.K5, k.K6, k.Fisheye)
	nan := float32(math.NaN())
	w.places = make([]geom.Vec2, o.Width*o.Height)
	inBands(w.threads, o.Height, func(row int) {
		v := (float64((float64(row)+0.5)*scaleY) - float64(k.Cy)) / float64(k.Fy)
		for column := range o.Width {
			u := (float64((float64(column)+0.5)*scaleX) - float64(k.Cx) - float64(float64(k.Skew)*v)) / float64(k.Fx)
			place := geom.V2(nan, nan)
			if x, y, shown := model.Undistort(u, v); shown && max(math.Abs(x), math.Abs(y)) <= widestSlope {
				place = geom.V2(float32(x), float32(y))
			}
			w.places[row*o.Width+column] = place
		}
	})
	view = geom.EmptyBox()
	for _, p := range w.places {
		if p == p {
			view = view.Extend(geom.V3(p.X, p.Y, 0))
		}
	}
	if view.IsEmpty() {
		view = geom.Box{}
	}
	return geom.V2(float32(float64(k.Fx)/scaleX), float32(float64(k.Fy)/scaleY)), view
}

// Apply returns the frame that the lens makes of the pinhole's. Only the colour is filtered.
func (w *Warp) Apply(from *render.Frame) *render.Frame {
	to := w.wanted.NewFrame()
	to.Warnings, to.Notes, to.Outputs = from.Warnings, from.Notes, from.Outputs
	pickNearest(w, to.Depth, from.Depth, 1)
	pickNearest(w, to.Normal, from.Normal, 1)
	pickNearest(w, to.ID, from.ID, 1)
	for name, output := range from.Outputs {
		if output.Width == from.Width && output.Height == from.Height {
			warped := render.Output{Width: to.Width, Height: to.Height, Channels: output.Channels, Values: make([]float32, len(w.places)*output.Channels)}
			pickNearest(w, warped.Values, output.Values, output.Channels)
			to.Outputs[name] = warped
		}
	}
	if to.Float != nil {
		w.filter(func(i int) geom.Vec4 { return from.Float[i] }, func(i int, c geom.Vec4) { to.Float[i] = c })
	}
	if to.Color != nil {
		w.filterBytes(to.Color, from.Color)
	}
	return to
}

func pickNearest[T any](w *Warp, to, from []T, channels int) {
	clear(to)
	for i, p := range w.places[:len(to)/channels] {
		if p == p {
			copy(to[i*channels:][:channels], from[(int(p.Y)*w.Options.Width+int(p.X))*channels:])
		}
	}
}

func (w *Warp) filterBytes(to, from *image.NRGBA) {
	plain := func(v float32) uint8 { return uint8(float32(unit(v)*255) + 0.5) }
	encode, light := plain, &unorm
	if w.Options.Gamma == render.GammaSRGB {
		encode, light = srgb.Byte, &srgb.Linear
	}
	w.filter(func(i int) geom.Vec4 {
		c := (*[4]uint8)(from.Pix[4*i:])
		return geom.V4(light[c[0]], light[c[1]], light[c[2]], float32(c[3])/255)
	}, func(i int, c geom.Vec4) {
		*(*[4]uint8)(to.Pix[4*i:]) = [4]uint8{encode(c.X), encode(c.Y), encode(c.Z), plain(c.W)}
	})
}

// filter gives each pixel the mean of the pinhole's under it. Both functions have straight alpha.
func (w *Warp) filter(get func(i int) geom.Vec4, set func(i int, c geom.Vec4)) {
	o := &w.wanted.Options
	// reach is half the way to a neighbour along one axis, in the pinhole's pixels.
	reach := func(at float32, i, step int, axis func(geom.Vec2) float32) float32 {
		if o.AA == 1 || i+step < 0 || i+step >= len(w.places) || w.places[i+step] != w.places[i+step] {
			return 0.5
		}
		return min(max(abs(axis(w.places[i+step])-at)/2, 0.5), 2*warpDensity-1)
	}
	inBands(w.threads, o.Height, func(row int) {
		for column := range o.Width {
			i, sum := row*o.Width+column, w.wanted.Background
			if p := w.places[i]; p == p {
				inwardX, inwardY := 1-2*min(column, 1), o.Width*(1-2*min(row, 1))
				sum = w.mean(p, reach(p.X, i, inwardX, func(q geom.Vec2) float32 { return q.X }), reach(p.Y, i, inwardY, func(q geom.Vec2) float32 { return q.Y }), get)
			}
			if sum.W > 0 {
				sum = sum.XYZ().Scale(1 / sum.W).Vec4(sum.W)
			}
			set(i, sum)
		}
	})
}

// mean weighs the pinhole's pixels by how much of a box they cover. It multiplies colour by alpha.
func (w *Warp) mean(at geom.Vec2, reachX, reachY float32, get func(i int) geom.Vec4) (sum geom.Vec4) {
	if w.wanted.Options.AA == 1 {
		at = geom.V2(float32(int(at.X))+0.5, float32(int(at.Y))+0.5)
	}
	left, right, top, bottom := at.X-reachX, at.X+reachX, at.Y-reachY, at.Y+reachY
	for y := int(top); float32(y) < bottom; y++ {
		height := (min(float32(y+1), bottom) - max(float32(y), top)) / (bottom - top)
		for x := int(left); float32(x) < right; x++ {
			c, width := get(y*w.Options.Width+x), (min(float32(x+1), right)-max(float32(x), left))/(right-left)
			sum = sum.Add(c.XYZ().Vec4(1).Scale(c.W * height * width))
		}
	}
	return sum
}
