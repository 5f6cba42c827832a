package plan

import (
	"image"
	"slices"
	"sync"

	"github.com/glint/glint/render"
)

// WantsData reports whether the frame has a depth, normal or id pass.
func (p *Plan) WantsData() bool {
	return p.Options.Wants(render.PassDepth) || p.Options.Wants(render.PassNormal) || p.Options.Wants(render.PassID)
}

// NewFrame returns a frame with room for the passes that the options ask for. Its values are arbitrary.
func (p *Plan) NewFrame() *render.Frame {
	o, f := &p.Options, p.Options.Into
	if f == nil {
		f = new(render.Frame)
	}
	n := o.Width * o.Height
	picture := f.Color
	switch bounds := image.Rect(0, 0, o.Width, o.Height); {
	case !o.Wants(render.PassColor):
		picture = nil
	case picture == nil || picture.Rect != bounds || picture.Stride != 4*o.Width:
		picture = image.NewNRGBA(bounds)
	}
	*f = render.Frame{
		Width: o.Width, Height: o.Height, Color: picture,
		Float:  resize(f.Float, n, o.Float && picture != nil),
		Depth:  resize(f.Depth, n, o.Wants(render.PassDepth)),
		Normal: resize(f.Normal, n, o.Wants(render.PassNormal)),
		ID:     resize(f.ID, n, o.Wants(render.PassID)),
	}
	if len(o.Outputs) > 0 && p.list != nil {
		f.Outputs = map[string]render.Output{}
	}
	return f
}

func resize[T any](s []T, n int, wanted bool) []T {
	if !wanted {
		return nil
	}
	return slices.Grow(s[:0], n)[:n]
}

// Progress counts finished pixels for Options.Progress.
type Progress struct {
	mu          sync.Mutex
	report      func(done, total int)
	done, total int
}

// NewProgress returns the counter for a frame, or nil if nobody listens. Colour and data count separately.
func (p *Plan) NewProgress() *Progress {
	if p.Options.Progress == nil {
		return nil
	}
	total := p.Options.Width * p.Options.Height
	if p.WantsData() && p.Options.Wants(render.PassColor) {
		total *= 2
	}
	return &Progress{report: p.Options.Progress, total: total}
}

// Add reports more finished pixels. Any goroutine may call it.
func (p *Progress) Add(pixels int) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done = min(p.done+pixels, p.total) // regions may overlap
	p.report(p.done, p.total)
}
