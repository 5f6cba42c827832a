//go:build !amd64 || purego

package bvh

func nextLeaf(w *Walker) child { return w.nextPortable() }
