//go:build cgo

package glcontext

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu/internal/mainthread"
)

// ErrNoDisplay is the error for a window where there is no X display.
var ErrNoDisplay = errors.New("there is no display: DISPLAY is not set")

const usesX11 = runtime.GOOS != "darwin" && runtime.GOOS != "windows"

// GLFW stays initialised once it is: terminating it would close the windows of other renderers.
var initialised bool

// initGLFW readies GLFW for a first window that the user will see, or will not.
func initGLFW(seen bool) error {
	if initialised {
		return nil
	}
	if usesX11 && os.Getenv("DISPLAY") == "" {
		return ErrNoDisplay
	}
	if err := checkXlib(); err != nil {
		return err
	}
	err := catch(func() error {
		glfw.InitHint(glfw.CocoaChdirResources, glfw.False) // relative paths must keep their meaning
		if seen {
			glfw.InitHint(glfw.CocoaMenubar, glfw.True)
		} else {
			glfw.InitHint(glfw.CocoaMenubar, glfw.False) // with a menu bar comes a Dock icon
		}
		if err := glfw.Init(); err != nil {
			return err
		}
		glfw.DefaultWindowHints() // go-gl reports some failures of Init only in the next call
		return nil
	})
	switch {
	case err != nil && usesX11:
		return fmt.Errorf("GLFW cannot open the display %q", os.Getenv("DISPLAY"))
	case err != nil:
		return err
	}
	initialised = true
	return nil
}

// enableWake must follow the making of a window.
func enableWake() {
	hadWindow.Store(true)
	mainthread.WakeWith(Wake)
	if runtime.GOOS == "windows" {
		// A program that broadcasts a message waits for every window to handle it, hidden ones too.
		mainthread.IdleIn(glfw.WaitEvents)
	}
}

// NewWindow returns a window for the user to see, with an OpenGL 3.3 core context. It must run inside
// mainthread.Call; hints sets further window hints.
func NewWindow(width, height int, title string, hints func()) (*glfw.Window, error) {
	if err := initGLFW(true); err != nil {
		return nil, err
	}
	window, err := create(width, height, title, nil, hints)
	if err == nil {
		enterDock()
	}
	return window, err
}

// NewHidden returns a window that is only there for its context, which shares the textures of another's if that is
// not nil. It must run inside mainthread.Call.
func NewHidden(share *glfw.Window) (*glfw.Window, error) {
	if err := initGLFW(false); err != nil {
		return nil, err
	}
	return create(1, 1, "glint", share, func() { glfw.WindowHint(glfw.Visible, glfw.False) })
}

// create asks for a context that reports resets, and does without if the driver refuses.
func create(width, height int, title string, share *glfw.Window, hints func()) (window *glfw.Window, err error) {
	for _, robustness := range [...]int{glfw.LoseContextOnReset, glfw.NoRobustness} {
		err = catch(func() (err error) {
			glfw.DefaultWindowHints()
			defer glfw.DefaultWindowHints() // they are global, and the next window may be the caller's
			glfw.WindowHint(glfw.ContextVersionMajor, 3)
			glfw.WindowHint(glfw.ContextVersionMinor, 3)
			glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
			glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True) // macOS has no other core profile
			glfw.WindowHint(glfw.ContextRobustness, robustness)
			hints()
			window, err = glfw.CreateWindow(width, height, title, nil, share)
			if err == nil && window == nil {
				err = errors.New("GLFW could not create a window")
			}
			return err
		})
		if err == nil {
			enableWake()
			return window, nil
		}
	}
	return nil, err
}

// MakeCurrent binds a window's context to the calling thread, which must be locked, until it calls Detach.
func MakeCurrent(window *glfw.Window) error {
	window.MakeContextCurrent()
	return load(glfw.GetProcAddress)
}

// Detach undoes MakeCurrent.
func Detach() {
	forgetResets()
	glfw.DetachCurrentContext()
}

func openHiddenWindow() (release func(), err error) {
	var window *glfw.Window
	err = mainthread.Call(func() (err error) {
		window, err = NewHidden(nil)
		return err
	})
	if err != nil {
		return nil, err
	}
	release = func() {
		Detach()
		_ = mainthread.Call(func() error { window.Destroy(); return nil }) // fails only once Main has returned
	}
	if err := MakeCurrent(window); err != nil {
		release()
		return nil, err
	}
	return release, nil
}
