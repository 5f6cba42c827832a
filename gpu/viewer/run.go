//go:build cgo

package viewer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/internal/mainthread"
	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/hud"
	"github.com/glint/glint/gpu/viewer/internal/painter"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/gpu/viewer/internal/screen"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
)

// app is one open window. Its methods run on the window system's thread.
type app struct {
	window *window
	state  *control.State
	loader content.Source
	// input is what the window was opened on.
	input   string
	program program

	painter *painter.Painter
	// prepared holds the loader's work on the newest content, until the painter inherits it.
	prepared *plan.Planner
	screen   *screen.Screen
	overlay  hud.Overlay
	// painted is what the window shows.
	painted screen.Frame
	cpu     render.Renderer
	worker  *reference.Worker
	// onCPU says that cpuref has drawn the last frame in place of the driver, in the time cpuTook.
	race    race
	onCPU   bool
	cpuTook time.Duration
	// pair is the CPU's picture that is on show, with the GPU's of the same view.
	pair *reference.Pair

	// events holds the input that has yet to be handled.
	events   []func()
	messages messages
	// saves holds a channel for each file that is being written.
	saves []chan saved

	// took is the time of the last frame, and ticked is when the shaders' clock last moved.
	took   time.Duration
	ticked time.Time
	meter  meter
	// loaded says that the first load has ended.
	loaded bool
	// dirty says that the window needs painting, though the view may be the same.
	dirty bool
	// exposed says that the window system has lost what was painted.
	exposed bool
	// waiting is true while the viewer sleeps, awaiting while it waits for the painter, and resizing while it draws from
	// within an event.
	waiting, awaiting, resizing bool
	// woken says that a wake may have been used up by waiting for the painter.
	woken bool
}

// turn is held by the viewer that is open.
var turn = make(chan struct{}, 1)

func run(ctx context.Context, o Options, open scenefile.Opener) error {
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	return mainthread.Call(func() error {
		a, err := start(ctx, o, open)
		if err != nil {
			return err
		}
		defer a.close()
		defer context.AfterFunc(ctx, glcontext.Wake)()
		for {
			if err := a.update(ctx); err != nil || a.window.ShouldClose() {
				return err
			}
			a.wait()
		}
	})
}

// start makes a hidden window and begins to load.
func start(ctx context.Context, o Options, open scenefile.Opener) (_ *app, err error) {
	a := &app{state: control.New(), input: o.Input, messages: messages{say: o.Log}}
	if a.window, err = newWindow(o.Input, o.Title); err != nil {
		return nil, err
	}
	if a.painter, err = painter.New(a.window.Window, a.await); err != nil {
		a.window.close()
		return nil, fmt.Errorf("cannot draw in the window: %w", err)
	}
	if a.screen, err = screen.New(); err != nil {
		a.painter.Close()
		a.window.close()
		return nil, err
	}
	a.painted = screen.Frame{Left: &a.screen.Drawn, Right: &a.screen.Right}
	a.cpu = cpuref.New(cpuref.Options{Threads: o.Threads})
	a.worker = reference.NewWorker(a.cpu, glcontext.Wake)
	if a.painter.Software() && !o.AlwaysOpenGL {
		a.race.cpu = cpuref.New(cpuref.Options{Threads: o.Threads})
	}
	if o.Scene == nil {
		a.loader = content.NewLoader(ctx, o.Input, open, glcontext.Wake)
	} else {
		a.program.start(o)
		a.loader = a.program.Live
		a.window.resize(o.Render.Width, o.Render.Height)
	}
	a.listen(ctx)
	return a, nil
}

// close lets files that are being saved finish.
func (a *app) close() {
	a.window.Hide()
	a.loader.Close()
	a.worker.Drop()
	a.collectSaves(true)
	_ = a.cpu.Close() // it holds only memory, and waits for a frame that still reads the scene
	a.screen.Close()
	a.painter.Close()
	a.window.close()
}

// update does all the work that is due, and paints the window if it should look different. An error ends the
// viewer.
func (a *app) update(ctx context.Context) error {
	for len(a.events) > 0 && ctx.Err() == nil {
		handle := a.events[0]
		a.events = a.events[1:]
		handle()
	}
	if err := ctx.Err(); err != nil || a.window.ShouldClose() {
		return err
	}
	if glcontext.Lost() {
		return errors.New("the driver has reset the GPU, perhaps because a shader ran too long, and the window is lost")
	}
	if err := a.receive(); err != nil {
		return err
	}
	if !a.window.measure(a.state) {
		a.ticked, a.meter = time.Time{}, meter{}
		a.worker.Poll()
		return nil
	}
	a.pollPair()
	a.tick()
	if a.quiet() && !a.loader.Busy() {
		a.state.Apply()
	}
	if a.program.Live != nil && a.quiet() {
		if err := a.runProgram(ctx); err != nil || a.window.ShouldClose() {
			return err
		}
	}
	a.dirty = a.state.Settle(time.Now()) || a.dirty
	if a.state.Stale() {
		a.draw(ctx)
		if err := ctx.Err(); err != nil {
			return err
		}
		if c := a.state.Content(); c != nil {
			a.window.name(c.Input)
		} else if c := a.state.Offered(); c != nil && !c.AwaitsSave() {
			return errors.Join(a.state.Errors()...)
		}
		a.pollPair()
	}
	if a.state.Notice != "" {
		a.messages.notify(a.state.Notice)
		a.state.Notice = ""
	}
	if took := a.painter.Took(); took != a.took {
		a.took = took
		a.dirty = a.dirty || !a.state.Bare && !a.state.Animating()
	}
	progress := a.loader.Progress()
	if (a.messages.changed(progress) || a.dirty) && (a.state.Content() != nil || a.state.Offered() != nil || a.loader.Err() != nil || progress != "") {
		a.paint()
	}
	return nil
}

// receive takes what other goroutines have finished.
func (a *app) receive() error {
	a.collectSaves(false)
	l := a.loader.Poll()
	switch {
	case l == nil:
		return nil
	case l.Err == nil:
		if a.state.Content() == nil {
			o := l.Content.Settings
			a.window.resize(o.Width*reference.Cell(o.Dither), o.Height*reference.Cell(o.Dither))
		}
		a.prepared = l.Prepared
		a.state.Offer(l.Content)
		a.messages.restart()
		a.messages.warn(l.Content.Warnings...)
		if l.WatchErr != nil {
			a.messages.warn("saved files will not reload by themselves, so press F5: " + l.WatchErr.Error())
		}
	case a.state.Content() == nil && !a.loaded && !l.AwaitsSave(a.input):
		return l.Err
	case l.Dropped:
		a.messages.fail(l.Err)
	}
	a.dirty, a.loaded = true, true
	return nil
}

// quiet reports whether no other goroutine draws the scene.
func (a *app) quiet() bool { return !a.worker.Busy() && len(a.saves) == 0 }

func (a *app) pollPair() {
	if pair := a.worker.Poll(); pair != a.pair {
		a.pair, a.dirty = pair, true
	}
}

// tick moves the shaders' clock once for each refresh of the screen. While the CPU is drawing it waits, so that a
// slow picture is not stale before it is done, and the CPU misses no frame of a canvas with feedback.
func (a *app) tick() {
	now := time.Now()
	if a.state.Paused || !a.state.Animating() {
		a.meter = meter{}
	}
	switch {
	case !a.state.Animating():
		a.ticked = time.Time{}
	case a.ticked.IsZero():
		a.ticked = now
	case a.quiet() && (a.state.Moved() || now.Sub(a.ticked) >= a.window.period):
		a.state.Advance(now.Sub(a.ticked))
		a.meter.count(now)
		a.ticked = now
	}
}

// wait sleeps until there is an event or something is due. Other goroutines wake it with an empty event.
func (a *app) wait() {
	const never = time.Duration(math.MaxInt64)
	due := never
	if a.window.drawable {
		if expiry, ok := a.messages.nextExpiry(); ok {
			due = time.Until(expiry)
		}
		if at, pending := a.state.SettlesAt(); pending {
			due = min(due, time.Until(at))
		}
		if a.state.Stale() { // the frame after a click differs from that of the click
			due = 0
		}
		if a.loader.Busy() {
			due = min(due, content.Patience)
		}
		if a.state.Animating() && a.quiet() {
			due = min(due, time.Until(a.ticked.Add(a.window.period)))
		}
	}
	for mainthread.Yield() { // another renderer may be opening its context
		a.woken = true
	}
	if a.woken || len(a.events) > 0 {
		a.woken, due = false, 0
	}
	a.waiting = true
	defer func() { a.waiting = false }()
	switch {
	case due == never:
		glfw.WaitEvents()
	case due > 0:
		glfw.WaitEventsTimeout(due.Seconds())
	default:
		glfw.PollEvents()
	}
}
