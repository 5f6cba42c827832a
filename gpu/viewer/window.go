//go:build cgo

package viewer

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
)

// window is a GLFW window with a current context. It stays hidden until it has something to show.
type window struct {
	*glfw.Window
	// title is the one on show, and fixed a program's choice of it.
	title, fixed    string
	shown, drawable bool
	// period is the least time between frames of an animation. It holds where vsync does not, and is a little
	// short of the screen's, so as not to miss a refresh where it does.
	period time.Duration
	// pixelsPerUnit takes the cursor's coordinates to the framebuffer's.
	pixelsPerUnit    float64
	sideways, cursor *glfw.Cursor
}

func newWindow(input, title string) (*window, error) {
	const instead = "glint render draws to a file without a window"
	w, err := glcontext.NewWindow(1280, 720, "glint", func() {
		glfw.WindowHint(glfw.Visible, glfw.False)
		glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
		// Scenes are drawn into the pipeline's own targets.
		glfw.WindowHint(glfw.DepthBits, 0)
		glfw.WindowHint(glfw.StencilBits, 0)
		glfw.WindowHintString(glfw.X11ClassName, "glint")
		glfw.WindowHintString(glfw.X11InstanceName, "glint")
	})
	if _, ok := errors.AsType[*glfw.Error](err); ok {
		return nil, fmt.Errorf("cannot open a window with OpenGL 3.3 (%w): %s; %s", err, gpu.Remedy(), instead)
	} else if err != nil {
		return nil, fmt.Errorf("cannot open a window: %w; %s", err, instead)
	}
	win := &window{Window: w, fixed: title, sideways: glfw.CreateStandardCursor(glfw.HResizeCursor)}
	if err := glcontext.MakeCurrent(w); err != nil {
		win.close()
		return nil, fmt.Errorf("cannot draw in the window: %w; %s", err, instead)
	}
	glfw.SwapInterval(1)
	rate := 60
	for _, m := range glfw.GetMonitors() {
		if mode := m.GetVideoMode(); mode != nil {
			rate = max(rate, mode.RefreshRate)
		}
	}
	win.period = time.Second * 9 / time.Duration(10*rate)
	win.name(input)
	win.resize(w.GetFramebufferSize())
	return win, nil
}

func (w *window) close() {
	glcontext.Detach()
	w.Destroy()
	w.sideways.Destroy()
}

// pointSideways chooses between the double arrow and the usual cursor.
func (w *window) pointSideways(on bool) {
	var cursor *glfw.Cursor
	if on {
		cursor = w.sideways
	}
	if cursor != w.cursor {
		w.cursor = cursor
		w.SetCursor(cursor)
	}
}

func (w *window) name(input string) {
	if title := cmp.Or(w.fixed, content.Name(input)+" - glint"); title != w.title {
		w.title = title
		w.SetTitle(title)
	}
}

// density returns the framebuffer's pixels for each unit of the window's coordinates: 2 on a Retina screen.
func (w *window) density() float64 {
	pixels, _ := w.GetFramebufferSize()
	units, _ := w.GetSize()
	return float64(max(pixels, 1)) / float64(max(units, 1))
}

// resize asks for a framebuffer of the given size, or of that shape if the screen is too small. Zero leaves it.
func (w *window) resize(width, height int) {
	if width == 0 || height == 0 {
		return
	}
	scale := 1 / w.density()
	if m := glfw.GetPrimaryMonitor(); m != nil {
		if _, _, across, down := m.GetWorkarea(); across > 0 && down > 0 {
			scale = min(scale, float64(across)/float64(width), float64(down)/float64(height))
		}
	}
	w.SetSize(max(int(float64(width)*scale+0.5), 1), max(int(float64(height)*scale+0.5), 1))
}

// measure tells the state the window's size, and reports whether there is anything to draw into.
func (w *window) measure(s *control.State) bool {
	width, height := w.GetFramebufferSize()
	w.drawable = width > 0 && height > 0 && w.GetAttrib(glfw.Iconified) == glfw.False
	if w.drawable {
		scale, _ := w.GetContentScale()
		s.Size, s.Scale = image.Pt(width, height), max(float64(scale), 1)
		w.pixelsPerUnit = w.density()
	}
	return w.drawable
}
