package plan

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/glint/glint/internal/picture/passes"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Target describes a texture that passes draw. A back end keeps its texels where it likes, and starts them at zero.
type Target struct {
	Size   image.Point
	Format scene.Format
	// Depth says that it has one channel of float32. A Cube has six faces of that size.
	Depth, Cube, Mipmapped bool
}

// Faces returns the number of images in a level.
func (t *Target) Faces() int {
	if t.Cube {
		return 6
	}
	return 1
}

// NewOutput returns room for the first level.
func (t *Target) NewOutput() render.Output {
	o := render.Output{Width: t.Size.X, Height: t.Size.Y * t.Faces(), Channels: map[bool]int{false: 4, true: 1}[t.Depth]}
	o.Values = make([]float32, o.Width*o.Height*o.Channels)
	return o
}

// Row returns where an output keeps a row of a face. The rows of a cube's faces run from the top already.
func (t *Target) Row(o render.Output, face, y int) []float32 {
	if !t.Cube {
		y = t.Size.Y - 1 - y
	}
	return o.Values[(face*t.Size.Y+y)*o.Width*o.Channels:][:o.Width*o.Channels]
}

// Bytes returns the memory of a drawn texture, with so many bytes for each colour.
func (t *Texture) Bytes(texel int) (bytes int64) {
	if t.Drawn.Depth {
		texel = 4
	}
	for _, l := range t.Levels {
		bytes += int64(l.Width) * int64(l.Height) * int64(t.Drawn.Faces()*texel)
	}
	return bytes
}

// BuildLevels fills in the mip levels of a drawn texture whose texels are in memory. round is that of its format.
func (t *Texture) BuildLevels(threads int, round func(geom.Vec4) geom.Vec4) {
	for i := range t.Levels[1:] {
		from, to := t.Levels[i], t.Levels[i+1].Float[:0]
		for face := range slices.Chunk(from.Float, from.Width*from.Height) {
			for _, texel := range halve(&Level{Width: from.Width, Height: from.Height, Float: face}, threads).Float {
				to = append(to, round(texel))
			}
		}
	}
}

// slot is an output, which the passes from one place in the list to another have a use for.
type slot struct {
	Target
	last int
	// fed says that something reads the frame before. That is in before, and this frame in now.
	fed         bool
	now, before *Texture
}

// use returns an output's slot, which lasts at least up to a place in the list.
func (from source) use(at int) *slot {
	base := from.base
	if base.slots[from.output] == nil {
		t := Target{Size: base.size.Mul(base.aa), Depth: from.output == passes.Depth, Cube: base.Cube}
		if !t.Depth && int(from.output) < len(base.Outputs) {
			t.Format = base.Outputs[from.output]
		}
		base.slots[from.output] = &slot{Target: t}
	}
	s := base.slots[from.output]
	s.last = max(s.last, at, from.at)
	return s
}

// findSlots finds which outputs are needed, and for how long.
func (l *passList) findSlots() {
	for _, e := range l.entries {
		if l.isUsual(e) {
			continue
		}
		formats := passes.Formats(&e.Pass)
		for location := range formats {
			source{e, passes.Output(location)}.use(e.at)
		}
		if !e.Screen || e.Onto != "" || len(formats) == 0 {
			source{e, passes.Depth}.use(e.at)
		}
	}
	for _, e := range append(slices.Clip(l.entries), l.shown, l.usual) {
		for _, r := range l.reads(e) {
			if r.at == math.MaxInt || r.at >= e.at && e.onlyShapes() {
				continue
			}
			s, t := r.use(e.at), r.shader.Textures[r.sampler]
			if e == l.usual { // its data passes come last
				s.last = math.MaxInt
			}
			s.fed, s.Mipmapped = s.fed || r.at >= e.at, s.Mipmapped || t.Shader == nil && t.Filter >= scene.FilterTrilinear && !s.Depth
		}
	}
	for _, from := range l.saved {
		from.use(from.at)
	}
	if l.occlusion != nil {
		l.keepOcclusion()
	}
}

// stock keeps the textures that passes draw, from one frame to the next.
type stock struct {
	frame int
	// fed holds this frame's and the last one's for each output that is read a frame later. The others take turns in shared.
	fed    map[fedKey][2]*Texture
	shared map[Target][]*Texture
	blank  map[Target]*Texture
	// used lists all that the frame has.
	used []*Texture
}

type fedKey struct {
	name string
	Target
}

func newTarget(t Target) *Texture {
	made := &Texture{Name: "a pass", Drawn: &t, Levels: []Level{{Width: t.Size.X, Height: t.Size.Y}}}
	for l := made.Levels[0]; t.Mipmapped && max(l.Width, l.Height) > 1; made.Levels = append(made.Levels, l) {
		l.Width, l.Height = max(l.Width/2, 1), max(l.Height/2, 1)
	}
	return made
}

// fill gives a list's slots their textures. Drawing the same frame again reads the same last one, and going back starts again.
func (s *stock) fill(l *passList, frame int) {
	old := *s
	*s = stock{frame: frame, fed: map[fedKey][2]*Texture{}, shared: map[Target][]*Texture{}, blank: old.blank}
	busyUntil := map[*Texture]int{}
	for _, e := range l.entries {
		for _, output := range slices.Sorted(maps.Keys(e.slots)) {
			slot := e.slots[output]
			if slot.fed {
				key := fedKey{output.Name(e.Name), slot.Target}
				pair, known := old.fed[key]
				if !known || frame < old.frame {
					pair = [2]*Texture{newTarget(slot.Target), newTarget(slot.Target)}
				} else if frame > old.frame {
					pair[0], pair[1] = pair[1], pair[0]
				}
				s.fed[key], slot.now, slot.before, s.used = pair, pair[0], pair[1], append(s.used, pair[:]...)
				continue
			}
			alike := s.shared[slot.Target]
			if i := slices.IndexFunc(alike, func(t *Texture) bool { return busyUntil[t] < e.at }); i >= 0 {
				slot.now = alike[i]
			} else {
				if kept := old.shared[slot.Target]; len(alike) < len(kept) {
					slot.now = kept[len(alike)]
				} else {
					slot.now = newTarget(slot.Target)
				}
				s.shared[slot.Target], s.used = append(alike, slot.now), append(s.used, slot.now)
			}
			busyUntil[slot.now] = slot.last
		}
	}
}

// zeros returns a texture of one texel that nothing draws, of the same kind as an output.
func (s *stock) zeros(like source) *Texture {
	t := Target{Size: image.Pt(1, 1), Depth: like.output == passes.Depth, Cube: like.Cube}
	if s.blank == nil {
		s.blank = map[Target]*Texture{}
	}
	if s.blank[t] == nil {
		s.blank[t] = newTarget(t)
	}
	if !slices.Contains(s.used, s.blank[t]) {
		s.used = append(s.used, s.blank[t])
	}
	return s.blank[t]
}

// drawnMap returns what a sampler of the current entry reads of a pass. It reports false if there is no such pass.
func (p *Planner) drawnMap(name string, t *scene.Texture) (UserMap, bool) {
	if p.list == nil || p.list.sources[t].entry == nil {
		return UserMap{}, false
	}
	from := cmp.Or(p.entry.copies[p.list.sources[t]], p.list.sources[t])
	m := UserMap{Name: name, Implied: t.Optional || t.Shader != nil || p.entry.canvas, Output: from.output.Name(from.Name), Pass: from.base.Name, LastFrame: from.at >= p.entry.at}
	if slot := from.base.slots[from.output]; slot != nil && m.LastFrame {
		m.Texture = slot.before
	} else if slot != nil {
		m.Texture = slot.now
	}
	if m.Texture == nil {
		m.Texture = p.stock.zeros(from)
	}
	nearest := t.Filter == scene.FilterNearest
	m.Lookup = Lookup{Used: true, Filter: scene.FilterBilinear}
	m.Sampler = Sampler{
		WrapU: min(t.WrapU, scene.WrapMirror), WrapV: min(t.WrapV, scene.WrapMirror), NearestMin: nearest, NearestMag: nearest || t.Pixelated,
		Mipmapped: t.Filter >= scene.FilterTrilinear && m.Texture.Drawn.Mipmapped,
	}
	return m, true
}
