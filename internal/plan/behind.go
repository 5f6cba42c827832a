package plan

import (
	"image"
	"math"
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Behind is the picture without its glass, which a rasterizer draws first, and which the glass then shows.
type Behind struct {
	// Plan draws it, as linear floats.
	Plan Plan
	// Map reads it. Its levels have only their sizes until Fill is called.
	Map
	// Seen holds the pixels that the glass can show, and Levels counts the mip levels that it can read. The rest
	// need not be drawn.
	Seen   image.Rectangle
	Levels int
}

// Wanted returns the pixels that must be drawn.
func (p *Plan) Wanted() image.Rectangle {
	if p.behind != nil {
		return p.behind.Seen
	}
	return p.pixels()
}

// Part returns the texels of a mip level that lie over Seen.
func (b *Behind) Part(level int) image.Rectangle {
	whole := b.Plan.pixels().Max
	size := image.Pt(max(whole.X>>level, 1), max(whole.Y>>level, 1))
	return image.Rect(b.Seen.Min.X*size.X/whole.X, b.Seen.Min.Y*size.Y/whole.Y,
		(b.Seen.Max.X*size.X+whole.X-1)/whole.X, (b.Seen.Max.Y*size.Y+whole.Y-1)/whole.Y)
}

// look adds what a draw of glass can read, as throughGlass in finish.glsl does.
func (b *Behind) look(p *Plan, d *Draw) {
	m, world := d.Material, &d.WorldFromObject
	roughness := float32(1)
	if t := &m.Maps[MetallicRoughnessMap]; m.Shader == nil && !t.Used {
		roughness = m.Roughness
	} else if m.Shader == nil && t.Mapping != scene.MappingProjected {
		roughness = m.Roughness * t.Texture.largestGreen()
	}
	lod := math.Log2(float64(max(p.Options.Width, p.Options.Height))) * float64(roughness)
	levels := int(min(lod+0.01, 16)) + 2
	seen := p.pixels()
	if d.Bounded() && m.Shader == nil {
		scale := max(world.Col(0).XYZ().Len(), world.Col(1).XYZ().Len(), world.Col(2).XYZ().Len())
		way := geom.V3(1, 1, 1).Scale(m.Finish.Thickness * scale)
		// The taps reach half a texel of the coarsest level, filtering one and a half more, and halving one more.
		seen = p.project(geom.Box{Min: d.Bounds.Min.Sub(way), Max: d.Bounds.Max.Add(way)}).Inset(-2 << levels).Intersect(seen)
	}
	b.Seen, b.Levels = b.Seen.Union(seen), max(b.Levels, levels)
}

// planBehind sets Plan.Behind if some glass is in view.
func (p *Planner) planBehind() {
	plan, nearest := &p.plan, float32(math.Inf(-1))
	nearness := func(b Batch) float32 { return b.Draw.Bounds.Center().Dot(plan.Camera.Back) }
	var b *Behind
	for _, list := range [2][]Batch{plan.Opaque, plan.Blended} {
		for _, batch := range list {
			if !batch.Draw.Material.Glass {
				continue
			}
			if b == nil {
				if b = p.behind; b == nil {
					b = &Behind{Map: Map{Sampler: Sampler{WrapU: scene.WrapClamp, WrapV: scene.WrapClamp, Mipmapped: true}}}
				}
				b.Seen, b.Levels = image.Rectangle{}, 0
			}
			nearest = max(nearest, nearness(batch))
			b.look(plan, batch.Draw)
		}
	}
	if p.behind = b; b == nil {
		return
	}
	opaque, blended := b.Plan.Opaque[:0], b.Plan.Blended[:0]
	b.Plan, plan.Behind = *plan, b
	b.Plan.behind, b.Plan.FloatsOnly = b, true
	unseen := func(batch Batch) bool {
		d := batch.Draw
		return d.Material.Glass || d.Bounded() && !plan.project(d.Bounds).Overlaps(b.Seen)
	}
	b.Plan.Opaque = slices.DeleteFunc(append(opaque, plan.Opaque...), unseen)
	// What is blended over the glass must not also show through it.
	b.Plan.Blended = slices.DeleteFunc(append(blended, plan.Blended...), func(b Batch) bool { return unseen(b) || nearness(b) > nearest })
	b.Plan.Exposure, b.Plan.Background = 1, plan.BackgroundBehindGlass()
	o := &b.Plan.Options
	o.Exposure, o.ToneMap, o.Float, o.Passes, o.Into, o.Progress, o.Show = 0, render.ToneMapNone, true, nil, nil, nil, render.Show{}
	if b.Texture == nil || b.Texture.Levels[0].Width != o.Width || b.Texture.Levels[0].Height != o.Height {
		b.Texture = &Texture{Name: "the picture behind glass", Levels: []Level{{Width: o.Width, Height: o.Height}}}
	}
}

// BackgroundBehindGlass returns the background as light. It is not exposed, but what the glass shows will be.
// Where there is none, glass shows grey.
func (p *Plan) BackgroundBehindGlass() geom.Vec4 {
	return p.Background.XYZ().Add(geom.V3(0.5, 0.5, 0.5).Scale(1 - p.Background.W)).Scale(1 / p.Exposure).Vec4(1)
}

// Fill builds the levels from the floats of a frame.
func (b *Behind) Fill(frame *render.Frame, threads int) {
	first := b.Texture.Levels[0]
	first.Float = first.Float[:0]
	for y := frame.Height - 1; y >= 0; y-- {
		first.Float = append(first.Float, frame.Float[y*frame.Width:][:frame.Width]...)
	}
	b.Texture.Levels = append(b.Texture.Levels[:0], first)
	b.Texture.addLevels(threads)
}
