//go:build cgo

package pipeline

import (
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// run is batches that differ only in their objects, and are drawn at once.
type run struct {
	plan.Batch
	// count is their number. If it is above 1, first is the first's place in the buffer of instances.
	first, count int
	// fronts says that none of their back faces can be seen.
	fronts bool
}

// instance holds the attributes of instance.vert.
type instance struct {
	clipFromObject geom.Mat4
	worldRows      [3]geom.Vec4
	normalColumns  [3]geom.Vec4
}

const (
	instanceAttributes = int(unsafe.Sizeof(instance{}) / 16)
	// fewestInstances is how many objects are worth a program of their own.
	fewestInstances = 4
)

// runs is a list of batches as it is drawn from one view.
type runs struct {
	list   []run
	buffer uint32
	// frame says when it was made.
	frame int
}

type runsKey struct {
	first *plan.Batch
	count int
	view  *geom.Mat4
}

func (r *runs) release() { gl.DeleteBuffers(1, &r.buffer) }

// runsOf sorts batches into runs and uploads their instances, once in a frame for all passes and regions.
func (p *Pipeline) runsOf(batches []plan.Batch, view *geom.Mat4) *runs {
	r := &p.single
	if len(batches) > 1 {
		r = p.runs.Must(runsKey{&batches[0], len(batches), view}, func() *runs { return new(runs) })
		if r.frame == p.frames {
			return r
		}
	}
	r.frame, r.list, p.instances, p.visible = p.frames, r.list[:0], p.instances[:0], p.visible[:0]
	for _, b := range batches {
		if view == nil || !b.Draw.Bounded() || !plan.Outside(b.Draw.Bounds, view) {
			p.visible = append(p.visible, b)
		}
	}
	batches = p.visible
	inOrder := p.plan.Options.Visibility == render.VisibilityPainter || p.plan.Into != nil && !p.plan.Into.KeepsNearest()
	if !inOrder && len(batches) >= fewestInstances {
		batches = p.grouper.Group(batches)
	}
	for len(batches) > 0 {
		count := 1
		for count < len(batches) && batches[0].Draw.Material.Shader == nil && plan.Alike(batches[0], batches[count]) {
			count++
		}
		if count < fewestInstances || !p.instancing || batches[0].First > 0 {
			count = 1
		}
		showsBacks := view != nil || slices.ContainsFunc(batches[:count], func(b plan.Batch) bool { return !p.plan.HidesBacks(b.Draw) })
		r.list = append(r.list, run{batches[0], len(p.instances), count, !showsBacks})
		for i := 0; i < count && count > 1; i++ {
			p.instances = append(p.instances, p.instanceOf(batches[i].Draw, view))
		}
		batches = batches[count:]
	}
	if len(p.instances) > 0 {
		if r.buffer == 0 {
			gl.GenBuffers(1, &r.buffer)
		}
		gl.BindBuffer(gl.ARRAY_BUFFER, r.buffer)
		fill(gl.ARRAY_BUFFER, p.instances, gl.STREAM_DRAW)
	}
	return r
}

func (p *Pipeline) instanceOf(d *plan.Draw, view *geom.Mat4) instance {
	w, n := &d.WorldFromObject, &d.NormalFromObject
	in := instance{
		worldRows:     [3]geom.Vec4{w.Row(0), w.Row(1), w.Row(2)},
		normalColumns: [3]geom.Vec4{geom.V4(n[0], n[1], n[2], float32(d.ID>>16)), geom.V4(n[4], n[5], n[6], float32(d.ID&0xffff)), geom.V4(n[8], n[9], n[10], 0)},
	}
	if view != nil {
		in.clipFromObject = view.Mul(*w)
	} else {
		in.clipFromObject = p.plan.ClipFromObject(d)
	}
	return in
}

// pointAt makes the bound vertex array read instances from one on. OpenGL 3.3 has no draw that starts at one.
func (a *vertexArray) pointAt(buffer uint32, first int) {
	gl.BindBuffer(gl.ARRAY_BUFFER, buffer)
	for i := range instanceAttributes {
		location, size := uint32(glsl.Attributes)+uint32(i), unsafe.Sizeof(instance{})
		gl.VertexAttribPointerWithOffset(location, 4, gl.FLOAT, false, int32(size), uintptr(first)*size+uintptr(16*i))
		if !a.instanced {
			gl.EnableVertexAttribArray(location)
			gl.VertexAttribDivisor(location, 1)
		}
	}
	a.instanced = true
}
