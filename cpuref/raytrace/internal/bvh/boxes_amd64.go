//go:build !purego

package bvh

import "github.com/glint/glint/cpuref/internal/avx2"

func crossBoxes(n *node, s *slabs, entries *[width]float64) uint {
	if avx2.On {
		return crossBoxesAVX2(n, s, entries)
	}
	return crossBoxesPortable(n, s, entries)
}

// crossBoxesAVX2 is crossBoxesPortable on all four children at once, with the same roundings.
//
//go:noescape
func crossBoxesAVX2(n *node, s *slabs, entries *[width]float64) uint
