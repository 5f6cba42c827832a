package raytrace

import (
	"slices"

	"github.com/glint/glint/cpuref/internal/bvh"
	"github.com/glint/glint/cpuref/internal/program"
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// ray is a ray with all that shading needs to know of its past. Bounced rays have directions of unit length.
type ray struct {
	bvh.Ray
	// slopes leads to the rays of the next samples to the right and upwards (Igehy 1999).
	slopes [2]slope
	// A bounced ray that meets nothing reads the environment along aim, which is its direction before gloss
	// scattered it, as blurred as spread and roughness say. That is the rasterizers' answer, and free of noise.
	aim               geom.Vec3
	spread, roughness float32
	// weight bounds the ray's share of its sample.
	weight float32
	// coord is the sample's place in the picture.
	coord geom.Vec2
	path  path
	// direct says that a bounced ray has only gone through glass since the eye. It sees what the eye would: no
	// culled faces, and no hidden environment.
	direct bool
	// channel, if not 0, is the one colour that it carries since glass has dispersed it, counted from 1.
	channel uint8
}

// slope is the change of a ray from one sample to the next.
type slope struct{ origin, direction geom.Vec3 }

// at returns the change of the ray's point at a fixed t.
func (s *slope) at(t float64) vec64.Vec {
	return vec64.Widen(s.origin).AddScaled(vec64.Widen(s.direction), t)
}

// purpose is what a wave's rays are after.
type purpose uint8

const (
	forColor  purpose = iota // from the eye
	forData                  // from the eye, for depth, normal and id
	forBounce                // reflected or refracted
	forShadow                // towards a light, through the filters
)

// wave is a batch of rays that are traced together, and then shaded a span at a time.
type wave struct {
	*worker
	purpose purpose
	// level is the number of waves between this one and the eye's.
	level int
	rays  []ray
	hits  []hit
	// colors holds what each ray has found so far: light times alpha, and alpha.
	colors []geom.Vec4
	// going lists the rays that have further to go, and sorted those of this step, body by body.
	going, sorted []int32
	runs          []run

	// The current span: its body, its rays, and where they touch it.
	shader   shade.Shader
	body     *body
	span     []int32
	corners  [3]span.Index
	contacts [span.Lanes]contact
	weights  shade.Varying
	// samples and laneWeights are the engine's current run.
	samples     program.Samples
	laneWeights span.Vec3
	// shadows holds, for each ray and light, the last one that was traced from a blended layer.
	shadows []layerShadow
	// facet holds the normals that gloss has scattered.
	facet shade.Response
}

// run is a range of wave.sorted that ends on one body, or on none.
type run struct {
	body       *body
	first, end int32
}

// wave returns the worker's wave of a level, with no rays.
func (w *worker) wave(level int, p purpose) *wave {
	if level == len(w.waves) {
		w.waves = append(w.waves, &wave{worker: w, level: level})
	}
	v, f := w.waves[level], w.frame
	v.purpose, v.rays = p, v.rays[:0]
	s := &v.shader
	s.Plan, s.Meshes, s.SampleAngle, s.Shadows, s.Traces = f.plan, f.meshes, f.camera.corner.spread, v, true
	return v
}

// add returns a new ray of the wave, with arbitrary values.
func (w *wave) add() *ray {
	n := len(w.rays)
	w.rays = slices.Grow(w.rays, 1)[:n+1]
	return &w.rays[n]
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// sweep follows the rays from surface to surface. It calls visit for each span of them that ends on one body,
// and miss, unless that is nil, for each span that leaves the scene. Rays go on through holes, and wherever visit
// calls passThrough.
func (w *wave) sweep(visit, miss func()) {
	w.hits, w.going = resized(w.hits, len(w.rays)), resized(w.going, len(w.rays))
	for i := range w.going {
		w.going[i] = int32(i)
	}
	for len(w.going) > 0 && w.frame.ctx.Err() == nil {
		for _, i := range w.going {
			w.hits[i] = w.find(&w.rays[i])
		}
		w.sort()
		for _, r := range w.runs {
			for first := r.first; first < r.end; first += span.Lanes {
				w.body, w.span = r.body, w.sorted[first:min(first+span.Lanes, r.end)]
				if r.body != nil {
					w.skipHoles()
					if len(w.span) > 0 {
						visit()
					}
				} else if miss != nil {
					miss()
				}
			}
		}
	}
}

// find returns a ray's next hit among the bodies that exist for it.
func (w *wave) find(r *ray) hit {
	world := &w.frame.world
	switch w.purpose {
	case forBounce:
		return w.finder.nearest(&world.surfaces, &r.Ray, r.direct)
	case forShadow:
		return w.finder.nearest(&world.filters, &r.Ray, false)
	}
	h := w.finder.nearest(&world.surfaces, &r.Ray, true)
	if h.body != nil && w.frame.plan.SetsBack(h.body.Draw) {
		h = w.finder.frontTwin(&world.surfaces, r.Ray, h)
	}
	if len(world.strokes.bodies) == 0 {
		return h
	}
	before := r.Ray
	if h.body != nil {
		before.Far = h.T
		if h.body.Material.Mask && w.purpose == forColor {
			before.Far = min(w.frame.maskDepth(r, &h), r.Far)
		}
	}
	if stroke := w.finder.nearest(&world.strokes, &before, false); stroke.body != nil {
		return stroke
	}
	return h
}

// sort moves the rays from going to sorted, and lists their runs. It is a counting sort.
func (w *wave) sort() {
	if need := len(w.frame.world.bodies) + 1; len(w.counts) < need {
		w.counts = make([]int32, need)
	}
	counter := func(b *body) *int32 {
		if b == nil {
			return &w.counts[0]
		}
		return &w.counts[b.Index+1]
	}
	w.runs, w.sorted = w.runs[:0], resized(w.sorted, len(w.going))
	for _, i := range w.going {
		count := counter(w.hits[i].body)
		*count++
		if *count == 1 {
			w.runs = append(w.runs, run{body: w.hits[i].body})
		}
	}
	next := int32(0)
	for k := range w.runs {
		r := &w.runs[k]
		count := counter(r.body)
		r.first, r.end, *count = next, next+*count, next
		next = r.end
	}
	for _, i := range w.going {
		place := counter(w.hits[i].body)
		w.sorted[*place] = i
		*place++
	}
	for _, r := range w.runs {
		*counter(r.body) = 0
	}
	w.going = w.going[:0]
}

// passThrough sends a ray straight on from its hit.
func (w *wave) passThrough(i int32) {
	w.rays[i].Near = w.hits[i].T * (1 + coincident)
	w.going = append(w.going, i)
}

// skipHoles takes the rays that fail the alpha test out of the span, and sends them on.
func (w *wave) skipHoles() {
	m := w.body.Material
	if !m.AlphaTest && !m.Traits.Shapes() || w.runsUserStage(m) {
		return
	}
	s, f := &w.shader, w.readFragment()
	opacity, alpha, kept := s.Opacity(f), s.Const(1), w.span[:0]
	if m.Traits.Shapes() {
		s.Shadows = nil // a shadow ray must not send out more
		alpha = w.userColor(f, s.BuiltinColor(f)).W
		s.Shadows = w
	}
	for lane, i := range w.span {
		if (!m.AlphaTest || opacity.V[lane] >= m.Cutoff) && alpha.V[lane] > 0 {
			kept = append(kept, i)
		} else {
			w.passThrough(i)
		}
	}
	w.span = kept
}

// runsUserStage reports whether a user's fragment stage has the last word on the wave's samples of a material.
func (w *wave) runsUserStage(m *plan.Material) bool {
	return m.UserFragment() && (w.purpose == forColor || w.purpose == forBounce)
}
