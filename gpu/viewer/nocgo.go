//go:build !cgo

package viewer

import (
	"context"
	"fmt"

	"github.com/glint/glint/gpu"
)

func run(context.Context, Options) error {
	return fmt.Errorf("cannot open a window: %s; glint render draws to a file without it", gpu.Remedy())
}
