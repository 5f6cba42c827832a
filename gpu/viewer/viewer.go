// Package viewer shows a model, a scene file or a fragment shader in a window, and reloads it when its files change.
// It also shows a program's own scene, which the program may change before each frame.
//
// It is the command glint view. On macOS, Run must be called inside gpu.Main.
//
// The package also builds without cgo, and Run then returns an error.
package viewer

import (
	"cmp"
	"context"
	"errors"
	"reflect"

	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Options says what to show. The zero value of every field is its default.
type Options struct {
	// Input is a model, a scene file, a fragment shader or builtin:NAME. Empty is the demo scene, unless there is a Scene.
	Input string
	// Scene is shown in place of an input, and Render says how. The size in that is the window's first. While Run lasts,
	// only Update may touch the scene. Its shaders are read again when their files are saved.
	Scene  *scene.Scene
	Render render.Options
	// Update, if set, is called before each frame of Scene, on the window's thread. Its error ends Run.
	Update func(*Tick) error
	// Title is the window's. Empty is the input's name.
	Title string
	// AlwaysOpenGL keeps a machine with no GPU from drawing with cpuref where that is faster than its OpenGL driver.
	AlwaysOpenGL bool
	// Threads is the number of goroutines that draw the CPU's picture. Zero is one for each core.
	Threads int
	// Log, if set, is given warnings, errors that the viewer survives and the names of saved files, line by line.
	Log func(string)
}

// Run opens the window, and returns nil when the user closes it, or ctx.Err() when ctx is cancelled. It returns an
// error if there is no display or no OpenGL 3.3, or if the first picture cannot be loaded or drawn. Later errors
// show in the window, and so do those that saving a shader's file may put right.
//
// The window system has one thread, so a second Run waits for the first to return. Renderers can be opened and
// closed meanwhile.
func Run(ctx context.Context, o Options) error { return runWith(ctx, o, scenefile.OpenPlain) }

func init() {
	scenefile.RunViewer = func(ctx context.Context, o any, open scenefile.Opener) error { return runWith(ctx, o.(Options), open) }
}

func runWith(ctx context.Context, o Options, open scenefile.Opener) error {
	switch {
	case o.Scene != nil && o.Input != "":
		return errors.New("the viewer's options have both an Input and a Scene: give one of them")
	case o.Scene != nil:
		o.Input = cmp.Or(o.Title, "scene")
	case o.Update != nil || !reflect.ValueOf(o.Render).IsZero():
		return errors.New("the viewer's Update and Render are for a Scene: load the input with load.File, and give its scene")
	}
	if err := o.Render.Validate(); err != nil {
		return err
	}
	o.Input = cmp.Or(o.Input, scenefile.Builtin+"demo")
	if o.Log == nil {
		o.Log = func(string) {}
	}
	return run(ctx, o, open)
}
