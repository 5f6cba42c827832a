//go:build !cgo

package gpu

import (
	"fmt"

	"github.com/glint/glint/render"
)

const hasOpenGL = false

// New returns ErrUnavailable, because this build has no cgo.
func New(Options) (render.Renderer, error) {
	return nil, fmt.Errorf("%w: %s", ErrUnavailable, Remedy())
}

// Probe finds no contexts, because this build has no cgo.
func Probe() []Context { return nil }
