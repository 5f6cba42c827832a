//go:build cgo

package painter

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/internal/pipeline"
	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// rest is how long after a frame its time is read, if no other frame follows.
const rest = 50 * time.Millisecond

// Painter is called on the window's thread, with the window's context current.
type Painter struct {
	hidden *glfw.Window
	wait   func(done <-chan struct{})
	jobs   chan func()
	ended  chan struct{}
	// taken is a fence behind the window's last use of a picture, or zero.
	taken uintptr
	took  atomic.Int64
	// habits is nil until they have been measured.
	habits *habit.Habits

	// These belong to the painter's thread.
	pipeline *pipeline.Pipeline
	// pending is the timing that has yet to be read, or nil.
	pending *pipeline.Timing
}

// New returns a painter whose pictures the window's context can read. Its methods call wait, which must return only
// once done is closed. The window's thread is woken when it is, and when Took changes.
func New(window *glfw.Window, wait func(done <-chan struct{})) (*Painter, error) {
	hidden, err := glcontext.NewHidden(window)
	if err != nil {
		return nil, err
	}
	p := &Painter{hidden: hidden, wait: wait, jobs: make(chan func(), 1), ended: make(chan struct{})}
	opened := make(chan error)
	go p.serve(opened)
	if err := <-opened; err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func (p *Painter) serve(opened chan<- error) {
	defer close(p.ended)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer glcontext.Detach()
	err := glcontext.MakeCurrent(p.hidden)
	if err == nil {
		p.pipeline, err = pipeline.New()
	}
	if opened <- err; err != nil {
		return
	}
	defer func() { p.pipeline.Close() }()
	defer func() { p.pending.Release() }()
	for {
		var rested <-chan time.Time
		if p.pending != nil {
			rested = time.After(rest)
		}
		select {
		case job, open := <-p.jobs:
			if !open {
				return
			}
			job()
		case <-rested:
			p.readTiming(nil)
			glcontext.Wake()
		}
	}
}

// Do runs a function in the painter's context.
func (p *Painter) Do(job func()) {
	taken, done := p.taken, make(chan struct{})
	p.taken = 0
	p.jobs <- func() {
		follow(taken)
		job()
		close(done)
		glcontext.Wake()
	}
	p.wait(done)
}

// follow makes the GPU, and not the caller, wait for a fence, and deletes that.
func follow(fence uintptr) {
	if fence != 0 {
		gl.WaitSync(fence, 0, gl.TIMEOUT_IGNORED)
		gl.DeleteSync(fence)
	}
}

// Job is a picture to draw.
type Job struct {
	Scene   *scene.Scene
	Options render.Options
	Samples int
	// Dither is applied if OpenGL can do it.
	Dither dither.Options
	// Prepared, if set, holds work that need not be done again.
	Prepared *plan.Planner
	// Apart asks for a new pipeline, which takes over only if it draws. Feedback lives in the old one, and other
	// content would wipe it even by failing.
	Apart bool
}

// Draw gives a picture to take, which must copy it. Neither waits for the GPU to finish it, only the one before it.
func (p *Painter) Draw(ctx context.Context, job Job, take func(pipeline.Picture)) (err error) {
	var picture pipeline.Picture
	var drawn uintptr
	p.Do(func() {
		if picture, err = p.try(ctx, job); err == nil {
			drawn = pipeline.NewFence()
			p.readTiming(picture.Timing) // this also keeps frames from queueing up behind the mouse
		}
	})
	if err != nil {
		return err
	}
	follow(drawn)
	take(picture)
	p.taken = pipeline.NewFence()
	return nil
}

// readTiming waits for the pending frame, if there is one, and puts the next in its place.
func (p *Painter) readTiming(next *pipeline.Timing) {
	if p.pending != nil {
		p.took.Store(int64(p.pending.Read()))
		p.pending.Release()
	}
	p.pending = next
}

func (p *Painter) try(ctx context.Context, job Job) (picture pipeline.Picture, err error) {
	if !job.Apart {
		return draw(ctx, p.pipeline, job)
	}
	spare, err := pipeline.New()
	if err != nil {
		return picture, err
	}
	if picture, err = draw(ctx, spare, job); err == nil {
		p.pipeline, spare = spare, p.pipeline
	}
	spare.Close()
	return picture, err
}

func draw(ctx context.Context, p *pipeline.Pipeline, job Job) (pipeline.Picture, error) {
	if job.Prepared != nil {
		p.Inherit(job.Prepared)
	}
	picture, err := p.Draw(ctx, job.Scene, job.Options, job.Samples)
	if m := job.Dither.Method; err != nil || m != dither.Ordered && m != dither.Halftone {
		return picture, err
	}
	dithered, err := p.Dither(picture, job.Dither)
	if err != nil {
		picture.Timing.Release()
	}
	return dithered, err
}

// Render draws a frame and reads it back.
func (p *Painter) Render(ctx context.Context, s *scene.Scene, o render.Options) (frame *render.Frame, err error) {
	p.Do(func() { frame, err = p.pipeline.Render(ctx, s, o) })
	return frame, err
}

// Habits returns the driver's. The first call measures them, in a pipeline of its own so that no feedback is lost. If
// that fails they are the software back end's, and the pictures show what is wrong.
func (p *Painter) Habits(ctx context.Context) *habit.Habits {
	if p.habits == nil {
		h := habit.Default
		p.Do(func() {
			if spare, err := pipeline.New(); err == nil {
				h, _ = habit.Measure(ctx, spare, cpuref.New(cpuref.Options{Threads: 1}))
				spare.Close()
			}
		})
		p.habits = &h
	}
	return p.habits
}

// Software reports whether the driver draws on the CPU.
func (p *Painter) Software() bool { return glcontext.IsSoftware(p.pipeline.Limits.Renderer) }

// Took returns the GPU's own time for the last frame that it is known to have finished.
func (p *Painter) Took() time.Duration { return time.Duration(p.took.Load()) }

// Close deletes the context.
func (p *Painter) Close() {
	follow(p.taken)
	close(p.jobs)
	<-p.ended
	p.hidden.Destroy()
}
