// Package viewer shows a model, a scene file or a fragment shader in a window, and reloads it when its files change.
//
// It is the command glint view. On macOS, Run must be called inside gpu.Main.
//
// The package also builds without cgo, and Run then returns an error.
package viewer

import (
	"cmp"
	"context"

	"github.com/glint/glint/internal/file/scenefile"
)

// Options says what to show. The zero value of every field is its default.
type Options struct {
	// Input is a model, a scene file, a fragment shader or builtin:NAME. Empty is the demo scene.
	Input string
	// Threads is the number of goroutines that draw the CPU's picture. Zero is one for each core.
	Threads int
	// Log, if set, is given warnings, errors that the viewer survives and the names of saved files, line by line.
	Log func(string)
}

// Run opens the window, and returns nil when the user closes it, or ctx.Err() when ctx is cancelled. It returns an
// error if there is no display or no OpenGL 3.3, or if Input cannot be loaded or drawn. Once there is a picture,
// errors show in the window.
//
// The window system has one thread, so a second Run waits for the first to return. Renderers can be opened and
// closed meanwhile.
func Run(ctx context.Context, o Options) error { return runWith(ctx, o, scenefile.OpenPlain) }

func init() {
	scenefile.RunViewer = func(ctx context.Context, o any, open scenefile.Opener) error { return runWith(ctx, o.(Options), open) }
}

func runWith(ctx context.Context, o Options, open scenefile.Opener) error {
	o.Input = cmp.Or(o.Input, scenefile.Builtin+"demo")
	if o.Log == nil {
		o.Log = func(string) {}
	}
	return run(ctx, o, open)
}
