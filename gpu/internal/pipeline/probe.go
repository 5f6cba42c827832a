//go:build cgo

package pipeline

import (
	"context"
	"image"
	"slices"
	"time"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/glsl/debug"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// The driver is asked for values, each of which takes a draw, until probeTime has passed since it was first asked for
// anything, and for at least leastProbeTime after it has compiled.
const probeTime, leastProbeTime = 7 * time.Second, time.Second

// prober draws one primitive or vertex again and again, and each time keeps another of its values.
type prober struct {
	*Pipeline
	ctx     context.Context
	pass    *pass
	batch   plan.Batch
	at      image.Point
	started time.Time
	// kept is a call's words, and then its site.
	kept *[8]uint32
}

// Probe adds the driver's values to a trace.
func (p *Pipeline) Probe(ctx context.Context, s *scene.Scene, o render.Options, t *debug.Trace) (err error) {
	defer func() { p.finish(err).Release() }()
	o.Passes, o.Outputs, o.Show = nil, nil, render.Show{}
	whole, err := p.start(ctx, s, o)
	if err != nil || t.Traced < 0 && t.Vertex == nil {
		return err
	}
	if err := p.drawPasses(ctx, whole.Passes[:t.Step], nil); err != nil {
		return err
	}
	if err := p.prepare(ctx, whole.Step(t.Step)); err != nil {
		return err
	}
	defer gl.Disable(gl.SCISSOR_TEST)
	pr, err := p.newProber(ctx, t)
	if err != nil {
		return err
	}
	driver := &debug.Driver{Name: p.Limits.Driver()}
	if err := pr.outputs(driver); err != nil {
		return err
	}
	if !driver.Missed {
		if err := pr.steps(t, driver); err != nil {
			return err
		}
	}
	t.Driver = driver
	t.Judge()
	return nil
}

func (p *Pipeline) newProber(ctx context.Context, t *debug.Trace) (*prober, error) {
	d, region := &p.plan.Draws[t.Draw], p.plan.RegionOf(t.At, p.regionSide(1))
	pr := &prober{Pipeline: p, ctx: ctx, batch: plan.Batch{Draw: d, First: t.Element, Count: 1}, kept: new([8]uint32), started: time.Now()}
	pr.pass, pr.at = p.newPass(glsl.Surface, glsl.Linear, region), t.At.Sub(image.Pt(region.X, region.Y).Mul(region.AA))
	width, height := region.Samples()
	pr.pass.targets[bind.Shadows] = p.shadowTarget(width, height)
	pr.pass.Shadows = pr.pass.targets[bind.Shadows] != nil
	if len(p.plan.Volumes) > 0 {
		if err := p.drawVolumes(ctx, []plan.Batch{pr.batch}, p.depthTarget(forOpaque, width, height, 1), *pr.pass); err != nil {
			return nil, err
		}
	}
	pr.pass.Probe = glsl.Probe{Stage: tree.Fragment}
	if t.Vertex != nil {
		pr.pass.Probe.Stage, pr.pass.Region = tree.Vertex, p.plan.Whole()
		pr.at, width, height = image.Point{}, 1, 1
	}
	gl.Enable(gl.SCISSOR_TEST)
	gl.Scissor(int32(pr.at.X), int32(pr.at.Y), 1, 1)
	into := attachments{color: p.target(targetKey{purpose: forData, format: gl.RGBA32UI, width: width, height: height})}
	into.others[0] = p.target(targetKey{purpose: forData, format: gl.R32UI, width: width, height: height})
	return pr, p.drawInto(into)
}

// ask returns the words and the site of one call of record, or of the output if call is negative.
func (pr *prober) ask(call int) (words []uint32, site int, err error) {
	*pr.kept = [8]uint32{}
	gl.ClearBufferuiv(gl.COLOR, 0, &pr.kept[0])
	gl.ClearBufferuiv(gl.COLOR, 1, &pr.kept[0])
	pr.pass.ProbeCall = call
	if pr.pass.Probe.Stage == tree.Fragment {
		err = pr.draw(pr.ctx, []plan.Batch{pr.batch}, pr.pass)
	} else {
		err = pr.drawVertex()
	}
	if err != nil {
		return nil, 0, err
	}
	x, y := int32(pr.at.X), int32(pr.at.Y)
	gl.ReadBuffer(gl.COLOR_ATTACHMENT1)
	gl.ReadPixels(x, y, 1, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, unsafe.Pointer(&pr.kept[4]))
	gl.ReadBuffer(gl.COLOR_ATTACHMENT0)
	gl.ReadPixels(x, y, 1, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, unsafe.Pointer(&pr.kept[0]))
	return slices.Clone(pr.kept[:4]), int(pr.kept[4]), check("probing")
}

func (pr *prober) drawVertex() error {
	d := pr.batch.Draw
	pr.begin()
	if _, err := pr.useDraw(d, false, pr.pass); err != nil {
		return err
	}
	pr.pass.FirstInstance = pr.batch.First / len(d.Mesh.Positions)
	pr.current.SetObject(d)
	pr.current.flushBlocks()
	gl.DrawArrays(gl.POINTS, int32(pr.batch.First%len(d.Mesh.Positions)), 1)
	return pr.ctx.Err()
}

// outputs asks for the stage's output, without the probes of its steps and then with them.
func (pr *prober) outputs(driver *debug.Driver) error {
	plain, site, err := pr.ask(-1)
	if err != nil {
		return err
	}
	driver.Missed, driver.Discarded = site == glsl.NoSite, site == glsl.PastTheEnd
	pr.pass.Probe.Steps = true
	probed, probedSite, err := pr.ask(-1)
	if site == glsl.OutputSite {
		vec4 := types.Named("vec4")
		driver.Output = debug.ValueOf(vec4, plain)
		driver.Disturbed = debug.Difference(driver.Output, debug.ValueOf(vec4, probed)) > debug.Rounding
	}
	driver.Disturbed = driver.Disturbed || site != probedSite
	return err
}

// steps asks for each step's value, until the driver goes another way or time is up.
func (pr *prober) steps(t *debug.Trace, driver *debug.Driver) error {
	call, end := 0, time.Now().Add(max(probeTime-time.Since(pr.started), leastProbeTime))
	for i := range t.Steps {
		step := &t.Steps[i]
		var all []uint32
		for range glsl.Calls(step.Type) {
			words, site, err := pr.ask(call)
			if driver.Strayed = site != step.Number; err != nil || driver.Strayed {
				return err
			}
			all, call = append(all, words...), call+1
		}
		step.Driver, driver.Known = debug.ValueOf(step.Type, all), i+1
		if time.Now().After(end) {
			break
		}
	}
	return nil
}
