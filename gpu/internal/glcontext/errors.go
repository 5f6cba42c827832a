//go:build cgo

package glcontext

/*
#include <stdio.h>

typedef void (*ErrorCallback)(int, const char *);
extern ErrorCallback glfwSetErrorCallback(ErrorCallback); // go-gl links GLFW in
extern void glfwPostEmptyEvent(void);

enum { GLFW_PLATFORM_ERROR = 0x00010008 };
static ErrorCallback usual;
static char caught[512];

static void onError(int code, const char *text) {
	if (code == GLFW_PLATFORM_ERROR) snprintf(caught, sizeof caught, "%s", text);
	else if (usual) usual(code, text);
}

static void startCatching(void) {
	caught[0] = 0;
	usual = glfwSetErrorCallback(onError);
}

static const char *stopCatching(void) {
	glfwSetErrorCallback(usual);
	return caught;
}
*/
import "C"

import (
	"fmt"
	"sync/atomic"
)

// hadWindow says that a window has been made. Until then, posting an event on macOS starts the application's event
// loop, on whichever thread posts it.
var hadWindow atomic.Bool

// Wake ends the wait for the window system's events, from any goroutine, once a window has been made. go-gl's
// PostEmptyEvent would panic on an error that is on its way to another goroutine.
func Wake() {
	if hadWindow.Load() {
		C.glfwPostEmptyEvent()
	}
}

// catch runs calls of GLFW on the window system's thread, and returns all that goes wrong as an error. Left alone,
// go-gl writes the platform's errors to the log, and panics on those that it does not expect.
func catch(calls func() error) (err error) {
	C.startCatching()
	defer func() {
		problem := recover()
		switch platform := C.GoString(C.stopCatching()); {
		case problem == nil && err == nil:
		case platform != "":
			err = fmt.Errorf("GLFW: %s", platform)
		case problem != nil:
			err = fmt.Errorf("GLFW: %v", problem)
		}
	}()
	return calls()
}
