//go:build cgo

package pipeline

import (
	"context"
	"fmt"
	"image"
	"math/bits"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
)

// drawBehind draws the picture without its glass, and its mip levels, into the texture that glass reads.
func (p *Pipeline) drawBehind(ctx context.Context) error {
	whole, behind := p.plan, p.plan.Behind
	width, height := whole.Options.Width, whole.Options.Height
	if max(width, height) > p.Limits.FramebufferSize {
		return failed(fmt.Errorf("a picture with glass cannot be over the driver's limit of %d a side: use the cpu back end", p.Limits.FramebufferSize))
	}
	levels := bits.Len(uint(max(width, height)))
	t := p.textures.Must(textureKey{image: behind.Texture}, func() *texture {
		return newTarget(targetKey{format: gl.RGBA16F, width: width, height: height, levels: levels})
	})

	p.plan = &behind.Plan
	defer func() { p.plan = whole }()
	for region := range p.plan.Regions(p.plan.Options.AA, p.regionSide(1)) {
		_, floats, err := p.drawColor(ctx, region, 1)
		if err == nil {
			err = p.drawInto(attachments{color: floats})
		}
		if err != nil {
			return err
		}
		copyInto(t, 0, region.Part(p.plan.Wanted()), image.Pt(region.X, region.Y))
	}
	return p.halve(t, min(levels, behind.Levels), behind.Part)
}

// halve draws a part of each of a texture's levels after the first.
func (p *Pipeline) halve(t *texture, levels int, partOf func(level int) image.Rectangle) error {
	err := p.drawInto(attachments{color: p.target(targetKey{purpose: forLayer, format: t.format, width: max(t.width/2, 1), height: max(t.height/2, 1)})})
	for level := 1; level < levels && err == nil; level++ {
		ps := p.newPass(glsl.Halve, glsl.Linear, plan.Region{Width: max(t.width>>level, 1), Height: max(t.height>>level, 1)})
		ps.Level, ps.targets[bind.Color] = level-1, t
		gl.Viewport(0, 0, int32(ps.Region.Width), int32(ps.Region.Height))
		part := partOf(level)
		outer := p.confine(part)
		err = p.screen(glsl.Variant{Kind: glsl.Halve}, ps)
		p.confine(outer)
		copyInto(t, level, part, image.Point{})
	}
	return err
}

// copyInto copies a part of the bound framebuffer to a texture's level, where the framebuffer's corner lies at origin.
func copyInto(t *texture, level int, part image.Rectangle, origin image.Point) {
	to := part.Min.Add(origin)
	t.bindForUpload()
	gl.CopyTexSubImage2D(gl.TEXTURE_2D, int32(level), int32(to.X), int32(to.Y), int32(part.Min.X), int32(part.Min.Y), int32(part.Dx()), int32(part.Dy()))
}
