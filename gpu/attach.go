package gpu

import (
	"context"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Attached draws scenes in an OpenGL context that the program has made itself, among the program's own drawing. Call its
// methods on the thread where that context is current.
//
// They work whatever state the context is in, and leave that as it was, except that they clear its error flags. No
// occlusion query, conditional rendering or transform feedback may be under way.
type Attached struct{ guest *guest }

// Attach uses the calling thread's current context, which must be of OpenGL 3.3 or later. Its error wraps ErrUnavailable if there
// is no such context, or if the options ask for hardware and it is not. The options must name no device.
func Attach(o Options) (*Attached, error) {
	g, err := attach(o)
	if err != nil {
		return nil, err
	}
	return &Attached{g}, nil
}

// Draw draws a scene into a framebuffer, of which 0 is the window's. It reads nothing back, and does not wait for the GPU
// unless a shader has a loop that must be watched.
//
// If the options have no size, the picture fills the current viewport. Otherwise it lies in the bottom left corner. It is
// multisampled unless the options set AA, and is blended over what is there by its alpha.
//
// Its depth is tested against the framebuffer's and written there, so clear that to 1 first. The background lies at the
// depth 1. For the program's own drawing to meet the scene in the right places, give the camera a Near and a Far, and draw
// with the matrices of geom.LookAt and geom.Perspective.
func (a *Attached) Draw(ctx context.Context, s *scene.Scene, o render.Options, framebuffer uint32) error {
	if a.guest == nil {
		return render.ErrClosed
	}
	return a.guest.draw(ctx, s, o, framebuffer)
}

// Warnings returns those of the last Draw, as render.Frame has them.
func (a *Attached) Warnings() []string {
	if a.guest == nil {
		return nil
	}
	return a.guest.warnings
}

// Close deletes every OpenGL object that has been made. A second call does nothing.
func (a *Attached) Close() error {
	if a.guest != nil {
		if err := a.guest.close(); err != nil {
			return err
		}
	}
	a.guest = nil
	return nil
}
