//go:build cgo

package pipeline

import (
	"cmp"
	"context"
	"fmt"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// drawn returns the texture that a pass of a canvas draws. A new one holds zeros.
func (p *Pipeline) drawn(src *plan.Texture) (*texture, error) {
	return p.textures.Get(textureKey{image: src}, func() (*texture, error) {
		l := &src.Levels[0]
		if max(l.Width, l.Height) > p.Limits.FramebufferSize {
			return nil, failed(fmt.Errorf("a pass of %dx%d is over the driver's limit of %d a side: use the cpu back end", l.Width, l.Height, p.Limits.FramebufferSize))
		}
		t := newTarget(targetKey{format: gl.RGBA32F, width: l.Width, height: l.Height})
		if err := p.drawInto(attachments{color: t}); err != nil {
			t.release()
			return nil, err
		}
		clearColor(geom.Vec4{})
		return t, nil
	})
}

// drawPasses draws the textures that a canvas reads.
func (p *Pipeline) drawPasses(ctx context.Context) error {
	// Making a texture binds its framebuffer, so all are made first. That also keeps the last frame's.
	for _, pass := range p.plan.Passes {
		for _, t := range [2]*plan.Texture{pass.Target, pass.Spare} {
			if t == nil {
				continue
			}
			if _, err := p.drawn(t); err != nil {
				return err
			}
		}
	}
	for _, one := range p.plan.Passes {
		target, err := p.drawn(one.Target)
		if err == nil {
			err = p.drawInto(attachments{color: target})
		}
		if err != nil {
			return err
		}
		clearColor(geom.Vec4{})
		if err := p.draw(ctx, []plan.Batch{one.Draw.All()}, p.newPass(glsl.Surface, glsl.Linear, p.plan.Whole())); err != nil {
			return err
		}
	}
	return nil
}

// drawBefore draws the passes that come before the objects, if there are any.
func (p *Pipeline) drawBefore(ctx context.Context) error {
	objects := p.plan
	if objects.Around == nil {
		return nil
	}
	p.plan = &objects.Around.Before
	defer func() { p.plan = objects }()
	return p.drawPasses(ctx)
}

// startAfter goes on from the frame of the objects to the plan that reads it.
func (p *Pipeline) startAfter(ctx context.Context, objects *Flight) error {
	if err := p.receive(ctx, objects); err != nil {
		return err
	}
	p.plan.Around.Fill(objects.frame)
	p.plan = p.plan.Around.After
	resetState()
	return p.drawPasses(ctx)
}

// drawAfter replaces the picture of the objects with what the passes after them make of it.
func (p *Pipeline) drawAfter(ctx context.Context, objects *Flight) error {
	around := p.plan.Around
	if err := p.startAfter(ctx, objects); err != nil {
		return err
	}
	after := &Flight{awaited: true}
	err := cmp.Or(p.readFrame(ctx, after), p.receive(ctx, after))
	if err == nil {
		around.Finish(objects.frame, after.frame)
	}
	return err
}
