//go:build cgo

package glcontext

/*
#include <stdint.h>
#ifdef _WIN32
#include <windows.h>
static uintptr_t thread(void) { return GetCurrentThreadId(); }
#else
#include <pthread.h>
#define APIENTRY
static uintptr_t thread(void) { return (uintptr_t)pthread_self(); }
#endif

static unsigned resetStatus(void *function) { return ((unsigned (APIENTRY *)(void))function)(); }
*/
import "C"

import (
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// resetWatch is what is known of one context's resets. Only its thread uses it.
type resetWatch struct {
	// status is the context's own glGetGraphicsResetStatus.
	status unsafe.Pointer
	// lost stays set, because the status goes back to GL_NO_ERROR once the reset is over.
	lost bool
}

// watches holds a *resetWatch for each thread whose current context reports resets.
var watches sync.Map

// watchResets prepares Lost for the context that has just become current. It cannot be left for later, as a lost
// context no longer lists its extensions.
func watchResets(address func(name string) unsafe.Pointer) {
	forgetResets()
	var status unsafe.Pointer
	extensions := Extensions()
	if extensions["GL_ARB_robustness"] {
		status = address("glGetGraphicsResetStatusARB")
	}
	if status == nil && extensions["GL_KHR_robustness"] { // its names have no suffix outside OpenGL ES
		status = address("glGetGraphicsResetStatus")
	}
	if status != nil {
		watches.Store(C.thread(), &resetWatch{status: status})
	}
}

func forgetResets() { watches.Delete(C.thread()) }

// Lost reports whether the driver has reset the calling thread's context, which then draws nothing any more. It is
// false for a driver that does not tell, such as Apple's. It leaves OpenGL's error flags alone.
func Lost() bool {
	found, ok := watches.Load(C.thread())
	if !ok {
		return false
	}
	w := found.(*resetWatch)
	w.lost = w.lost || C.resetStatus(w.status) != gl.NO_ERROR
	return w.lost
}
