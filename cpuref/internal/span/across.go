//go:build (amd64 || arm64) && !purego

package span

// These work across lanes, which generated kernels cannot. n is a positive multiple of 8.

//go:noescape
func rangeOf(a *Float, n int) (least, greatest float32)

//go:noescape
func allZero(a *Float, n int) bool
