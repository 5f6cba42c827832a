// Package weld finds the vertices that lie at exactly the same position.
package weld

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/glint/glint/scene/geom"
)

// Positions returns, for each vertex, the index of the first vertex at the same position. -0 equals 0.
func Positions(p []geom.Vec3) []uint32 {
	first := make([]uint32, len(p))
	t := newTable(len(p))
	for i, q := range p {
		slot := t.find(p, q)
		if *slot == 0 {
			*slot = uint32(i) + 1
		}
		first[i] = *slot - 1
	}
	return first
}

// Set collects distinct positions, in memory that grows with their number alone. The zero value is empty.
type Set struct {
	// Positions holds them in the order of their first appearance.
	Positions []geom.Vec3
	table     table
}

// NewSet returns a set with room for n positions.
func NewSet(n int) *Set { return &Set{Positions: make([]geom.Vec3, 0, n), table: newTable(n)} }

// Add returns the index of p in Positions, and appends it if it is new.
func (s *Set) Add(p geom.Vec3) uint32 {
	if 3*len(s.Positions) >= 2*len(s.table.slots) {
		s.table = newTable(2 * len(s.Positions))
		for i, q := range s.Positions {
			*s.table.find(s.Positions, q) = uint32(i) + 1
		}
	}
	slot := s.table.find(s.Positions, p)
	if *slot == 0 {
		s.Positions = append(s.Positions, p)
		*slot = uint32(len(s.Positions))
	}
	return *slot - 1
}

// seed is random so that no file can be made to collide. No result depends on it.
var seed = [2]uint64{rand.Uint64(), rand.Uint64()}

// table is a hash table with linear probing. A slot holds an index plus one, or zero.
type table struct{ slots []uint32 }

func newTable(n int) table { return table{make([]uint32, 2*n+8)} }

// find returns the slot that holds q, or the empty one where it belongs.
func (t table) find(p []geom.Vec3, q geom.Vec3) *uint32 {
	k := keyOf(q)
	hi, lo := bits.Mul64(k.xy^seed[0], uint64(k.z)^seed[1])
	i, _ := bits.Mul64((hi^lo)*0x9e3779b97f4a7c15, uint64(len(t.slots)))
	for t.slots[i] != 0 && keyOf(p[t.slots[i]-1]) != k {
		if i++; i == uint64(len(t.slots)) {
			i = 0
		}
	}
	return &t.slots[i]
}

// key compares by bits, so that a NaN finds itself.
type key struct {
	xy uint64
	z  uint32
}

// keyOf adds zero to turn -0 into 0.
func keyOf(p geom.Vec3) key {
	return key{uint64(math.Float32bits(p.X+0))<<32 | uint64(math.Float32bits(p.Y+0)), math.Float32bits(p.Z + 0)}
}
