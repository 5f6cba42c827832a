//go:build !(amd64 || arm64) || purego

package span

func rangeOf(*Float, int) (least, greatest float32) { return 0, 0 }

func allZero(*Float, int) bool { return false }
