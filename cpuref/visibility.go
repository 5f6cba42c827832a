package cpuref

import (
	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
)

// findVisible draws the depth and ID of a tile's triangles: the nearest at each sample, or with painter the
// last.
func (w *worker) findVisible(bins *raster.Bins, tile int, painter bool) {
	if w.samples.count = 0; !w.frame.tested && !painter {
		w.tile.AllNearest(bins, tile)
		return
	}
	for tri := range w.tile.Triangles(bins, tile) {
		if w.frame.tested {
			d := w.frame.drawOf(tri.ID)
			if d != w.samples.draw {
				w.alphaTest(painter) // keeps the order of draws
			}
			if w.frame.tests(d) {
				w.propose(d, tri, painter)
				continue
			}
		}
		if painter {
			w.tile.Paint(tri)
		} else {
			w.tile.Nearest(tri)
		}
	}
	w.alphaTest(painter)
}

// tests reports whether a draw's samples must be shaded to know if they are there, in the current view.
func (f *frame) tests(d *plan.Draw) bool {
	m := d.Material
	switch {
	case !f.view.color:
		return m.AlphaTest || m.Traits.Shapes()
	case !m.UserFragment():
		return m.AlphaTest
	}
	// In a blended layer, what is discarded is simply clear.
	return m.Traits.Discards && (!m.Peeled() || f.plan.Into != nil) || m.Traits.WritesDepth && f.engineDraw(d) != nil
}

// propose collects the samples of a triangle that may have holes, to test them a span at a time.
func (w *worker) propose(d *plan.Draw, tri raster.Triangle, painter bool) {
	s := &w.samples
	s.draw = d
	for at, z := range w.tile.Samples(tri) {
		if at%raster.TileSide < w.tile.Rect.Dx() && (painter || d.Material.Traits.WritesDepth || w.tile.Passes(at, z)) {
			s.at[s.count], s.id[s.count], s.depth[s.count] = uint32(at), tri.ID, z
			s.count++
			if s.count == span.Lanes {
				w.alphaTest(painter)
			}
		}
	}
}

// alphaTest draws those of the proposed samples that are opaque enough.
func (w *worker) alphaTest(painter bool) {
	s, t := &w.samples, &w.tile
	if s.count == 0 {
		return
	}
	holes := w.findHoles()
	for i, at := range s.at[:s.count] {
		if !holes[i] && (painter || t.Passes(int(at), s.depth[i])) {
			t.Depth[at], t.ID[at] = s.depth[i], s.id[i]
		}
	}
	s.count = 0
}

// findHoles says which of the proposed samples are discarded. It also gives them the depth that a user's stage writes.
func (w *worker) findHoles() *[span.Lanes]bool {
	s, m := &w.samples, w.samples.draw.Material
	if d := w.frame.engineDraw(s.draw); d != nil {
		out := w.runFragments(d)
		if d.Program.WritesDepth {
			s.depth = out.depth
		}
		return &out.discarded
	}
	holes := &w.fragments.discarded
	clear(holes[:])
	if m.AlphaTest {
		cutoff := m.Cutoff
		if w.frame.view.shadow != nil {
			cutoff = m.ShadowCutoff
		}
		for i, opacity := range w.shader.Opacity(w.readFragment(false)).V[:s.count] {
			holes[i] = !(opacity >= cutoff)
		}
	}
	if m.Traits.Shapes() {
		for i, alpha := range w.shade().W.V[:s.count] {
			holes[i] = holes[i] || !(alpha > 0)
		}
	}
	return holes
}

// countCrossings finds which of the tile's surfaces lie outside each shadow volume, by the depth-fail method.
func (w *worker) countCrossings(tile int) {
	for i := range w.frame.plan.Volumes {
		clear(w.stencil[:])
		for tri := range w.tile.Triangles(w.frame.volumes[i], tile) {
			w.tile.CountBehind(tri, &w.stencil)
		}
		lit := w.lit[i*raster.TileSamples:]
		for at, count := range &w.stencil {
			lit[at] = 0
			if uint8(count) == 0 { // as in OpenGL's eight bits
				lit[at] = 1
			}
		}
	}
}

// Unshadowed implements shade.Shadows for shadow volumes.
func (w *worker) Unshadowed(s *shade.Shader, light int, _, _ span.Vec3, _ *span.Float) (span.Vec3, bool) {
	volume := s.Plan.Lights[light].ShadowLayer
	if volume < 0 {
		return span.Vec3{}, false
	}
	return s.ShadowVolume(w.lit[volume*raster.TileSamples:], &w.samples.at).Splat(), true
}
