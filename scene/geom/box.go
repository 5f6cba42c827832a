package geom

import "math"

// Box is the axis-aligned box from Min to Max, both included.
type Box struct{ Min, Max Vec3 }

// EmptyBox returns the box that holds nothing, from which Extend and Union grow others.
func EmptyBox() Box {
	inf := float32(math.Inf(1))
	return Box{Vec3{inf, inf, inf}, Vec3{-inf, -inf, -inf}}
}

// IsEmpty reports whether b holds no point.
func (b Box) IsEmpty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y || b.Min.Z > b.Max.Z }

// Extend returns the smallest box that holds b and p.
func (b Box) Extend(p Vec3) Box { return Box{b.Min.Min(p), b.Max.Max(p)} }

// Union returns the smallest box that holds b and c.
func (b Box) Union(c Box) Box { return Box{b.Min.Min(c.Min), b.Max.Max(c.Max)} }

// Center returns the middle of the box.
func (b Box) Center() Vec3 { return b.Min.Scale(0.5).Add(b.Max.Scale(0.5)) }

// Size returns the lengths of the sides.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Corners returns the eight corners. Bits 0, 1 and 2 of the index choose Max on x, y and z.
func (b Box) Corners() [8]Vec3 {
	l, h := b.Min, b.Max
	return [8]Vec3{l, {h.X, l.Y, l.Z}, {l.X, h.Y, l.Z}, {h.X, h.Y, l.Z}, {l.X, l.Y, h.Z}, {h.X, l.Y, h.Z}, {l.X, h.Y, h.Z}, h}
}

// Transform returns the smallest box that holds b after the affine matrix m.
func (b Box) Transform(m Mat4) Box {
	if b.IsEmpty() {
		return b
	}
	out := Box{m.Col(3).XYZ(), m.Col(3).XYZ()}
	lo, hi := b.Min.Array(), b.Max.Array()
	for axis := range 3 {
		column := m.Col(axis).XYZ()
		p, q := column.Scale(lo[axis]), column.Scale(hi[axis])
		out = Box{out.Min.Add(p.Min(q)), out.Max.Add(p.Max(q))}
	}
	return out
}
