//go:build cgo

package viewer

import (
	"context"
	"errors"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// program is the side of a window that shows a program's scene. Its zero value, for a file, only collects input.
type program struct {
	*content.Live
	Tick
	update func(*Tick) error
	// frame is the one that Update has last been called for.
	frame int
}

func (p *program) start(o Options) {
	p.Live = content.NewLive(o.Input, o.Render, o.Update != nil, glcontext.Wake)
	p.scene, p.update, p.frame, p.View.Camera = o.Scene, o.Update, -1, o.Scene.Camera
}

var programKeys = map[glfw.Key]Key{
	glfw.KeySpace: KeySpace, glfw.KeyEnter: KeyEnter, glfw.KeyKPEnter: KeyEnter, glfw.KeyEscape: KeyEscape, glfw.KeyTab: KeyTab,
	glfw.KeyBackspace: KeyBackspace, glfw.KeyLeft: KeyLeft, glfw.KeyRight: KeyRight, glfw.KeyUp: KeyUp, glfw.KeyDown: KeyDown,
	glfw.KeyLeftShift: KeyShift, glfw.KeyRightShift: KeyShift, glfw.KeyLeftControl: KeyControl, glfw.KeyRightControl: KeyControl,
	glfw.KeyLeftAlt: KeyAlt, glfw.KeyRightAlt: KeyAlt,
}

func (p *program) key(k glfw.Key, action glfw.Action) {
	key, known := programKeys[k]
	switch {
	case k >= glfw.KeyA && k <= glfw.KeyZ:
		key, known = KeyA+Key(k-glfw.KeyA), true
	case k >= glfw.Key0 && k <= glfw.Key9:
		key, known = Key0+Key(k-glfw.Key0), true
	}
	if known && action != glfw.Repeat {
		p.press(key, action == glfw.Press)
	}
}

func (p *program) press(k Key, down bool) { p.down[k], p.pressed[k] = down, p.pressed[k] || down }

// runProgram lets the program change its scene for a new frame, and takes in saved shaders. No other goroutine may be
// reading the scene.
func (a *app) runProgram(ctx context.Context) error {
	p, s := &a.program, a.state
	failure := p.Failure
	if undo := p.ReadSaved(ctx); undo != nil {
		if s.Content() != nil && len(s.Errors()) == 0 {
			if p.Failure = a.drawOpenGL(ctx, s.View()); p.Failure != nil {
				undo()
			}
		}
		p.Sync(p.scene)
		a.dirty = true
	}
	a.dirty = a.dirty || !errors.Is(p.Failure, failure)
	if p.frame != s.Frame() {
		if err := a.callUpdate(); err != nil {
			return err
		}
		p.Sync(p.scene)
	}
	return a.receive()
}

func (a *app) callUpdate() error {
	p, s := &a.program, a.state
	if p.frame = s.Frame(); p.update == nil {
		return nil
	}
	p.Time, p.Delta = s.Times()
	p.Frame, p.Width, p.Height = p.frame, s.Size.X, s.Size.Y
	p.Mouse = geom.V2(float32(s.Cursor().X)+0.5, float32(s.Cursor().Y)+0.5)
	if s.Content() != nil {
		v := s.View()
		p.scene.Camera, p.Width, p.Height = v.Scene.Camera, v.Settings.Width, v.Settings.Height
		p.Mouse = p.Mouse.Scale(1 / float32(reference.Cell(v.Settings.Dither)))
	}
	shown, hidden := p.scene.Camera, p.HideOverlay
	err := p.update(&p.Tick)
	p.pressed, p.Wheel, p.Clicked = [keyCount]bool{}, 0, false

	if p.scene.Camera != shown {
		p.View.Camera = p.scene.Camera
		s.LetGo()
	}
	// A camera that went on framing would follow whatever moves, so it is placed once.
	if c := p.View.Camera; c.Eye == c.Target && len(p.scene.Objects) > 0 {
		aspect := float32(p.Width) / float32(p.Height)
		p.View.Camera = (&scene.Scene{Objects: p.scene.Objects, Camera: c, Up: p.scene.Up}).PlacedCamera(aspect)
		p.View.Camera.Aspect = aspect
	}
	if s.OwnCamera = p.OwnCamera; p.HideOverlay != hidden {
		s.Bare = p.HideOverlay
	}
	if p.closed {
		a.window.SetShouldClose(true)
	}
	return err
}
