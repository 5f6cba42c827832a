//go:build cgo

// Package glcontext opens OpenGL 3.3 core contexts: through EGL where there is one, and else in a hidden
// GLFW window.
package glcontext

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/system/gpunode"
)

// Candidate is one way to get a context.
type Candidate struct {
	Name string
	// Device is the number of the EGL device, or -1.
	Device int
	// Software is set if it is known beforehand to draw on the CPU. Others may turn out to.
	Software bool
	// Open makes a context current on the calling thread, which must be locked. The thread must call release.
	Open func() (release func(), err error)
	// hidden says that it is a GPU which CUDA_VISIBLE_DEVICES leaves out.
	hidden bool
}

var errHidden = errors.New(gpunode.Visible + " leaves out")

// Candidates lists the ways to try, in order: discrete GPUs, other hardware devices, EGL without a device, software
// devices, and a hidden window. Those that could take a GPU which CUDA_VISIBLE_DEVICES leaves out do not open.
func Candidates() []Candidate {
	all := append(eglCandidates(), Candidate{Name: "hidden GLFW window", Device: -1, Open: openHiddenWindow})
	someHidden := slices.ContainsFunc(all, func(c Candidate) bool { return c.hidden })
	for i, c := range all {
		switch {
		case c.hidden:
			all[i].Open = func() (func(), error) { return nil, fmt.Errorf("%w this GPU", errHidden) }
		case c.Device < 0 && someHidden:
			all[i].Open = func() (func(), error) { return nil, fmt.Errorf("%w a GPU that this might take", errHidden) }
		}
	}
	return all
}

// Device lists the EGL device of some number, if there is one, whatever CUDA_VISIBLE_DEVICES says.
func Device(number int) []Candidate {
	return slices.DeleteFunc(eglCandidates(), func(c Candidate) bool { return c.Device != number || c.Device < 0 })
}

var loader struct {
	sync.Mutex
	done bool
}

// load finds OpenGL's functions, once. go-gl keeps them in globals, which must not change under other threads.
func load(address func(name string) unsafe.Pointer) error {
	loader.Lock()
	defer loader.Unlock()
	if !loader.done {
		if err := gl.InitWithProcAddrFunc(address); err != nil {
			return fmt.Errorf("the driver lacks the OpenGL 3.3 function %w", err)
		}
		loader.done = true
	}
	if gl.GetString(gl.VERSION) == nil {
		return errors.New("the context does not answer")
	}
	watchResets(address)
	return nil
}

// Extensions returns the names of the current context's.
func Extensions() map[string]bool {
	count, names := new(int32), map[string]bool{}
	gl.GetIntegerv(gl.NUM_EXTENSIONS, count)
	for i := range uint32(*count) {
		names[gl.GoStr(gl.GetStringi(gl.EXTENSIONS, i))] = true
	}
	return names
}

// ClearErrors clears the current context's error flags.
func ClearErrors() {
	for i := 0; i < 16 && gl.GetError() != gl.NO_ERROR; i++ { // a lost context reports errors for ever
	}
}
