package raytrace

import (
	"math"

	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// camera makes the rays from the eye. It undoes the plan's matrices, so they pass through the rasterizers'
// samples. Their directions are one unit long along the view axis, which makes t the depth.
type camera struct {
	// corner is the ray through the picture's bottom left corner. Its slopes lead to all the others.
	corner ray
	// dx and dy are the steps of a sample to the right and up: of the direction, or if parallel of the origin.
	dx, dy   vec64.Vec
	parallel bool
	// lensX and lensY are radii of the lens, and focus the depth that is sharp.
	lensX, lensY vec64.Vec
	focus        float64
	// cell is the part of the lens that each of a pixel's rays stands for: its side, over a sample's in the plane
	// of focus.
	cell float64
	// aa is the number of samples along a pixel's side.
	aa int
}

func newCamera(p *plan.Plan, aa int) camera {
	pc, m := &p.Camera, &p.Camera.ClipFromView
	right, up := vec64.Widen(pc.ViewFromWorld.Row(0).XYZ()), vec64.Widen(pc.ViewFromWorld.Row(1).XYZ())
	c := camera{
		parallel: pc.Projection == scene.ProjectionOrthographic, aa: aa, focus: float64(pc.Focus),
		lensX: right.Scale(float64(pc.Aperture)), lensY: up.Scale(float64(pc.Aperture)),
	}
	if c.focus == 0 {
		c.focus = float64(pc.Eye.Sub(pc.Target).Len())
	}
	right, up = right.Scale(1/float64(m[0])), up.Scale(1/float64(m[5]))
	c.dx, c.dy = right.Scale(2/float64(p.Options.Width*aa)), up.Scale(2/float64(p.Options.Height*aa))
	c.cell = 2 * float64(pc.Aperture) / float64(aa) / c.dy.Len()
	if !c.parallel {
		c.cell /= c.focus
	}
	offset := right.Scale(float64(m[8])-1).AddScaled(up, float64(m[9])-1)

	r := &c.corner
	r.Origin, r.Direction, r.Near, r.Far = vec64.Widen(pc.Eye), vec64.Widen(pc.Back.Neg()), float64(pc.Near), float64(pc.Far)
	r.weight, r.spread = 1, p.SampleAngle(aa)
	if c.parallel {
		r.Origin = r.Origin.Add(offset)
		r.slopes[0].origin, r.slopes[1].origin = c.dx.Narrow(), c.dy.Narrow()
	} else {
		r.Direction = r.Direction.Add(offset)
		r.slopes[0].direction, r.slopes[1].direction = c.dx.Narrow(), c.dy.Narrow()
	}
	return c
}

// shoot sets r to the ray through a point of the picture, in samples from its bottom left corner.
func (c *camera) shoot(r *ray, x, y float64) {
	*r = c.corner
	r.coord = geom.V2(float32(x), float32(y))
	if c.parallel {
		r.Origin = r.Origin.AddScaled(c.dx, x).AddScaled(c.dy, y)
	} else {
		r.Direction = r.Direction.AddScaled(c.dx, x).AddScaled(c.dy, y)
	}
}

// defocus moves a ray's origin to a point of the thin lens, given on the unit disc. The point where it meets the
// plane of focus stays.
func (c *camera) defocus(r *ray, x, y float64) {
	offset := c.lensX.Scale(x).AddScaled(c.lensY, y)
	r.Origin, r.Direction = r.Origin.Add(offset), r.Direction.AddScaled(offset, -1/c.focus)
}

// blur returns the factor by which the lens widens a ray's footprint at a depth. Textures that are out of focus
// are filtered by that much, and do not turn to noise.
func (c *camera) blur(depth float64) float64 {
	ratio := c.cell * (1 - depth/c.focus)
	if !c.parallel {
		ratio *= c.focus / depth
	}
	return math.Sqrt(1 + float64(ratio*ratio))
}
