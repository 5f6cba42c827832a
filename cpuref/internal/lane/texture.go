package lane

// LevelOfDetail returns the mip level at which a step from sample to sample is one texel.
func LevelOfDetail(dx, dy vec2, size sameVec2) float32 {
	dx, dy = dx.Mul(size), dy.Mul(size)
	return Log2(clamp(greater(dx.X*dx.X+dx.Y*dx.Y, dy.X*dy.X+dy.Y*dy.Y), 1e-12, 1e38)) * 0.5
}

// Repeated brings the coordinate of a texture that repeats within 0 to 1.
func Repeated(t float32) float32 { return clamp(t-floor(t), 0, 1) }

// LevelsAround returns the two mip levels around a level of detail, and the share of the second. The bounds are for the lanes after
// the last sample.
func LevelsAround(lod float32, finest, coarsest sameFloat) (level, coarser, share float32) {
	level = clamp(floor(lod), finest, coarsest)
	return level, lesser(level+1, coarsest), lod - level
}
