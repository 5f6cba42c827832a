//go:build cgo

package pipeline

import (
	"errors"
	"fmt"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/internal/plan/fault"
)

var (
	errOutOfMemory = errors.New("GL_OUT_OF_MEMORY: try a smaller size or aa, or the cpu back end")
	errLost        = errors.New("the driver has reset the GPU and lost what was drawn, perhaps because a shader ran too long")
)

// driverError is a failure that is not the scene's, so that the CPU may well do without it.
type driverError struct{ error }

func (e driverError) Unwrap() []error { return []error{e.error, fault.ErrDriver} }

func failed(err error) error { return driverError{err} }

// checkReset returns an error if the context has been lost. Every call then does nothing, and pictures are blank.
func checkReset() error {
	if glcontext.Lost() || fault.Injected(fault.Reset) {
		return failed(errLost)
	}
	return nil
}

// contextLost is GL_CONTEXT_LOST, which OpenGL 3.3 has only through KHR_robustness.
const contextLost = 0x0507

// check turns OpenGL's error flags into an error, and clears them.
func check(doing string) error {
	code := gl.GetError()
	if doing == "drawing" && fault.Injected(fault.Memory) {
		code = gl.OUT_OF_MEMORY
	}
	if code == gl.NO_ERROR {
		return nil
	}
	glcontext.ClearErrors()
	cause, ok := map[uint32]error{
		gl.OUT_OF_MEMORY: errOutOfMemory, contextLost: errLost,
		gl.INVALID_ENUM: errors.New("GL_INVALID_ENUM"), gl.INVALID_VALUE: errors.New("GL_INVALID_VALUE"),
		gl.INVALID_OPERATION: errors.New("GL_INVALID_OPERATION"), gl.INVALID_FRAMEBUFFER_OPERATION: errors.New("GL_INVALID_FRAMEBUFFER_OPERATION"),
	}[code]
	if !ok {
		cause = fmt.Errorf("error %#x", code)
	}
	return failed(fmt.Errorf("OpenGL failed while %s: %w", doing, cause))
}
