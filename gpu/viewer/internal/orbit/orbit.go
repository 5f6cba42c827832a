// Package orbit is the viewer's camera: a turntable that circles a target.
package orbit

import (
	"math"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Camera looks at a target from a distance, and never rolls about its pole. Cameras can be compared with ==.
type Camera struct {
	// lens has the projection, field of view and intrinsics.
	lens scene.Camera

	// pole and right are unit vectors at a right angle, in world space.
	target, pole, right vec
	// elevation is in degrees above the plane across the pole.
	elevation, distance float64

	// center and size are the middle and the diagonal of the scene's bounds.
	center vec
	size   float64
}

// The limits of zooming, as distances in sizes of the scene. Any closer, float32 could not hold the direction
// from the eye to the target.
const closest, farthest = 1e-4, 1e4

// New takes hold of a placed camera in a scene with the given up axis and bounds.
func New(c scene.Camera, up scene.Axis, bounds geom.Box) Camera {
	view := geom.LookAt(c.Eye, c.Target, c.Up)
	back := wide(c.Eye).sub(wide(c.Target))
	o := Camera{
		lens:   scene.Camera{Projection: c.Projection, FOV: c.FOV, Intrinsics: c.Intrinsics},
		target: wide(c.Target), pole: wide(c.Up).unit(), right: wide(view.Row(0).XYZ()), distance: back.len(),
	}
	back = back.unit()
	// An up vector across the line of sight is only the camera's own, as in a pose or a view from the top. It
	// yields to the scene's axis, unless that would roll the picture.
	const level = 1e-3
	axis := wide(up.WorldFromYUp().Col(1).XYZ()).unit()
	if math.Abs(o.pole.dot(back)) < level && math.Abs(o.right.dot(axis)) < level && o.pole.dot(axis) > -level {
		o.pole = axis
	}
	o.right = o.right.sub(o.pole.scale(o.right.dot(o.pole))).unit()
	o.elevation = math.Atan2(back.dot(o.pole), math.Abs(back.dot(o.right.cross(o.pole)))) / radians(1)
	if c.Projection == scene.ProjectionOrthographic {
		o.distance = float64(c.Height) / o.span()
	}
	o.Rescene(bounds, [3]float64{})
	return o
}

// Rescene tells the camera of new bounds, in a scene whose coordinates have all moved by shift.
func (o *Camera) Rescene(bounds geom.Box, shift [3]float64) {
	o.target = o.target.add(vec{shift[0], shift[1], shift[2]})
	o.center, o.size = o.target, o.distance
	if !bounds.IsEmpty() && bounds.Min != bounds.Max {
		o.center, o.size = wide(bounds.Center()), wide(bounds.Size()).len()
	}
}

// AimAtScene slides the target along the line of sight to the scene's middle, which leaves the picture as it
// is. It is for cameras that come as a pose, whose target lies at no distance in particular.
func (o *Camera) AimAtScene() {
	_, back := o.axes()
	if ahead := o.target.sub(o.center).dot(back); o.lens.Projection == scene.ProjectionOrthographic {
		o.target = o.target.sub(back.scale(ahead))
	} else if o.distance+ahead > o.size/100 {
		o.target, o.distance = o.target.sub(back.scale(ahead)), o.distance+ahead
	}
}

// span is the height of the view at unit distance.
func (o *Camera) span() float64 {
	if k := o.lens.Intrinsics; k != nil && k.Height > 0 {
		return float64(k.Height) / float64(k.Fy)
	}
	return 2 * math.Tan(radians(float64(o.lens.FOV))/2)
}

func (o *Camera) axes() (up, back vec) {
	sin, cos := math.Sincos(radians(o.elevation))
	back = o.right.cross(o.pole).scale(cos).add(o.pole.scale(sin))
	return back.cross(o.right), back
}

// Turn moves the eye to the right and up, by degrees around the target. It stops at the poles.
func (o *Camera) Turn(right, up float64) {
	sin, cos := math.Sincos(radians(right))
	o.right = o.right.scale(cos).add(o.pole.cross(o.right).scale(sin)).unit()
	o.elevation = min(max(o.elevation+up, -90), 90)
}

// Pan moves what lies at the target's distance to the right and up in the picture, by picture heights.
func (o *Camera) Pan(right, up float64) {
	upward, _ := o.axes()
	o.target = o.target.sub(o.right.scale(right).add(upward.scale(up)).scale(o.span() * o.distance))
	o.Zoom(1) // far from the origin, float32 needs a longer distance
}

// Zoom makes what lies at the target look factor times as large.
func (o *Camera) Zoom(factor float64) {
	o.distance = max(min(o.distance/factor, max(farthest*o.size, o.distance)), closest*max(o.size, o.target.len()))
}

// Center makes a point in world space the target, and keeps the direction of the view and the point's size.
func (o *Camera) Center(p geom.Vec3) {
	if _, back := o.axes(); o.lens.Projection == scene.ProjectionPerspective {
		o.distance += o.target.sub(wide(p)).dot(back)
	}
	o.target = wide(p)
	o.Zoom(1)
}

// SwitchProjection changes between perspective and orthographic. What lies at the target keeps its size.
func (o *Camera) SwitchProjection() {
	if o.lens.Projection == scene.ProjectionPerspective {
		o.lens.Projection = scene.ProjectionOrthographic
	} else {
		o.lens.Projection = scene.ProjectionPerspective
	}
}

// Placed returns the camera to draw with. Its clipping planes are left for the renderer to fit, except for the
// near plane of a close-up.
func (o *Camera) Placed() scene.Camera {
	c, distance := o.lens, o.distance
	up, back := o.axes()
	if c.Projection == scene.ProjectionOrthographic {
		// Zooming only narrows the view: the eye stays outside the scene, so that nothing is cut away.
		c.Intrinsics, c.Height = nil, float32(o.span()*o.distance)
		distance = o.target.sub(o.center).len() + o.size
	} else if distance < o.size/50 {
		// A fitted near plane comes no closer than 1/2000 of the far one, and would soon cut the target off.
		c.Near = float32(distance / 40)
	}
	c.Eye, c.Target, c.Up = o.target.add(back.scale(distance)).round(), o.target.round(), o.pole.round()
	if math.Abs(o.elevation) > 85 { // the pole says too little about which way is up
		c.Up = up.round()
	}
	return c
}
