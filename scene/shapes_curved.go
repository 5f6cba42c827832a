package scene

import (
	"math"

	"github.com/glint/glint/scene/geom"
)

// vec rounds a point that was worked out in float64. Adding zero turns -0 into 0, so that equal points have
// equal bits.
func vec(x, y, z float64) geom.Vec3 {
	return geom.V3(float32(x)+0, float32(y)+0, float32(z)+0)
}

// turn returns the sine and cosine of i/n of a full turn. Quarter turns are exact, and whole turns change no
// bit, which closes seams.
func turn(i, n int) (sin, cos float64) {
	i = (i%n + n) % n
	sin, cos = math.Sincos(2 * math.Pi * float64(i) / float64(n))
	if 4*i%n == 0 {
		return math.Round(sin), math.Round(cos)
	}
	return sin, cos
}

// longitude returns the direction in XZ of column i of n: from -Z through -X, +Z and +X back to -Z.
func longitude(i, n int) (x, z float64) {
	sin, cos := turn(i, n)
	return -sin, -cos
}

func (m *Mesh) addVertex(position, normal geom.Vec3, uv geom.Vec2) {
	m.Positions, m.Normals, m.UVs = append(m.Positions, position), append(m.Normals, normal), append(m.UVs, uv)
}

func (m *Mesh) addTriangle(a, b, c int, diagonals uint8) {
	m.Indices, m.Diagonals = append(m.Indices, uint32(a), uint32(b), uint32(c)), append(m.Diagonals, diagonals)
}

// grid returns cols×rows quadrilaterals over the whole image. Their front is the side from which j runs up
// when i runs right. at is called column by column; vertex (i, j) gets the index i·(rows+1) + j. A
// quadrilateral with a side of no length becomes one triangle.
func grid(cols, rows int, at func(i, j int) (position, normal geom.Vec3)) *Mesh {
	n := (cols + 1) * (rows + 1)
	m := &Mesh{
		Positions: make([]geom.Vec3, 0, n), Normals: make([]geom.Vec3, 0, n), UVs: make([]geom.Vec2, 0, n),
		Indices: make([]uint32, 0, 6*cols*rows), Diagonals: make([]uint8, 0, 2*cols*rows),
	}
	for i := range cols + 1 {
		for j := range rows + 1 {
			position, normal := at(i, j)
			m.addVertex(position, normal, geom.V2(float32(i)/float32(cols), float32(j)/float32(rows)))
		}
	}
	for i := range cols {
		for j := range rows {
			a := i*(rows+1) + j
			b, c, d := a+rows+1, a+rows+2, a+1
			// A pole has every u, so each triangle takes the one in its middle.
			middle := float32(2*i+1) / float32(2*cols)
			switch {
			case m.Positions[a] == m.Positions[b]:
				m.UVs[a].X = middle
				m.addTriangle(a, c, d, 0)
			case m.Positions[c] == m.Positions[d]:
				m.UVs[d].X = middle
				m.addTriangle(a, b, d, 0)
			default:
				m.addTriangle(a, b, c, 1<<2)
				m.addTriangle(a, c, d, 1<<0)
			}
		}
	}
	return m
}

func plane(n int) *Mesh {
	return grid(n, n, func(i, j int) (geom.Vec3, geom.Vec3) {
		return vec(float64(2*i-n)/float64(n), 0, float64(n-2*j)/float64(n)), geom.V3(0, 1, 0)
	})
}

func sphere(n int) *Mesh {
	rows := max(n/2, 2)
	m := grid(n, rows, func(i, j int) (geom.Vec3, geom.Vec3) {
		x, z := longitude(i, n)
		radius, depth := turn(j, 2*rows)
		p := vec(x*radius, -depth, z*radius)
		return p, p
	})
	m.Sphere = true
	return m
}

func cylinder(n int) *Mesh {
	m := grid(n, 1, func(i, j int) (geom.Vec3, geom.Vec3) {
		x, z := longitude(i, n)
		return vec(x, float64(2*j-1), z), vec(x, 0, z)
	})
	// Each cap is a fan about its centre, which avoids the slivers of a fan from the rim.
	for _, y := range []float64{-1, 1} {
		centre, normal := len(m.Positions), vec(0, y, 0)
		m.addVertex(normal, normal, geom.V2(0.5, 0.5))
		for i := range n {
			x, z := longitude(i*int(y), n)
			m.addVertex(vec(x, y, z), normal, geom.V2(float32((1+x)/2), float32((1-y*z)/2)))
			m.addTriangle(centre, centre+1+i, centre+1+(i+1)%n, 1<<0|1<<2)
		}
	}
	return m
}

func torus(n int) *Mesh {
	const ring, tube = 0.7, 0.3
	rows := max(n/2, 3)
	// v starts on the inside, so that the middle of the image faces outwards.
	section := make([]struct{ up, out float64 }, rows+1)
	for j := range section {
		section[j].up, section[j].out = longitude(j, rows)
	}
	var x, z float64
	return grid(n, rows, func(i, j int) (geom.Vec3, geom.Vec3) {
		if j == 0 {
			x, z = longitude(i, n)
		}
		s := section[j]
		radius := ring + float64(tube*s.out)
		return vec(x*radius, tube*s.up, z*radius), vec(x*s.out, s.up, z*s.out)
	})
}

// torusKnot sweeps a circle along the curve that winds twice about a torus's axis and three times about
// its tube. The torus's own normal carries the circle, so the tube closes without a twist.
func torusKnot(n int) *Mesh {
	const ring, coil, tube = 0.57, 0.27, 0.16
	// With fewer segments than this, the tube would fold through itself.
	n = max(n, 24)
	rows := max(n/10, 3)
	var centre, out, side geom.Vec3
	return grid(n, rows, func(i, j int) (geom.Vec3, geom.Vec3) {
		if j == 0 {
			sa, ca := turn(2*i, n)
			sb, cb := turn(3*i, n)
			radius, rate := ring+coil*cb, -3*coil*sb
			centre, out = vec(radius*sa, radius*ca, coil*sb), vec(cb*sa, cb*ca, sb)
			tangent := vec(rate*sa+2*radius*ca, rate*ca-2*radius*sa, 3*coil*cb)
			side = out.Cross(tangent).Normalize()
		}
		s, c := longitude(j, rows)
		normal := out.Scale(float32(c)).Add(side.Scale(float32(s)))
		return centre.Add(normal.Scale(tube)), normal
	})
}
