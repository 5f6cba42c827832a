//go:build cgo

package pipeline

import (
	"cmp"
	"context"
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// drawColor draws a region's colour pass, multisampled if samples is above 1. It returns the RGBA8 picture, and
// the floats if the options ask for them. The picture behind glass has only floats.
func (p *Pipeline) drawColor(ctx context.Context, region plan.Region, samples int) (picture, floats *texture, err error) {
	pl := p.plan
	width, height := region.Samples()
	if !pl.FloatsOnly {
		picture = p.target(targetKey{purpose: forPicture, format: gl.RGBA8, width: region.Width, height: region.Height})
	}
	if pl.Options.Float {
		floats = p.target(targetKey{purpose: forPicture, format: gl.RGBA32F, width: region.Width, height: region.Height})
	}
	ps := p.newPass(glsl.Surface, glsl.Developed, region)
	ps.painter, ps.Driver.Centroid = pl.Options.Visibility == render.VisibilityPainter, samples > 1
	ps.targets[bind.Shadows] = p.shadowTarget(width, height)
	ps.Shadows = ps.targets[bind.Shadows] != nil
	opaque := attachments{depth: p.depthTarget(forOpaque, width, height, samples)}
	switch {
	case samples > 1: // a fixed-point format clamps each sample before the driver averages them
		opaque.color = p.target(targetKey{purpose: forOpaque, format: gl.RGBA16, width: width, height: height, samples: samples})
	case region.AA == 1 && len(pl.Blended) == 0 && !pl.Options.Float: // nothing to average or blend: draw the picture itself
		opaque.color, ps.Output = picture, glsl.Encoded
		return picture, nil, p.drawOpaque(ctx, opaque, ps)
	default:
		opaque.color = p.target(targetKey{purpose: forOpaque, format: gl.RGBA32F, width: width, height: height})
	}

	// Most of a picture is often plain background, which needs no samples.
	wanted := region.Part(pl.Wanted())
	busy := wanted
	if !pl.ShowsEnvironment() && samples == 1 {
		busy = region.Part(pl.Covers(pl.Opaque).Union(pl.Covers(pl.Blended))).Intersect(wanted)
	}
	if busy != wanted {
		if err := p.resolve(wanted, ps, picture, floats); err != nil {
			return nil, nil, err
		}
	}
	if busy.Empty() {
		return picture, floats, nil
	}
	defer p.confine(p.confine(image.Rectangle{Min: busy.Min.Mul(region.AA), Max: busy.Max.Mul(region.AA)}))
	err = p.drawOpaque(ctx, opaque, ps)
	if err == nil && samples > 1 {
		opaque.color, err = p.averageSamples(opaque)
	} else if err == nil && len(pl.Blended) > 0 {
		ps.targets[bind.Layers], err = p.drawLayers(ctx, opaque.depth, *ps)
	}
	if ps.targets[bind.Color] = opaque.color; err != nil {
		return nil, nil, err
	}
	return picture, floats, p.resolve(busy, ps, picture, floats)
}

func (p *Pipeline) drawOpaque(ctx context.Context, into attachments, ps *pass) error {
	if err := p.drawBackground(into, ps); err != nil {
		return err
	}
	return p.drawSurfaces(ctx, p.plan.Opaque, into, ps)
}

// resolve averages the samples of some pixels into pictures, of bytes or of floats, which may be nil. If the pass has
// no samples yet, the pixels get the background.
func (p *Pipeline) resolve(pixels image.Rectangle, ps *pass, pictures ...*texture) error {
	defer p.confine(p.confine(pixels))
	for _, into := range pictures {
		if into == nil {
			continue
		}
		v := glsl.Variant{Kind: glsl.Resolve, Layers: ps.targets[bind.Layers] != nil, Gamma: p.plan.Options.Gamma, Floats: into.format == gl.RGBA32F}
		if ps.targets[bind.Color] != nil {
			v.AA = ps.Region.AA
		}
		if err := cmp.Or(p.drawInto(attachments{color: into}), p.screen(v, ps)); err != nil {
			return err
		}
	}
	return nil
}

func (p *Pipeline) depthTarget(use purpose, width, height, samples int) *texture {
	format := uint32(gl.DEPTH_COMPONENT32F)
	if len(p.plan.Volumes) > 0 {
		format = gl.DEPTH32F_STENCIL8
	}
	return p.target(targetKey{purpose: use, format: format, width: width, height: height, samples: samples})
}

// drawBackground fills a colour target with the environment or the background's colour.
func (p *Pipeline) drawBackground(into attachments, ps *pass) error {
	pl := p.plan
	if err := p.drawInto(into); err != nil {
		return err
	}
	if pl.ShowsEnvironment() {
		gl.Disable(gl.DEPTH_TEST)
		v := glsl.Variant{Kind: glsl.Background, Environment: true, Orthographic: pl.Camera.Projection == scene.ProjectionOrthographic}
		ps.SetOutput(&v)
		return p.screen(v, ps)
	}
	clearColor(bind.ClearColor(&ps.Pass))
	return nil
}

// drawSurfaces draws the nearest of the batches' surfaces at each sample. Shadow volumes need its depth
// before it can be lit, so with them the batches are drawn twice.
func (p *Pipeline) drawSurfaces(ctx context.Context, batches []plan.Batch, into attachments, ps *pass) error {
	if len(p.plan.Volumes) > 0 {
		if err := p.drawVolumes(ctx, batches, into.depth, *ps); err != nil {
			return err
		}
	}
	if err := p.drawInto(into); err != nil {
		return err
	}
	clearDepth(1)
	if ps.Peel {
		gl.BeginQuery(gl.ANY_SAMPLES_PASSED, p.queries[ps.layer])
		defer gl.EndQuery(gl.ANY_SAMPLES_PASSED)
	}
	return p.draw(ctx, batches, ps)
}

// drawLayers peels the blended surfaces from front to back, and returns their blend, colour times alpha.
func (p *Pipeline) drawLayers(ctx context.Context, opaqueDepth *texture, ps pass) (*texture, error) {
	width, height := ps.Region.Samples()
	layer := attachments{
		color: p.target(targetKey{purpose: forLayer, format: gl.RGBA32F, width: width, height: height}),
		depth: p.depthTarget(forLayer, width, height, 1),
	}
	peeled := attachments{
		color: p.target(targetKey{purpose: forPeeled, format: gl.RGBA32F, width: width, height: height}),
		depth: p.target(targetKey{purpose: forPeeled, format: gl.DEPTH_COMPONENT32F, width: width, height: height}),
	}
	ps.Output, ps.painter, ps.Peel = glsl.Linear, false, true
	ps.targets[bind.PeeledDepth], ps.targets[bind.OpaqueDepth] = peeled.depth, opaqueDepth
	ps.targets[bind.Color], ps.targets[bind.Depth] = layer.color, layer.depth
	if err := p.drawInto(peeled); err != nil {
		return nil, err
	}
	clearColor(geom.Vec4{})
	clearDepth(0)
	shown := ps.Region.Part(p.plan.Covers(p.plan.Blended))
	if shown = (image.Rectangle{Min: shown.Min.Mul(ps.Region.AA), Max: shown.Max.Mul(ps.Region.AA)}).Intersect(p.clip); shown.Empty() {
		return peeled.color, nil
	}
	defer p.confine(p.confine(shown))
	if err := cmp.Or(p.drawInto(layer), p.vet(ctx, p.plan.Blended, &ps)); err != nil {
		return nil, err
	}
	// Nothing here waits. The GPU itself skips the layers after an empty one, and they are no longer submitted once
	// it is known to have got that far.
	known := 0
	for most := plan.MostLayers(p.plan.Blended); ps.layer < most; ps.layer++ {
		if err := p.drawLayer(ctx, layer, peeled, &ps); err != nil {
			return nil, err
		}
		for ; known <= ps.layer && (!p.predicates || p.ask(p.queries[known], gl.QUERY_RESULT_AVAILABLE) != 0); known++ {
			if p.ask(p.queries[known], gl.QUERY_RESULT) == 0 {
				return peeled.color, nil
			}
		}
	}
	return peeled.color, nil
}

// ask returns a query's result, or whether there is one yet.
func (p *Pipeline) ask(query, what uint32) uint32 {
	gl.GetQueryObjectuiv(query, what, &p.count)
	return p.count
}

// onlyIfDrawn makes the GPU skip what follows if a layer is empty, until the function that it returns is called.
func (p *Pipeline) onlyIfDrawn(layer int) (end func()) {
	if layer < 0 || !p.predicates {
		return func() {}
	}
	gl.BeginConditionalRender(p.queries[layer], gl.QUERY_WAIT)
	return gl.EndConditionalRender
}

func (p *Pipeline) drawLayer(ctx context.Context, layer, peeled attachments, ps *pass) error {
	if err := p.drawInto(layer); err != nil {
		return err
	}
	end := p.onlyIfDrawn(ps.layer - 1)
	clearColor(geom.Vec4{})
	err := p.drawSurfaces(ctx, p.plan.Blended, layer, ps)
	if end(); err != nil {
		return err
	}
	defer p.onlyIfDrawn(ps.layer)()
	return p.blendUnder(peeled, ps)
}

// blendUnder puts a layer behind those that have been peeled, and moves their depth back to it.
func (p *Pipeline) blendUnder(peeled attachments, ps *pass) error {
	if err := p.drawInto(peeled); err != nil {
		return err
	}
	gl.DepthFunc(gl.ALWAYS)
	gl.BlendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE)
	gl.Enable(gl.BLEND)
	defer gl.Disable(gl.BLEND)
	return p.screen(glsl.Variant{Kind: glsl.Layer, ToneMap: p.plan.Options.ToneMap}, ps)
}

// averageSamples resolves a multisampled framebuffer that has been drawn into.
func (p *Pipeline) averageSamples(from attachments) (*texture, error) {
	w, h := from.color.width, from.color.height
	mean := p.target(targetKey{purpose: forOpaque, format: from.color.format, width: w, height: h})
	if err := p.drawInto(attachments{color: mean}); err != nil {
		return nil, err
	}
	source, err := p.framebuffers.Get(from, from.build)
	if err != nil {
		return nil, err
	}
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, source)
	gl.BlitFramebuffer(0, 0, int32(w), int32(h), 0, 0, int32(w), int32(h), gl.COLOR_BUFFER_BIT, gl.NEAREST)
	return mean, nil
}
