//go:build !cgo

package viewer

import (
	"context"
	"fmt"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/file/scenefile"
)

func run(context.Context, Options, scenefile.Opener) error {
	return fmt.Errorf("cannot open a window: %s; glint render draws to a file without it", gpu.Remedy())
}
