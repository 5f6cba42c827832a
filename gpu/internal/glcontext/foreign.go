//go:build cgo

package glcontext

/*
#ifdef __APPLE__
#include <dlfcn.h>
// macOS ends a process that calls OpenGL with no context.
static int mayBeCurrent(void) {
	void *(*current)(void) = dlsym(RTLD_DEFAULT, "CGLGetCurrentContext");
	return current && current();
}
#else
static int mayBeCurrent(void) { return 1; }
#endif
*/
import "C"

import (
	"errors"
	"fmt"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// ErrNoContext is the error for a thread that has no current context.
var ErrNoContext = errors.New("this thread has no current OpenGL context: call runtime.LockOSThread, and make one current")

// Answers reports whether the calling thread has a context. The functions must have been loaded.
func Answers() bool { return C.mayBeCurrent() != 0 && gl.GetString(gl.VERSION) != nil }

// Adopt loads OpenGL's functions for a context that someone else has made current, and returns its version times ten.
func Adopt() (version int, err error) {
	loader.Lock()
	defer loader.Unlock()
	if !loader.done {
		if err := initForAny(); err != nil {
			return 0, fmt.Errorf("there is no current context with the OpenGL 3.3 function %w", err)
		}
		loader.done = true
	}
	if !Answers() {
		return 0, ErrNoContext
	}
	var major, minor int
	text := gl.GoStr(gl.GetString(gl.VERSION))
	if _, err := fmt.Sscanf(text, "%d.%d", &major, &minor); err != nil || 10*major+minor < 33 {
		return 0, fmt.Errorf("the current context is of version %q: ask for desktop OpenGL 3.3 or later when you make it", text)
	}
	return 10*major + minor, nil
}
