//go:build !amd64 || purego

package span

func decoded(texels [4]*Index, x, y *Float, colors *[256]float32) Vec3 {
	return blendDecoded(texels, x, y, colors)
}

func condense(*runs, *Index, int) uint32 { return 0 }
