//go:build cgo

package pipeline

import (
	"context"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// pass says how batches are drawn into the bound framebuffer.
type pass struct {
	glsl.Pass
	// painter draws without a depth test, though it still writes depth.
	painter bool
	// layer is the number of the one that is being peeled.
	layer int
	// targets holds the textures that earlier passes have drawn for this one.
	targets [bind.Targets]*texture
}

func (p *Pipeline) newPass(kind glsl.Kind, output glsl.Output, region plan.Region) *pass {
	return &pass{Pass: glsl.Pass{Plan: p.plan, Kind: kind, Output: output, Region: region}}
}

// begin makes programs set their uniforms for a new pass.
func (p *Pipeline) begin() {
	p.passes++
	p.current, p.unflushed = nil, 0
}

// draw draws batches. Where faces lie back to back, it draws the fronts and then the backs, which are set deeper.
func (p *Pipeline) draw(ctx context.Context, batches []plan.Batch, ps *pass) error {
	if !ps.Peel { // layers are vetted once for all
		if done, err := p.drawWhole(ctx, batches, ps); done || err != nil {
			return err
		}
		if err := p.vet(ctx, batches, ps); err != nil {
			return err
		}
	}
	if err := p.drawSide(ctx, batches, ps); err != nil || !p.plan.BackToBack || ps.ShadowView != nil || ps.Peel {
		return err
	}
	ps.Backs = true
	gl.CullFace(gl.FRONT)
	gl.PolygonOffset(plan.SetBackSlope, 0)
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	err := p.drawSide(ctx, batches, ps)
	gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.CullFace(gl.BACK)
	ps.Backs = false
	return err
}

func (p *Pipeline) drawSide(ctx context.Context, batches []plan.Batch, ps *pass) error {
	p.begin()
	ps.MostWork, ps.MostRounds = p.loops.mostWork(), p.loops.mostRounds
	gl.Enable(gl.DEPTH_TEST)
	gl.DepthFunc(gl.LESS)
	if ps.painter {
		gl.DepthFunc(gl.ALWAYS)
	}
	var (
		runs  = p.runsOf(batches, ps.ShadowView)
		last  = run{Batch: plan.Batch{Draw: &noDraw}}
		array *vertexArray
		err   error
	)
	for _, r := range runs.list {
		d, before := r.Draw, last.Draw
		if ps.Backs && (r.fronts || !p.plan.SetsBack(d)) {
			continue
		}
		if d.Material != before.Material || d.Mesh != before.Mesh || d.Elements != before.Elements || r.count > 1 != (last.count > 1) {
			if array, err = p.useDraw(d, r.count > 1, ps); err != nil {
				return err
			}
		}
		if before == &noDraw || d.Mirrored != before.Mirrored {
			frontFace(d.Mirrored)
		}
		if before == &noDraw || p.culls(r, ps) != p.culls(last, ps) {
			cull(p.culls(r, ps))
		}
		ps.FirstInstance = 0
		p.current.SetObject(d)
		p.current.flushBlocks()
		if err := p.submit(ctx, r, array, runs.buffer); err != nil {
			return err
		}
		last = r
	}
	return check("drawing")
}

var noDraw plan.Draw

// culls reports whether a pass draws only one side of a run's faces.
func (p *Pipeline) culls(r run, ps *pass) bool {
	return ps.ShadowView == nil && (r.fronts || p.plan.Culled(r.Draw) != scene.CullNone || p.plan.SetsBack(r.Draw))
}

// submit draws a run, in pieces if its fragments are heavy.
func (p *Pipeline) submit(ctx context.Context, r run, array *vertexArray, buffer uint32) error {
	pieces := p.pieces(r)
	for _, piece := range pieces {
		outer := p.confine(piece)
		err := p.submitPrimitives(ctx, r, array, buffer)
		if p.confine(outer); err != nil {
			return err
		}
		if err := p.pause(ctx); err != nil {
			return err
		}
	}
	if pieces != nil {
		return nil
	}
	return p.submitPrimitives(ctx, r, array, buffer)
}

// submitPrimitives draws a run, in parts that end where it is time to flush.
func (p *Pipeline) submitPrimitives(ctx context.Context, r run, array *vertexArray, buffer uint32) error {
	flushEvery := min(p.flushEvery, max(pieceWork/p.loops.work(p.current.Program.Vertex)/3, 1))
	if r.Draw.Copies > 0 {
		return p.submitInstances(ctx, r.Batch, flushEvery)
	}
	for done := 0; done < r.count && ctx.Err() == nil; {
		instances := min(r.count-done, max(flushEvery/r.Count, 1))
		if r.count > 1 {
			array.pointAt(buffer, r.first+done)
		}
		for first, end := r.First, r.First+r.Count; first < end && ctx.Err() == nil; {
			count := end - first
			if instances == 1 {
				count = min(count, max(flushEvery-p.unflushed, 1))
			}
			p.drawPrimitives(r.Draw.Elements.Primitive, first, count, instances)
			if first, p.unflushed = first+count, p.unflushed+count*instances; p.unflushed >= flushEvery {
				if err := p.pause(ctx); err != nil {
					return err
				}
			}
		}
		done += instances
	}
	return ctx.Err()
}

// submitInstances is submitPrimitives for an object's own instances.
func (p *Pipeline) submitInstances(ctx context.Context, b plan.Batch, flushEvery int) error {
	each := b.Draw.Each()
	for first, end := b.First, b.First+b.Count; first < end && ctx.Err() == nil; {
		count, instances := min(end-first, each-first%each, flushEvery), 1
		if p.current.Program.Vertex.Raw != nil { // it counts from 0 in each draw
			count, instances = each, 1+b.Draw.Copies
		} else if count == each && p.instancing {
			instances = min(end-first, flushEvery) / each
		}
		p.pass.FirstInstance = first / each
		p.current.SetObject(b.Draw)
		p.drawPrimitives(b.Draw.Elements.Primitive, first%each, count, instances)
		if first, p.unflushed = first+count*instances, p.unflushed+count*instances; p.unflushed >= flushEvery {
			if err := p.pause(ctx); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (p *Pipeline) drawPrimitives(primitive scene.Primitive, first, count, instances int) {
	p.Draws++
	mode := uint32(gl.TRIANGLES)
	if p.pass.Ask < 0 {
		mode = gl.POINTS
	}
	if each := p.current.Program.Pulled; each > 0 {
		gl.DrawArraysInstanced(mode, int32(first*each), int32(count*each), int32(instances))
		return
	}
	each := primitive.Corners()
	if instances == 1 {
		gl.DrawElementsWithOffset(mode, int32(count*each), gl.UNSIGNED_INT, uintptr(4*first*each))
		return
	}
	// Instances are always of a whole list. An offset would have to pass for a pointer here, which cgo may refuse.
	gl.DrawElementsInstanced(mode, int32(count*each), gl.UNSIGNED_INT, nil, int32(instances))
}

// useDraw sets the program, uniforms, textures and vertices for a draw, all but those of its object.
func (p *Pipeline) useDraw(d *plan.Draw, instanced bool, ps *pass) (*vertexArray, error) {
	m, v := d.Material, ps.Variant(d)
	v.Driver.Instanced = instanced
	if v.Kind == glsl.Surface && v.Shading != scene.ShadingUnlit && v.Frag == nil && ps.Probe.Stage == "" {
		// These cost a GPU next to nothing, and a material that lights up then needs no other program.
		v.Emits, v.OwnAmbient = true, v.Shading != scene.ShadingPBR
	}
	prog, err := p.use(v, ps)
	if err != nil {
		return nil, err
	}
	if p.plan.Into != nil && ps.ShadowView == nil && ps.Ask == 0 && ps.Probe.Stage == "" {
		p.setPassState(prog.Program)
	}
	var array *vertexArray
	if prog.Program.Pulled > 0 {
		p.pulling, prog.material, array = d, nil, &p.noVertices
		gl.BindVertexArray(array.id)
	} else {
		array = p.bindMesh(d.Mesh)
		p.bindElements(d.Elements)
	}
	if prog.material == m {
		return array, nil
	}
	prog.material = m
	if v.Kind != glsl.Surface { // the program may lack the stage that a value is meant for
		return array, prog.SetMaterial(m, nil)
	}
	return array, prog.SetMaterial(m, &p.report)
}

// screen runs a fragment shader over the whole viewport.
func (p *Pipeline) screen(v glsl.Variant, ps *pass) error {
	p.begin()
	prog, err := p.use(v, ps)
	if err == nil {
		err = prog.SetMaterial(nil, nil)
	}
	if err != nil {
		return err
	}
	gl.Disable(gl.CULL_FACE)
	gl.BindVertexArray(p.emptyArray)
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
	p.Draws++
	return check("drawing")
}

func cull(on bool) {
	if on {
		gl.Enable(gl.CULL_FACE)
	} else {
		gl.Disable(gl.CULL_FACE)
	}
}

func frontFace(clockwise bool) {
	if clockwise {
		gl.FrontFace(gl.CW)
	} else {
		gl.FrontFace(gl.CCW)
	}
}
