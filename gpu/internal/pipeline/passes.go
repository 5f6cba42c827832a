//go:build cgo

package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

var formats = [...]struct {
	name  uint32
	bytes int
}{scene.FormatRGBA32F: {gl.RGBA32F, 16}, scene.FormatRGBA16F: {gl.RGBA16F, 8}, scene.FormatRGBA8: {gl.RGBA8, 4}}

// allocate makes the targets that are new. It comes before all drawing, because it binds their framebuffers, and it keeps
// those that this frame does not touch.
func (p *Pipeline) allocate(targets []*plan.Texture) error {
	bytes := int64(0)
	for _, t := range targets {
		if size := t.Drawn.Size; max(size.X, size.Y) > p.Limits.FramebufferSize {
			return failed(fmt.Errorf("a pass of %dx%d is over the driver's limit of %d a side: use the cpu back end", size.X, size.Y, p.Limits.FramebufferSize))
		}
		if !slices.Contains(p.allocated, t) {
			bytes += t.Bytes(formats[t.Drawn.Format].bytes)
		}
	}
	if p.onCPU && bytes > 0 {
		if err := budget.Check("the passes", bytes); err != nil {
			return err
		}
	}
	p.allocated = append(p.allocated[:0], targets...)
	for _, t := range targets {
		if _, err := p.drawn(t); err != nil {
			return err
		}
	}
	return nil
}

// drawn returns the texture that a pass draws, or nil for nil. A new one holds zeros.
func (p *Pipeline) drawn(src *plan.Texture) (*texture, error) {
	if src == nil {
		return nil, nil
	}
	return p.textures.Get(textureKey{image: src}, func() (*texture, error) {
		key := targetKey{format: formats[src.Drawn.Format].name, width: src.Drawn.Size.X, height: src.Drawn.Size.Y, cube: src.Drawn.Cube, levels: len(src.Levels)}
		if src.Drawn.Depth {
			key.format = gl.DEPTH_COMPONENT32F
		}
		t := newTarget(key)
		for face := range src.Drawn.Faces() {
			if err := p.drawInto(only(t, face)); err != nil {
				t.release()
				return nil, err
			}
			clearColor(geom.Vec4{})
			clearDepth(0)
		}
		if len(src.Levels) > 1 {
			t.bindForUpload()
			gl.GenerateMipmap(t.target)
		}
		return t, nil
	})
}

// only returns the framebuffer of one face of a texture.
func only(t *texture, face int) attachments {
	if t.format == gl.DEPTH_COMPONENT32F {
		return attachments{depth: t, layer: face}
	}
	return attachments{color: t, layer: face}
}

// drawPasses draws some of a plan's passes. If there is a flight, it starts to read back the outputs that are asked for.
func (p *Pipeline) drawPasses(ctx context.Context, passes []*plan.Pass, f *Flight) error {
	for _, pass := range passes {
		into, err := p.attachmentsOf(pass)
		if err == nil {
			err = p.prepare(ctx, pass.Plan)
		}
		if err == nil && pass.Usual {
			err = p.drawUsual(ctx, into)
		} else if err == nil {
			err = p.drawPass(ctx, pass, into)
		}
		for _, output := range pass.Outputs {
			if err == nil && pass.Ends && output != nil && len(output.Levels) > 1 {
				err = p.buildLevels(output)
			}
		}
		for name, output := range pass.Saved {
			if err == nil && f != nil {
				err = p.readOutput(ctx, f, name, output)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Pipeline) attachmentsOf(pass *plan.Pass) (a attachments, err error) {
	a.layer = pass.Face
	a.depth, err = p.drawn(pass.Depth)
	for location, output := range pass.Outputs {
		if err == nil {
			*a.output(location), err = p.drawn(output)
		}
	}
	return a, err
}

func (p *Pipeline) drawPass(ctx context.Context, pass *plan.Pass, into attachments) error {
	if err := p.drawInto(into); err != nil {
		return err
	}
	if pass.Clear != nil {
		clearColor(*pass.Clear)
		clearDepth(1)
	}
	switch pass.Blend {
	case scene.BlendAlpha:
		gl.Enable(gl.BLEND)
		gl.BlendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA)
	case scene.BlendAdd:
		gl.Enable(gl.BLEND)
		gl.BlendFunc(gl.ONE, gl.ONE)
	}
	if pass.Cull == scene.CullFront {
		gl.CullFace(gl.FRONT)
	}
	defer resetState()
	ps := p.newPass(glsl.Surface, glsl.Linear, p.plan.Whole())
	ps.targets[bind.Shadows] = p.shadowTarget(0, 0)
	ps.Shadows = ps.targets[bind.Shadows] != nil
	return p.draw(ctx, p.plan.Opaque, ps)
}

// setPassState sets the depth test and the masks with which the current pass draws a program.
func (p *Pipeline) setPassState(prog *glsl.Program) {
	pass := p.plan.Into
	tested := !p.plan.Covering() || prog.WritesDepth
	gl.DepthMask(tested && pass.WritesDepth)
	if gl.DepthFunc(gl.ALWAYS); tested {
		gl.DepthFunc([...]uint32{scene.DepthLess: gl.LESS, scene.DepthLessEqual: gl.LEQUAL, scene.DepthAlways: gl.ALWAYS}[pass.DepthTest])
	}
	for location := range pass.Outputs {
		written := prog.Unwritten>>location&1 == 0
		gl.ColorMaski(uint32(location), written, written, written, written)
	}
}

// drawUsual draws the scene's picture, its normals and its depths into those of some textures that are there.
func (p *Pipeline) drawUsual(ctx context.Context, into attachments) error {
	keep := func(from, to *texture, region plan.Region) error {
		if to == nil {
			return nil
		}
		err := p.drawInto(only(from, 0))
		if err == nil {
			copyInto(to, 0, p.viewport, image.Pt(region.X, region.Y))
		}
		return err
	}
	for region := range p.plan.Regions(p.plan.Options.AA, p.regionSide(1)) {
		if into.color == nil {
			break
		}
		picture, floats, err := p.drawColor(ctx, region, 1)
		if err == nil {
			err = keep(cmp.Or(floats, picture), into.color, region)
		}
		if err != nil {
			return err
		}
	}
	for region := range p.plan.Regions(1, p.regionSide(1)) {
		if !p.plan.WantsData() {
			break
		}
		data, err := p.drawData(ctx, region)
		if err == nil {
			err = cmp.Or(keep(data.color, into.others[0], region), keep(data.depth, into.depth, region))
		}
		if err != nil {
			return err
		}
	}
	return check("drawing")
}

// buildLevels fills in the mip levels of an output.
func (p *Pipeline) buildLevels(output *plan.Texture) error {
	t, err := p.drawn(output)
	switch {
	case err != nil:
		return err
	case output.Drawn.Cube:
		t.bindForUpload()
		gl.GenerateMipmap(t.target)
		return check("making mip levels")
	}
	return p.halve(t, len(output.Levels), func(level int) image.Rectangle {
		return image.Rect(0, 0, output.Levels[level].Width, output.Levels[level].Height)
	})
}

// readOutput starts to read an output back, a face at a time.
func (p *Pipeline) readOutput(ctx context.Context, f *Flight, name string, output *plan.Texture) error {
	t, err := p.drawn(output)
	target, layout := output.Drawn, uint32(gl.RGBA)
	if f.frame.Outputs[name] = target.NewOutput(); target.Depth {
		layout = gl.DEPTH_COMPONENT
	}
	for face := 0; face < target.Faces() && err == nil; face++ {
		if err = p.drawInto(only(t, face)); err == nil {
			err = p.read(ctx, f, plan.Region{Width: t.width, Height: t.height}, layout, gl.FLOAT, func(y int, row []byte) {
				copy(bytesOf(target.Row(f.frame.Outputs[name], face, y)), row)
			})
		}
	}
	return err
}
