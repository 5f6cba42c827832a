package lane

import (
	"unsafe"

	"github.com/glint/glint/scene/geom"
)

// FaceCoordinates turns a direction, and returns the place from -1 to 1 on the face that it then points at, and that face.
func FaceCoordinates(turn *geom.Mat4, d vec3) vec3 {
	d = turned(turn, d)
	a := geom.V3(greater(abs(d.X), 1e-30), greater(abs(d.Y), 1e-30), greater(abs(d.Z), 1e-30))
	onX := choose(d.X <= 0, geom.V3(d.Z, -d.Y, 1), geom.V3(-d.Z, -d.Y, 0))
	onY := choose(d.Y <= 0, geom.V3(d.X, -d.Z, 3), geom.V3(d.X, d.Z, 2))
	onZ := choose(d.Z <= 0, geom.V3(-d.X, -d.Y, 5), geom.V3(d.X, -d.Y, 4))
	place := choose(a.X >= greater(a.Y, a.Z), onX, choose(a.Y >= a.Z, onY, onZ))
	return geom.V3(clamp(place.X/largest(a), -1, 1), clamp(place.Y/largest(a), -1, 1), place.Z)
}

func turned(m *geom.Mat4, d vec3) vec3 {
	return Blend3([3]vec3{{X: m[0], Y: m[1], Z: m[2]}, {X: m[4], Y: m[5], Z: m[6]}, {X: m[8], Y: m[9], Z: m[10]}}, d)
}

// gridPlace returns the left ones of the four texels around a place that lies within a square of some size, which starts at a row, and
// the way from the first to the last. Finding them apart from reading them lets the processor overlap more samples.
func gridPlace(size, x, y, firstRow float32) (left [2]uint32, way vec2) {
	column, row := clamp(floor(x), 0, size-2), clamp(floor(y), 0, size-2)
	lower := whole(row+firstRow)*whole(size) + whole(column)
	return [2]uint32{lower, lower + whole(size)}, geom.V2(x-column, y-row)
}

// FacePlace is gridPlace for a stack of cubes, as one tall image in which each face starts at a row of its own.
func FacePlace(size sameFloat, place vec3, cube float32) (left [2]uint32, way vec2) {
	half := (size - 1) / 2
	return gridPlace(size, place.X*half+half, place.Y*half+half, (place.Z+cube*6)*size)
}

// LevelPlace is FacePlace for a cube's mip levels, which lie one after the other.
func LevelPlace(largest sameWord, place vec3, level float32) (left [2]uint32, way vec2) {
	size := largest >> whole(level)
	left, way = FacePlace(float32(int32(size)), place, 0)
	before := 8 * (largest*largest - size*size)
	return [2]uint32{left[0] + before, left[1] + before}, way
}

// BlendGrid interpolates four texels.
func BlendGrid(texels []vec4, left [2]uint32, way vec2) vec4 {
	last := uint32(len(texels) - 2)
	a, b := (*[2]vec4)(unsafe.Pointer(&texels[min(left[0], last)])), (*[2]vec4)(unsafe.Pointer(&texels[min(left[1], last)]))
	return mix4(mix4(a[0], b[0], way.Y), mix4(a[1], b[1], way.Y), way.X)
}

// BlendGrid3 spares the fourth channel.
func BlendGrid3(texels []vec4, left [2]uint32, way vec2) vec3 {
	return BlendGrid(texels, left, way).XYZ()
}

// BlendGrid2 spares the third too.
func BlendGrid2(texels []vec4, left [2]uint32, way vec2) vec2 {
	v := BlendGrid(texels, left, way)
	return geom.V2(v.X, v.Y)
}

func mix4(a, b vec4, t float32) vec4 { return mix3(a.XYZ(), b.XYZ(), t).Vec4(mix(a.W, b.W, t)) }
