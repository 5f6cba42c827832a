//go:build cgo

package pipeline

import (
	"context"
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

var colorAndDepth = []render.Pass{render.PassColor, render.PassDepth}

// IsCurrent reports whether the calling thread's context seems to be the pipeline's.
func (p *Pipeline) IsCurrent() bool {
	return gl.IsVertexArray(p.noVertices.id) && gl.IsBuffer(p.lightBlock)
}

// DrawOver is Draw, but blends the picture into a framebuffer of the context's owner, with its bottom left corner at a
// pixel. It tests and writes the depth of the nearest surface, which is 1 where there is none.
func (p *Pipeline) DrawOver(ctx context.Context, s *scene.Scene, o render.Options, samples int, framebuffer uint32, at image.Point) (warnings []string, err error) {
	defer func() { p.finish(err) }()
	if p.guest, o.Passes, o.Outputs = true, nil, nil; s != nil && s.Canvas == nil {
		o.Passes = colorAndDepth
	}
	picture, err := p.drawPicture(ctx, s, o, samples)
	if err != nil {
		return nil, err
	}
	depth, err := p.drawDepth(ctx, picture)
	if err != nil {
		return nil, err
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
	gl.Viewport(int32(at.X), int32(at.Y), int32(picture.Width), int32(picture.Height))
	gl.Enable(gl.DEPTH_TEST)
	gl.DepthFunc(gl.LEQUAL)
	gl.Enable(gl.BLEND)
	gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	for other := range uint32(7) { // the shader writes nothing for further attachments
		gl.ColorMaski(1+other, false, false, false, false)
	}
	ps := p.newPass(glsl.Over, glsl.Encoded, plan.Region{X: -at.X, Y: -at.Y, AA: 1})
	ps.targets[bind.Color], ps.targets[bind.Depth] = p.wholePicture(), depth
	return picture.Warnings, p.screen(glsl.Variant{Kind: glsl.Over}, ps)
}

// drawDepth returns the depths at the centres of a picture's pixels.
func (p *Pipeline) drawDepth(ctx context.Context, picture Picture) (*texture, error) {
	whole := p.target(targetKey{purpose: forData, format: gl.DEPTH_COMPONENT32F, width: picture.Width, height: picture.Height})
	if !p.plan.WantsData() {
		err := p.drawInto(attachments{depth: whole})
		clearDepth(1)
		return whole, err
	}
	p.turnToData()
	for region := range p.plan.Regions(1, p.regionSide(1)) {
		data, err := p.drawData(ctx, region)
		if err != nil {
			return nil, err
		}
		if data.depth != whole {
			copyInto(whole, 0, p.viewport, image.Pt(region.X, region.Y))
		}
	}
	return whole, nil
}
