//go:build !cgo

package gpu

import (
	"context"
	"fmt"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

const hasOpenGL = false

// New returns ErrUnavailable, because this build has no cgo.
func New(Options) (render.Renderer, error) {
	return nil, fmt.Errorf("%w: %s", ErrUnavailable, Remedy())
}

// Probe finds no contexts, because this build has no cgo.
func Probe() []Context { return nil }

type guest struct{ warnings []string }

func attach(Options) (*guest, error) { return nil, fmt.Errorf("%w: %s", ErrUnavailable, Remedy()) }

func (*guest) draw(context.Context, *scene.Scene, render.Options, uint32) error {
	return ErrUnavailable
}

func (*guest) close() error { return nil }
