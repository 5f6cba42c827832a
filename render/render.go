// Package render is what every back end shares: the Renderer interface, its Options and the Frame that it
// returns. The back ends are the packages gpu, cpuref and cpuref/raytrace.
package render

import (
	"context"
	"errors"
	"image"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Renderer draws scenes. Any goroutine may call it; calls take turns.
type Renderer interface {
	// Render draws one frame. It stops soon after ctx is cancelled, and then returns ctx.Err(). Meshes and
	// textures that the previous frame also used are not prepared again, and the others are released.
	Render(ctx context.Context, s *scene.Scene, o Options) (*Frame, error)
	// Info says what does the drawing.
	Info() Info
	// Close releases the renderer. Closing it twice does no harm.
	Close() error
}

// ErrClosed is what Render returns after Close.
var ErrClosed = errors.New("the renderer is closed")

// Info describes a renderer.
type Info struct {
	// Backend is "gpu", "cpu" or "ray".
	Backend string
	// Driver names the OpenGL driver, or the vector path and thread count.
	Driver string
}

// Frame holds the passes that were asked for; the others are nil. Each runs row by row from the top left.
// Depth, Normal and ID show the nearest surface at each pixel's centre, blended or not, and are never
// averaged.
type Frame struct {
	Width, Height int
	// Color is clamped and encoded, with straight alpha.
	Color *image.NRGBA
	// Float is the colour pass before it is clamped and encoded, if Options.Float is set: linear light after
	// exposure and tone mapping, with straight alpha. For a canvas it is what the shader wrote, with an alpha of 1.
	Float []geom.Vec4
	// Depth is the distance along the view axis in scene units, and 0 where there is no surface.
	Depth []float32
	// Normal is the unit shading normal in world space, on the side that the camera sees, or zero.
	Normal []geom.Vec3
	// ID is the object's scene.Object.ID, or 0.
	ID []uint32
	// Outputs holds those that the options name, each as its pass has left it.
	Outputs map[string]Output
	// Warnings lists what the renderer drew otherwise than asked, such as a uniform that no shader has.
	Warnings []string
	// Notes say how a user's shader is drawn otherwise than its author may expect, such as with its alpha ignored.
	Notes []string
}

// Output is what one of a scene's own passes has drawn, row by row from the top left. The faces of a cube lie below each
// other, in the order +X, -X, +Y, -Y, +Z, -Z.
type Output struct {
	Width, Height int
	// Channels is 4, or 1 for a depth. Values holds so many numbers for each texel.
	Channels int
	Values   []float32
}
