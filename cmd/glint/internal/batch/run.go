package batch

import (
	"context"
	"io"
	"os"
	"runtime"
	"sync"

	"github.com/glint/glint/internal/file/atomicfile"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/verify/compare"
	"github.com/glint/glint/render"
)

// Status is how one input ended.
type Status string

// The values of Status.
const (
	Done    Status = "ok"
	Skipped Status = "skipped" // its files were all there, or it was optional and could not be drawn
	Differs Status = "differs" // from its reference
	Failed  Status = "error"
)

// Result is what became of one input. It is also its line of JSON.
type Result struct {
	Input  string `json:"input"`
	Status Status `json:"status"`
	// Outputs lists the input's files, unless it failed.
	Outputs      []string `json:"outputs,omitempty"`
	Backend      string   `json:"backend,omitempty"`
	Triangles    int      `json:"triangles,omitempty"`
	Milliseconds float64  `json:"ms,omitempty"`
	Checks       []Check  `json:"references,omitempty"`
	Warnings     []string `json:"warnings,omitempty"`
	Error        string   `json:"error,omitempty"`
	// Notes are those of the last frame.
	Notes []string `json:"-"`
	// Unread says that the input could not be loaded.
	Unread bool `json:"-"`
}

// Check is one picture beside its reference.
type Check struct {
	Reference string `json:"reference"`
	compare.Verdict
}

// Tools is what a run works with.
type Tools struct {
	// Load is called from several goroutines at once.
	Load func(ctx context.Context, input string) (*sceneflags.Loaded, error)
	// Renderer waits for the one renderer. Its error ends the run.
	Renderer func() (render.Renderer, error)
	Stdout   io.Writer
	// Drawing is told how much of the input that is being drawn is done.
	Drawing func(done, total int)
	// Report is given each result, in the order of the inputs.
	Report func(Result)
}

// An input is worked on for each core, and two more, but no more than fewInFlight if their files take over
// bytesInFlight together.
const fewInFlight, bytesInFlight = 4, 128 << 20

type run struct {
	*Plan
	Tools
	abort context.CancelCauseFunc
	// drawing is held for all frames of an input, since a renderer keeps only the last scene's meshes.
	drawing sync.Mutex
	// spare holds finished frames, whose memory is used again.
	spare chan *render.Frame
}

// Run renders the plan. A bad input is reported and the rest go on; the error is what stopped them all. No
// file is being written when it returns.
func (p *Plan) Run(ctx context.Context, t Tools) error {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	r := &run{Plan: p, Tools: t, abort: abort, spare: make(chan *render.Frame, runtime.GOMAXPROCS(0)+3)}
	if p.spec.SkipExisting {
		var paths []string
		for _, in := range p.Inputs {
			paths = append(paths, p.expand(in, p.templates()...)...)
		}
		if err := atomicfile.Sweep(paths...); err != nil {
			return err
		}
	}

	// While one input is drawn, the ones before it are encoded and the next are loaded.
	pending := make(chan chan Result, runtime.GOMAXPROCS(0))
	go func() {
		defer close(pending)
		type work struct {
			bytes int64
			done  chan struct{}
		}
		var working []work
		var bytes int64
		for _, in := range p.Inputs {
			if ctx.Err() != nil {
				return
			}
			next, result := work{done: make(chan struct{})}, make(chan Result, 1)
			if info, err := os.Stat(in.Path); err == nil {
				next.bytes = info.Size()
			}
			for bytes += next.bytes; len(working) >= fewInFlight && bytes > bytesInFlight; working = working[1:] {
				<-working[0].done
				bytes -= working[0].bytes
			}
			working = append(working, next)
			pending <- result
			go func() { result <- r.do(ctx, in); close(next.done) }()
		}
	}()
	for next := range pending {
		// Once the run is stopped, failures are its doing and not the file's.
		if result := <-next; result.Status != Failed || ctx.Err() == nil {
			t.Report(result)
		}
	}
	return context.Cause(ctx)
}

func (r *run) takeFrame() *render.Frame {
	select {
	case frame := <-r.spare:
		return frame
	default:
		return nil
	}
}

func (r *run) returnFrame(frame *render.Frame) {
	select {
	case r.spare <- frame:
	default:
	}
}
