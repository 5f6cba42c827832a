package plan

import (
	"sync"

	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// maxCubeSize is the side of the largest environment face. It holds a panorama 4096 wide in 100 MB.
const maxCubeSize = 1024

// Cube holds an environment's light for every direction.
type Cube struct {
	// Levels halves in size down to faces of 2×2.
	Levels []Faces
	// Texels holds those of all levels, one after the other.
	Texels []geom.Vec4

	once       sync.Once
	blurred    Faces
	layersOnce sync.Once
	layers     *Layers
}

// Faces is a stack of square images, six for each cube.
//
// The outer texels of a face lie on the cube's edges, not half a texel inside, and neighbouring faces hold
// the same values there. Plain bilinear filtering then has no seams, with no help from the driver.
type Faces struct {
	Size   int
	Texels []geom.Vec4
}

// FaceCoordinates returns the face that a direction points at, and the place on it from -1 to 1. Faces are
// numbered and turned as in OpenGL's cube maps.
func FaceCoordinates(d geom.Vec3) (face int, s, t float32) {
	x, y, z := abs(d.X), abs(d.Y), abs(d.Z)
	switch {
	case x >= y && x >= z && d.X > 0:
		return 0, -d.Z / x, -d.Y / x
	case x >= y && x >= z && d.X < 0:
		return 1, d.Z / x, -d.Y / x
	case y >= z && d.Y > 0:
		return 2, d.X / y, d.Z / y
	case y >= z && d.Y < 0:
		return 3, d.X / y, -d.Z / y
	case d.Z > 0:
		return 4, d.X / z, -d.Y / z
	case d.Z < 0:
		return 5, -d.X / z, -d.Y / z
	}
	return 0, 0, 0
}

// FaceDirection is the inverse of FaceCoordinates.
func FaceDirection(face int, s, t float32) geom.Vec3 {
	switch face {
	case 0:
		return geom.V3(1, -t, -s)
	case 1:
		return geom.V3(-1, -t, s)
	case 2:
		return geom.V3(s, 1, t)
	case 3:
		return geom.V3(s, -1, -t)
	case 4:
		return geom.V3(s, -t, 1)
	}
	return geom.V3(-s, -t, -1)
}

// direction returns the point on the cube where texel i of the first six faces lies.
func (f *Faces) direction(i int) geom.Vec3 {
	n := f.Size
	return FaceDirection(i/(n*n), f.place(i%n), f.place(i/n%n))
}

// place returns where a row or a column lies on its face, from -1 to 1.
func (f *Faces) place(k int) float32 { return float32(2*k-(f.Size-1)) / float32(f.Size-1) }

// fill computes one cube of the stack. A texel that faces share gets one direction, and so one value.
func (f *Faces) fill(cube, threads int, light func(direction geom.Vec3) geom.Vec4) {
	n := f.Size
	parallel.For(threads, 6*n, func(_, row int) {
		face, t, texels := row/n, f.place(row%n), f.Texels[(cube*6*n+row)*n:][:n]
		for i := range texels {
			texels[i] = light(FaceDirection(face, f.place(i), t))
		}
	})
}

// resample interpolates the first cube of the stack in a direction.
func (f *Faces) resample(d geom.Vec3) geom.Vec4 {
	face, s, t := FaceCoordinates(d)
	n := f.Size
	x, y := float32((s+1)*float32(n-1)/2), float32((t+1)*float32(n-1)/2)
	i, j := min(int(x), n-2), min(int(y), n-2)
	texels := f.Texels[(face*n+j)*n+i:]
	return bilinear(&texels[0], &texels[1], &texels[n], &texels[n+1], x-float32(i), y-float32(j))
}

// bilinear is a.Lerp(b, x).Lerp(c.Lerp(d, x), y), in a form that the compiler keeps in registers.
func bilinear(a, b, c, d *geom.Vec4, x, y float32) geom.Vec4 {
	lerp := func(from, to, t float32) float32 { return from + float32((to-from)*t) }
	return geom.Vec4{
		X: lerp(lerp(a.X, b.X, x), lerp(c.X, d.X, x), y), Y: lerp(lerp(a.Y, b.Y, x), lerp(c.Y, d.Y, x), y),
		Z: lerp(lerp(a.Z, b.Z, x), lerp(c.Z, d.Z, x), y), W: lerp(lerp(a.W, b.W, x), lerp(c.W, d.W, x), y),
	}
}

func newFaces(size, cubes int) Faces {
	return Faces{size, make([]geom.Vec4, cubes*6*size*size)}
}

func newCube(size, threads int, light func(direction geom.Vec3) geom.Vec4) *Cube {
	texels := make([]geom.Vec4, 8*size*size) // each level has a quarter of the one before
	level := Faces{size, texels[:6*size*size]}
	level.fill(0, threads, light)
	c := &Cube{Levels: []Faces{level}, Texels: texels}
	for level.Size > 2 {
		finer := level
		texels = texels[len(finer.Texels):]
		level = Faces{finer.Size / 2, texels[:len(finer.Texels)/4]}
		// Four taps, each half a finer texel off, make a tent filter that also reaches across edges.
		reach := 1 / float32(finer.Size-1)
		level.fill(0, threads, func(d geom.Vec3) (sum geom.Vec4) {
			face, s, t := FaceCoordinates(d)
			for _, o := range [4]geom.Vec2{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
				o = o.Scale(reach)
				sum = sum.Add(finer.resample(FaceDirection(face, s+o.X, t+o.Y)))
			}
			return sum.Scale(0.25)
		})
		c.Levels = append(c.Levels, level)
	}
	return c
}
