package content

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/glint/glint/gpu/viewer/internal/watch"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/file/shaderfile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Source is where the window gets its content: a Loader, or Live.
type Source interface {
	Poll() *Outcome
	Open(input string)
	Reload()
	Err() error
	Busy() bool
	Progress() string
	Close()
}

// Live is the source for a program's scene. It watches the files of those shaders that were read from disk.
type Live struct {
	// View is the viewer's copy of the scene. It shares all but the struct itself, and so has a camera of its own.
	View scene.Scene
	// Failure is why the shaders that were saved last are not in use.
	Failure error

	next     Content
	moves    bool
	watcher  *watch.Watcher
	watchErr error
	// latest has been surveyed for these stages and outputs.
	latest  *Content
	stages  []*scene.GLSL
	outputs []string
	// due says that Poll has new content, and all that every file is to be read again.
	due, all bool
}

// NewLive returns a source with no content until the first Sync. moves says that the program changes the scene.
func NewLive(name string, o render.Options, moves bool, wake func()) *Live {
	l := &Live{moves: moves}
	o.Passes, o.Outputs, o.Into = nil, nil, nil // the window returns no frame
	l.next = Content{
		Input: name, Doc: &scenefile.Document{}, Scene: &l.View, Settings: settings.Settings{Options: o}, Animation: &scenefile.Animation{}, Live: true,
	}
	l.watcher, l.watchErr = watch.New(wake)
	return l
}

// Sync takes over the program's scene, but for its camera.
func (l *Live) Sync(s *scene.Scene) {
	camera := l.View.Camera
	l.View = *s
	l.View.Camera = camera
	var outputs []string
	if len(s.Passes) > 0 {
		outputs = plan.Outputs(s, false)
	}
	if now := stages(s); l.latest == nil || !slices.Equal(now, l.stages) || !slices.Equal(outputs, l.outputs) {
		l.stages, l.outputs, l.due = now, outputs, true
	} else {
		l.latest.Triangles = s.Triangles()
	}
}

// Poll returns new content if the scene's shaders or passes are others than they were, and otherwise nil.
func (l *Live) Poll() *Outcome {
	if !l.due {
		return nil
	}
	c := new(l.next)
	l.due, l.latest, c.Triangles = false, c, c.Scene.Triangles()
	if c.survey(); l.moves {
		c.Reads |= Clock
	}
	for _, stage := range l.stages {
		if isFile(stage.Name) {
			c.files = append(c.files, stage.Name)
			for include := range stage.Includes {
				c.files = append(c.files, filepath.Join(filepath.Dir(stage.Name), include))
			}
		}
	}
	o := &Outcome{Content: c}
	if l.watcher != nil {
		o.WatchErr = l.watcher.Watch(c.files, time.Now().Add(time.Second))
	} else if c.files != nil {
		o.WatchErr = l.watchErr
	}
	return o
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// ReadSaved puts the stages whose files have been saved into the program's scene. It returns nil if there are none, and
// otherwise the function that puts the old ones back.
func (l *Live) ReadSaved(ctx context.Context) (undo func()) {
	var changed []string
	if l.watcher != nil {
		changed = l.watcher.Changed()
	}
	if l.all && l.latest != nil {
		changed, l.all = l.latest.files, false
	}
	if len(changed) == 0 {
		return nil
	}
	src, err := source.OS(ctx, "")
	if l.Failure = err; err != nil {
		return nil
	}
	defer func() { _ = src.Close() }() // nothing was written
	fresh, err := readAgain(src, l.stages, changed)
	if l.Failure = err; err != nil {
		return nil
	}
	old := map[*scene.GLSL]*scene.GLSL{}
	for stage, read := range fresh {
		old[read] = stage
	}
	replace := func(by map[*scene.GLSL]*scene.GLSL) {
		for _, slot := range stageSlots(&l.View) {
			*slot = cmp.Or(by[*slot], *slot)
		}
	}
	replace(fresh)
	return func() { replace(old) }
}

// Open does nothing, as a program's window shows no other file.
func (l *Live) Open(string) {}

// Reload makes ReadSaved read every stage again.
func (l *Live) Reload() { l.all = true }

// Err returns Failure.
func (l *Live) Err() error { return l.Failure }

// Busy is false, as nothing is done in the background.
func (l *Live) Busy() bool { return false }

// Progress is empty, likewise.
func (l *Live) Progress() string { return "" }

// Close stops watching.
func (l *Live) Close() {
	if l.watcher != nil {
		l.watcher.Close()
	}
}

// AwaitsSave reports whether saving a shader may put right what keeps the content from being drawn.
func (c *Content) AwaitsSave() bool {
	return slices.ContainsFunc(stages(c.Scene), func(stage *scene.GLSL) bool { return isFile(stage.Name) })
}

// AwaitsSave reports the same of a load of some input that has failed.
func (o *Outcome) AwaitsSave(input string) bool {
	_, inShader := errors.AsType[*token.Error](o.Err)
	return inShader || shaderfile.NamesFragment(input) && isFile(input)
}
