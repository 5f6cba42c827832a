// Package mainthread runs functions on the one thread that may talk to the window system. On macOS that must
// be the process's first thread, which Serve lends. Elsewhere any thread will do, as long as it is always the
// same.
package mainthread

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
)

const needsFirstThread = runtime.GOOS == "darwin"

var (
	calls   = make(chan func())
	serving atomic.Bool
)

func init() {
	if needsFirstThread {
		runtime.LockOSThread() // during init, this pins main.main to the first thread
	}
}

// Serve runs program, and meanwhile lends the calling thread to Call where that is needed.
func Serve(program func()) {
	if !needsFirstThread {
		program()
		return
	}
	serving.Store(true)
	defer serving.Store(false)
	done := make(chan struct{})
	go func() {
		defer close(done)
		program()
	}()
	for {
		select {
		case call := <-calls:
			call()
		case <-done:
			return
		}
	}
}

var startThread = sync.OnceFunc(func() {
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
})

// Call runs f on the window system's thread and returns its error. f must not call Call.
func Call(f func() error) error {
	if !needsFirstThread {
		startThread()
	} else if !serving.Load() {
		return errors.New("on macOS, OpenGL needs the main thread: run the program inside gpu.Main")
	}
	result := make(chan error)
	calls <- func() { result <- f() }
	return <-result
}
