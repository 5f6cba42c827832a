//go:build cgo

package pipeline

import (
	"github.com/glint/glint/scene"

	"cmp"
	"context"
	"errors"
	"image"
	"math/bits"
	"sort"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/plan"
)

// This file keeps every draw short. Windows resets a GPU that takes two seconds over one, and other systems freeze.

const (
	// pieceWork is the most work between two flushes. A small GPU does it in a few tenths of a second.
	pieceWork = 1 << 35
	// firstLimit is the work that a guarded stage is given, until it turns out to need more.
	firstLimit = 1 << 15
	// rawWork is taken for a stage that only the driver can read.
	rawWork = 1 << 18
)

// loops holds what is known of the guarded stages of the frames that are being drawn.
type loops struct {
	// limit is the work that they are given, or 0 for firstLimit. used says that this frame has any.
	limit int
	used  bool
	query uint32
	// mostRounds is where the driver ends a loop by itself.
	mostRounds int
	// asking says that the query is counting samples, of which the first ends the drawing.
	asking bool
}

func (l *loops) mostWork() int { return max(l.limit, firstLimit) }

func (l *loops) finish(err error) {
	if err != nil || !l.used {
		l.limit = 0
	}
	l.used = false
}

// work returns the most that one run of a stage can do.
func (l *loops) work(s *glsl.Stage) int {
	switch {
	case s.Guarded:
		return l.mostWork()
	case s.Raw != nil:
		return rawWork
	}
	return max(s.Work, 1)
}

// pieces splits what is being drawn into rectangles that the current program fills in time. It is nil if one will do.
func (p *Pipeline) pieces(r run) (list []image.Rectangle) {
	area, stage := cmp.Or(p.clip, p.viewport), p.current.Program.Fragment
	samples := pieceWork / p.loops.work(stage)
	if p.loops.mostWork() < token.MaxWork>>4 {
		// Each piece takes all the primitives again, and many primitives are mostly small.
		samples = max(samples, area.Dx()*area.Dy()/max(1<<21/(r.Count*r.count), 1))
	}
	if area.Dx()*area.Dy() <= samples || p.pass.Ask < 0 || p.pass.Probe.Stage != "" {
		return nil
	}
	width := min(area.Dx(), max(1<<(bits.Len(uint(samples))/2), samples/area.Dy()&^63))
	height := max(samples/width&^1, 2)
	for y := area.Min.Y; y < area.Max.Y; y += height {
		for x := area.Min.X; x < area.Max.X; x += width {
			list = append(list, image.Rect(x, y, x+width, y+height).Intersect(area))
		}
	}
	return list
}

var errAnswered = errors.New("a sample has been drawn")

// pause ends a piece of work.
func (p *Pipeline) pause(ctx context.Context) error {
	p.unflushed = 0
	if !p.loops.asking {
		gl.Flush()
		return nil
	}
	count, err := p.counted(ctx)
	gl.BeginQuery(gl.SAMPLES_PASSED, p.loops.query)
	if err == nil && count > 0 {
		return errAnswered
	}
	return err
}

// counted ends the query, and waits for its count.
func (p *Pipeline) counted(ctx context.Context) (int, error) {
	gl.EndQuery(gl.SAMPLES_PASSED)
	if err := wait(ctx, NewFence()); err != nil {
		return 0, err
	}
	return int(p.ask(p.loops.query, gl.QUERY_RESULT)), nil
}

// guardedProgram returns the program of a batch if it has guarded loops, and else nil.
func (p *Pipeline) guardedProgram(b plan.Batch, ps *pass) (*glsl.Program, error) {
	if b.Draw.Material.Shader == nil {
		return nil, nil
	}
	prog, err := p.program(ps.Variant(b.Draw))
	if err != nil || len(prog.Program.Loops) == 0 {
		return nil, err
	}
	p.loops.used = true
	return prog.Program, nil
}

// drawWhole draws a canvas with guarded loops, and reports whether every sample came out. That spares asking first.
func (p *Pipeline) drawWhole(ctx context.Context, batches []plan.Batch, ps *pass) (bool, error) {
	if into := p.plan.Into; !p.plan.Screen || len(batches) != 1 || into != nil && (into.Blend != scene.BlendOff || into.Depth != nil) {
		return false, nil
	}
	prog, err := p.guardedProgram(batches[0], ps)
	if prog == nil || prog.Vert != nil || prog.Fragment.Discards {
		return false, err
	}
	gl.BeginQuery(gl.SAMPLES_PASSED, p.loops.query)
	err = p.drawSide(ctx, batches, ps)
	count, waitErr := p.counted(ctx)
	area := cmp.Or(p.clip, p.viewport)
	return count == area.Dx()*area.Dy(), cmp.Or(err, waitErr)
}

// vet raises the limit of work until the guarded stages of some batches all finish within it. It waits for the GPU.
func (p *Pipeline) vet(ctx context.Context, batches []plan.Batch, ps *pass) error {
	for i, b := range batches {
		prog, err := p.guardedProgram(b, ps)
		if prog != nil && prog.Vertex.Guarded {
			err = p.vetStage(ctx, prog, batches[i:i+1], *ps, -1)
		}
		if prog != nil && prog.Fragment.Guarded && err == nil {
			err = p.vetStage(ctx, prog, batches[i:i+1], *ps, 1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// vetStage does that for the vertices if sign is -1, and for the fragments if it is 1.
func (p *Pipeline) vetStage(ctx context.Context, prog *glsl.Program, batch []plan.Batch, ps pass, sign int) (err error) {
	ps.painter = true
	gl.ColorMask(false, false, false, false)
	gl.DepthMask(false)
	defer gl.ColorMask(true, true, true, true)
	defer gl.DepthMask(true)
	if sign < 0 {
		defer p.confine(p.confine(image.Rectangle{}))
	}
	reaches := func(verdict int) bool {
		if ps.Ask = sign * verdict; err != nil {
			return false
		}
		gl.BeginQuery(gl.SAMPLES_PASSED, p.loops.query)
		p.loops.asking = true
		if err = p.drawSide(ctx, batch, &ps); err == nil {
			err = p.pause(ctx)
		}
		p.loops.asking = false
		gl.EndQuery(gl.SAMPLES_PASSED)
		answered := errors.Is(err, errAnswered)
		if answered {
			err = nil
		}
		return answered
	}
	for reaches(1) {
		cut := p.loops.mostWork()/(token.MaxWork/token.MaxRounds) >= p.loops.mostRounds && reaches(glsl.CutShort)
		if !cut && p.loops.mostWork() < token.MaxWork {
			p.loops.limit = min(4*p.loops.mostWork(), token.MaxWork)
			continue
		}
		first := map[bool]int{true: glsl.CutShort}[cut] + 1
		at := prog.Loops[sort.Search(len(prog.Loops)-1, func(i int) bool { return !reaches(first + i + 1) })]
		if cut {
			return cmp.Or(err, failed(token.Errorf(at, "this loop does not end within the limit of %d loop rounds, which is the driver's", p.loops.mostRounds)))
		}
		return cmp.Or[error](err, token.Endless(at))
	}
	return err
}
