package program

import (
	"fmt"
	"math"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"

	"cmp"
	"slices"

	"github.com/glint/glint/cpuref/internal/engine"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/debug"
	"github.com/glint/glint/internal/glsl/types"
)

// Trace fills in what one lane does while run runs a probed program. ends says that its loops are known to. writers
// holds the pass that has last drawn onto each texel, where there is one.
func (r *Runner) Trace(t *debug.Trace, lane int, ends bool, writers map[*plan.Texture][]*plan.Pass, run func() error) error {
	m, stage := r.machines[r.Probe.Stage], r.Probed()
	recording := &engine.Recording{Lane: lane, Most: 4*debug.MaxSteps + 1, Last: glsl.OutputSite, Ends: ends}
	m.Record(recording)
	defer m.Record(nil)
	if err := run(); err != nil {
		return err
	}
	t.Endless, t.Discarded = recording.Endless, m.Discarded()[lane] != 0
	if !t.Discarded {
		t.Output = debug.Value{Type: types.Named("vec4"), Words: recording.LastWords[:]}
	}
	for calls := recording.Calls; len(calls) > 0 && !t.Cut; {
		site := stage.Sites[calls[0].Site-glsl.FirstSite]
		count := glsl.Calls(site.Type)
		if t.Cut = len(t.Steps) == debug.MaxSteps; !t.Cut {
			var words []uint32
			for _, call := range calls[:count] {
				words = append(words, call.Words[:]...)
			}
			t.Steps = append(t.Steps, debug.Step{Site: site, Value: debug.ValueOf(site.Type, words)})
			calls = calls[count:]
		}
	}
	for _, lookup := range recording.Lookups {
		if read, drawn := r.readOf(lookup, writers); drawn && len(t.Reads) < debug.MaxReads {
			t.Reads = append(t.Reads, read)
		}
	}
	for v := range m.Uniforms {
		if stage.Reads[v] && !v.Type.Contains(types.Sampler) {
			t.Uniforms = append(t.Uniforms, debug.Variable{Name: v.Name, Value: debug.ValueOf(v.Type, slices.Clone(m.Uniform(v)))})
		}
	}
	slices.SortFunc(t.Uniforms, func(a, b debug.Variable) int { return cmp.Compare(a.Name, b.Name) })
	return nil
}

// readOf describes a lookup, and reports whether it is in what a pass has drawn.
func (r *Runner) readOf(l engine.Lookup, writers map[*plan.Texture][]*plan.Pass) (read debug.Read, drawn bool) {
	i := slices.IndexFunc(r.material.UserMaps, func(m plan.UserMap) bool {
		return m.Texture.Drawn != nil && (m.Name == l.Var.Name && l.Port.Offset == 0 || m.Name == fmt.Sprintf("%s[%d]", l.Var.Name, l.Port.Offset))
	})
	if i < 0 {
		return read, false
	}
	m := &r.material.UserMaps[i]
	size := m.Texture.Drawn.Size
	texel := func(axis, side int, wrap scene.Wrap) int {
		if l.Fetch {
			return int(int32(l.Place[axis])) + l.Offset[axis]
		}
		place := float64(math.Float32frombits(l.Place[axis])) * float64(side)
		return plan.Wrap(int(math.Floor(min(max(place, -1e9), 1e9)))+l.Offset[axis], side, wrap)
	}
	x, y := texel(0, size.X, m.WrapU), texel(1, size.Y, m.WrapV)
	read = debug.Read{File: l.Pos.File.Name, Line: int(l.Pos.Line), Sampler: m.Name, Output: m.Output, Texel: [2]int{x, size.Y - 1 - y}, Pass: m.Pass, LastFrame: m.LastFrame}
	if m.Texture.Drawn.Cube {
		y += int(math.Float32frombits(l.Place[2])) * size.Y
		read.Texel[1] = y
	}
	if onto, at := writers[m.Texture], y*size.X+x; uint(x) < uint(size.X) && uint(at) < uint(len(onto)) && onto[at] != nil {
		read.Pass = onto[at].Name
	}
	return read, true
}
