package shade

import (
	"math/bits"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// This file has no twin in GLSL. A material's maps mostly lie alike on its surface, and then their texels are found only once.

// usual reports whether a map is read as most are: trilinear, from bytes, and with no projector.
func usual(m *plan.Map) bool {
	return m.Used && m.Filter == scene.FilterTrilinear && !m.NearestMin && !m.NearestMag && m.Mapping != scene.MappingProjected &&
		m.Texture.Levels[0].Pix != nil
}

func alike(a, b *plan.Map) bool {
	p, q := &a.Texture.Levels[0], &b.Texture.Levels[0]
	return a.Mapping == b.Mapping && a.U == b.U && a.V == b.V && a.Sampler == b.Sampler &&
		p.Width == q.Width && p.Height == q.Height && p.TopDown == q.TopDown && len(a.Texture.Levels) == len(b.Texture.Levels)
}

// slots has a bit for each plan.Slot.
type slots uint32

func (set slots) first() plan.Slot { return plan.Slot(bits.TrailingZeros32(uint32(set))) }

// rest returns all but the first.
func (set slots) rest() slots { return set & (set - 1) }

// readUsualMaps reads those channels of them that the material needs, for lookUp to find.
func (s *Shader) readUsualMaps(f *Fragment) {
	maps := &s.material.Maps
	f.read = 0
	for slot := range plan.Slots {
		if usual(&maps[slot]) && s.material.Channels(slot) != 0 {
			f.read |= 1 << slot
		}
	}
	for left := f.read; left != 0; {
		var group slots
		for other := left; other != 0; other = other.rest() {
			if other == left || alike(&maps[left.first()], &maps[other.first()]) {
				group |= 1 << other.first()
			}
		}
		s.readAlike(f, group)
		left &^= group
	}
}

// readAlike asks for the texels of each map while it filters the one before.
func (s *Shader) readAlike(f *Fragment, group slots) {
	mark, m := s.Mark(), &s.material.Maps[group.first()]
	c := transformed(m, s.mapping(m, f))
	at := s.locate(m, c.uv, levelOfDetail(c.dx, c.dy, mapSize(m)))
	current, next := &s.pyramids[0], &s.pyramids[1]
	for left := group; left != 0; left, current, next = left.rest(), next, current {
		if left.rest() != 0 {
			at.describe(next, &s.material.Maps[left.rest().first()])
			at.Prefetch(next)
		}
		s.values[left.first()] = at.Filter(current, s.material.Channels(left.first()))
	}
	var room [4 * plan.Slots]float
	kept := room[:0]
	for ; group != 0; group = group.rest() {
		v := &s.values[group.first()]
		kept = append(kept, v.X, v.Y, v.Z, v.W)
	}
	s.Keep(mark, kept...)
}
