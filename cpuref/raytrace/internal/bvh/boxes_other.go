//go:build !amd64 || purego

package bvh

func crossBoxes(n *node, s *slabs, entries *[width]float64) uint {
	return crossBoxesPortable(n, s, entries)
}
