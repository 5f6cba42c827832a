package content

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/glint/glint/gpu/viewer/internal/watch"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/plan"
)

// Patience is how long a load goes on before it shows progress, and then how often that is worth showing anew.
const Patience = 200 * time.Millisecond

// Loader loads an input in the background, and again whenever its files change. One goroutine calls it.
type Loader struct {
	ctx  context.Context
	open scenefile.Opener
	wake func()
	// watcher is nil if the system has refused one, for the reason in watchErr.
	watcher  *watch.Watcher
	watchErr error

	input string
	// latest is the last good load. changed lists the files saved since, and all says that any may have been.
	latest  *Content
	changed []string
	all     bool
	// due says that a load must start, as soon as none is running.
	due bool
	err error

	running *load
}

// Outcome is a finished load.
type Outcome struct {
	Content *Content
	Err     error
	// Prepared holds the normals, mip levels and environments of the content, for the window to inherit.
	Prepared *plan.Planner
	// Dropped says that the load was for Open.
	Dropped bool
	// WatchErr is why some files are not watched.
	WatchErr error

	files []string
}

type load struct {
	input       string
	dropped     bool
	started     time.Time
	cancel      context.CancelFunc
	done, total atomic.Int64
	outcome     chan Outcome
}

// NewLoader starts to load input. It calls wake, from other goroutines, when Poll has work to do.
func NewLoader(ctx context.Context, input string, open scenefile.Opener, wake func()) *Loader {
	l := &Loader{ctx: ctx, open: open, wake: wake, input: input}
	l.watcher, l.watchErr = watch.New(wake)
	l.start(Request{Input: input}, false)
	return l
}

// Open starts to load another input. If that fails, the loader stays with the one it has.
func (l *Loader) Open(input string) {
	l.due = l.due || l.running != nil && !l.running.dropped
	l.start(Request{Input: input}, true)
}

// Reload loads all of the input again.
func (l *Loader) Reload() { l.all, l.due = true, true }

func (l *Loader) start(r Request, dropped bool) {
	if l.running != nil {
		l.running.cancel()
	}
	ctx, cancel := context.WithCancel(l.ctx)
	ld := &load{input: r.Input, dropped: dropped, started: time.Now(), cancel: cancel, outcome: make(chan Outcome, 1)}
	l.running, r.Open = ld, l.open
	r.Progress = func(done, total int64) {
		ld.done.Store(done)
		ld.total.Store(total)
	}
	go func() {
		c, files, err := Load(ctx, r)
		o := Outcome{Content: c, Err: err, Dropped: dropped, files: files, Prepared: new(plan.Planner)}
		if err == nil && (r.Previous == nil || !onlyShaders(r.Previous.Scene, r.Changed)) {
			_, _ = o.Prepared.Build(c.Scene, c.Settings.Options) // drawing meets the same error, and shows it
		}
		ld.outcome <- o
		l.wake()
	}()
}

// Poll moves the work along, and returns a load that has finished, or nil.
func (l *Loader) Poll() (finished *Outcome) {
	if l.running != nil {
		select {
		case o := <-l.running.outcome:
			l.finish(&o)
			finished = &o
		default:
		}
	}
	if l.watcher != nil {
		if changed := l.watcher.Changed(); len(changed) > 0 {
			l.changed, l.due = slices.Compact(slices.Sorted(slices.Values(append(l.changed, changed...)))), true
		}
	}
	// A reload replaces a reload that is under way, which has read stale files. It waits for any other load.
	if l.due && (l.running == nil || l.latest != nil && !l.running.dropped) {
		r := Request{Input: l.input, Previous: l.latest}
		if !l.all {
			r.Changed = slices.Clone(l.changed)
		}
		l.due = false
		l.start(r, false)
	}
	return finished
}

func (l *Loader) finish(o *Outcome) {
	ld := l.running
	ld.cancel()
	if l.running = nil; o.Err != nil && ld.dropped {
		return
	}
	if l.err = o.Err; o.Err == nil {
		l.input, l.latest = ld.input, o.Content
		if l.due = l.due && !ld.dropped; !l.due {
			l.changed, l.all = nil, false
		}
	} else if l.latest != nil {
		o.files = append(o.files, l.latest.files...) // the load may have stopped short of the file at fault
	}
	if o.WatchErr = l.watchErr; l.watcher != nil {
		o.WatchErr = l.watcher.Watch(o.files, ld.started)
	}
}

// Err returns why the last load of the input failed, or nil.
func (l *Loader) Err() error { return l.err }

// Busy reports whether a load is under way.
func (l *Loader) Busy() bool { return l.running != nil }

// Progress returns a line about a load that is taking long, and otherwise "".
func (l *Loader) Progress() string {
	ld := l.running
	if ld == nil || time.Since(ld.started) < Patience {
		return ""
	}
	text := "loading " + Name(ld.input) + "…"
	if done, total := ld.done.Load(), ld.total.Load(); done < total {
		text += fmt.Sprintf(" %d%%", 100*done/total)
	}
	return text
}

// Close cancels the load and stops watching.
func (l *Loader) Close() {
	if l.running != nil {
		l.running.cancel()
	}
	if l.watcher != nil {
		l.watcher.Close()
	}
}
