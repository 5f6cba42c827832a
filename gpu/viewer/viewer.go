// Package viewer shows a model or a scene file in a window, and reloads it when its files change.
//
// It serves the command glint view. Options.Open, through which the command applies its flags, takes types that
// are internal to glint; other programs leave it nil and set Input. On macOS, Run must be called inside gpu.Main.
//
// The package also builds without cgo, and Run then returns an error.
package viewer

import (
	"cmp"
	"context"

	"github.com/glint/glint/internal/scenefile"
	"github.com/glint/glint/internal/source"
)

// Options says what to show. The zero value of every field is its default.
type Options struct {
	// Input is a model, a scene file or builtin:NAME. Empty is the demo scene.
	Input string
	// Open opens Input, or a file that is dropped on the window, and is called again for each reload. The viewer
	// closes the source. Open should return it with an error too, so that the files it looked for are watched.
	// Nil opens the input as it is.
	Open func(ctx context.Context, input string) (*source.Source, *scenefile.Document, error)
	// Threads is the number of goroutines that draw the CPU's picture. Zero is one for each core.
	Threads int
	// Log, if set, is given warnings, errors that the viewer survives and the names of saved files, line by line.
	Log func(string)
}

// Run opens the window, and returns nil when the user closes it, or ctx.Err() when ctx is cancelled. It returns an
// error if there is no display or no OpenGL 3.3, or if Input cannot be loaded or drawn. Once there is a picture,
// errors show in the window.
//
// The window system has one thread, so a second Run waits for the first to return.
func Run(ctx context.Context, o Options) error {
	o.Input = cmp.Or(o.Input, scenefile.Builtin+"demo")
	if o.Open == nil {
		o.Open = open
	}
	if o.Log == nil {
		o.Log = func(string) {}
	}
	return run(ctx, o)
}

func open(ctx context.Context, input string) (*source.Source, *scenefile.Document, error) {
	src, err := source.OS(ctx, "")
	if err != nil {
		return nil, nil, err
	}
	doc, err := scenefile.Open(src, input)
	return src, doc, err
}
