//go:build cgo

package glcontext

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu/internal/mainthread"
)

// ErrNoDisplay is the error for a window where there is no X display.
var ErrNoDisplay = errors.New("there is no display: DISPLAY is not set")

// GLFW stays initialised once it is: terminating it would close the windows of other renderers.
var initGLFW = sync.OnceValue(func() (err error) {
	// go-gl reports some failures of GLFW only through a panic in the next call.
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("GLFW cannot open the display %q", os.Getenv("DISPLAY"))
		}
	}()
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False) // relative paths must keep their meaning
	if err := glfw.Init(); err != nil {
		return err
	}
	glfw.DefaultWindowHints()
	return nil
})

// NewWindow returns a window with an OpenGL 3.3 core context. It must run inside mainthread.Call; hints sets
// further window hints.
func NewWindow(width, height int, title string, hints func()) (window *glfw.Window, err error) {
	// go-gl panics on the errors that it does not expect, such as a display with no suitable pixel format.
	defer func() {
		if problem := recover(); problem != nil {
			window, err = nil, fmt.Errorf("GLFW could not create a window: %v", problem)
		}
	}()
	if runtime.GOOS != "darwin" && runtime.GOOS != "windows" && os.Getenv("DISPLAY") == "" {
		return nil, ErrNoDisplay
	}
	if err := initGLFW(); err != nil {
		return nil, err
	}
	glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True) // macOS has no other core profile
	hints()
	window, err = glfw.CreateWindow(width, height, title, nil, nil)
	if err == nil && window == nil {
		err = errors.New("GLFW could not create a window")
	}
	return window, err
}

// MakeCurrent binds a window's context to the calling thread, which must be locked.
func MakeCurrent(window *glfw.Window) error {
	window.MakeContextCurrent()
	return load(glfw.GetProcAddress)
}

func openHiddenWindow() (release func(), err error) {
	var window *glfw.Window
	err = mainthread.Call(func() (err error) {
		window, err = NewWindow(1, 1, "glint", func() { glfw.WindowHint(glfw.Visible, glfw.False) })
		return err
	})
	if err != nil {
		return nil, err
	}
	release = func() {
		glfw.DetachCurrentContext()
		_ = mainthread.Call(func() error { window.Destroy(); return nil }) // fails only once Main has returned
	}
	if err := MakeCurrent(window); err != nil {
		release()
		return nil, err
	}
	return release, nil
}
