package cpuref

import (
	"context"
	"unsafe"

	"github.com/glint/glint/internal/system/parallel"

	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// allocate gives memory to the targets that have none yet. Every format is kept as float32.
func allocate(targets []*plan.Texture) error {
	var fresh []*plan.Texture
	bytes := int64(0)
	for _, t := range targets {
		if l := &t.Levels[0]; l.Float == nil && l.Depths == nil {
			fresh, bytes = append(fresh, t), bytes+t.Bytes(16)
		}
	}
	if fresh == nil {
		return nil
	}
	if err := budget.Check("the passes", bytes); err != nil {
		return err
	}
	for _, t := range fresh {
		for i := range t.Levels {
			if l := &t.Levels[i]; t.Drawn.Depth {
				l.Depths = make([]float32, l.Width*l.Height*t.Drawn.Faces())
			} else {
				l.Float = make([]geom.Vec4, l.Width*l.Height*t.Drawn.Faces())
			}
		}
	}
	return nil
}

// drawPasses draws some of a plan's passes, and keeps in saved the outputs that are asked for.
func (b *backend) drawPasses(ctx context.Context, passes []*plan.Pass, saved map[string]render.Output) (err error) {
	f := &b.frame
	for _, pass := range passes {
		if f.noteWriters(pass); pass.Usual {
			err = b.drawUsual(ctx, pass)
		} else {
			err = f.run(ctx, pass.Plan, func() {
				f.drawShadowMaps()
				for region := range pass.Plan.Regions(pass.Plan.Options.AA, raster.MaxSide) {
					f.drawRegion(view{Region: region, color: true}, (*worker).drawPass)
				}
			})
		}
		if err != nil {
			return err
		}
		for _, t := range pass.Outputs {
			if t != nil && pass.Ends {
				t.BuildLevels(len(f.workers), func(c geom.Vec4) geom.Vec4 { return f.round(t.Drawn.Format, c) })
			}
		}
		for name, t := range pass.Saved {
			if saved != nil {
				saved[name] = outputOf(t)
			}
		}
	}
	return nil
}

func outputOf(t *plan.Texture) render.Output {
	out, values := t.Drawn.NewOutput(), t.Levels[0].Depths
	if !t.Drawn.Depth {
		values = unsafe.Slice(&t.Levels[0].Float[0].X, len(out.Values))
	}
	for row := range out.Height {
		copy(t.Drawn.Row(out, row/t.Drawn.Size.Y, row%t.Drawn.Size.Y), values[row*out.Width*out.Channels:])
	}
	return out
}

// drawUsual draws the scene's picture into the textures of a pass.
func (b *backend) drawUsual(ctx context.Context, pass *plan.Pass) (err error) {
	p, color, data := pass.Plan, pass.Outputs[0], pass.Outputs[1]
	p.Options.Into, b.frame.depths = b.usual, pass.Depth
	b.usual, err = b.drawPicture(ctx, p, p.NewFrame())
	b.frame.depths = nil
	if err != nil {
		return err
	}
	from := b.usual
	parallel.For(len(b.frame.workers), from.Height, func(_, y int) {
		for x := range from.Width {
			i, texel := (from.Height-1-y)*from.Width+x, y*from.Width+x
			if color != nil && from.Float != nil {
				color.Levels[0].Float[texel] = from.Float[i]
			} else if color != nil {
				c := from.Color.Pix[4*i:]
				color.Levels[0].Float[texel] = geom.V4(float32(c[0])/255, float32(c[1])/255, float32(c[2])/255, float32(c[3])/255)
			}
			if data != nil {
				data.Levels[0].Float[texel] = from.Normal[i].Vec4(from.Depth[i])
			}
			if pass.Depth != nil && b.traced != nil {
				pass.Depth.Levels[0].Depths[texel] = windowDepth(&p.Camera, from.Depth[i])
			}
		}
	})
	return nil
}

// windowDepth returns that of a distance along the view axis, of which 0 stands for no surface.
func windowDepth(c *plan.Camera, distance float32) float32 {
	if distance == 0 {
		return 1
	}
	clip := c.ClipFromView.MulVec4(geom.V4(0, 0, -distance, 1))
	return (clip.Z/clip.W + 1) / 2
}

// noteWriters makes a trace keep, for each texel, the last pass that has drawn onto it.
func (f *frame) noteWriters(pass *plan.Pass) {
	for _, t := range pass.Outputs {
		if f.writers != nil && pass.Clear != nil {
			delete(f.writers, t)
		} else if f.writers != nil && f.writers[t] == nil {
			f.writers[t] = make([]*plan.Pass, len(t.Levels[0].Float))
		}
	}
}
