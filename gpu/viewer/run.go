//go:build cgo

package viewer

import (
	"context"
	"fmt"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/internal/mainthread"
)

func run(ctx context.Context, o Options) error {
	return mainthread.Call(func() error {
		window, err := glcontext.NewWindow(1280, 720, o.Input+" - glint", func() {})
		if err != nil {
			return fmt.Errorf("cannot open a window: %w; glint render draws to a file without one", err)
		}
		window.Destroy()
		return ctx.Err()
	})
}
