package geom

import "math"

// Mat4 is a 4×4 matrix in column-major order: row r of column c is element 4c + r. It multiplies column
// vectors, so names read from right to left: clipFromView.Mul(viewFromWorld) is clipFromWorld.
type Mat4 [16]float32

// Identity returns the matrix that changes nothing.
func Identity() Mat4 { return Mat4{0: 1, 5: 1, 10: 1, 15: 1} }

// Translate returns the matrix that moves points by t.
func Translate(t Vec3) Mat4 { return Mat4{0: 1, 5: 1, 10: 1, 12: t.X, 13: t.Y, 14: t.Z, 15: 1} }

// Scale returns the matrix that stretches each axis by its component of s.
func Scale(s Vec3) Mat4 { return Mat4{0: s.X, 5: s.Y, 10: s.Z, 15: 1} }

// Rotate returns the matrix that turns counter-clockwise about axis, seen from its tip. Quarter turns are
// exact.
func Rotate(axis Vec3, degrees float32) Mat4 {
	s, c := math.Sincos(float64(degrees) * (math.Pi / 180))
	if math.Mod(float64(degrees), 90) == 0 {
		s, c = math.Round(s), math.Round(c)
	}
	axis = axis.Normalize()
	x, y, z, k := float64(axis.X), float64(axis.Y), float64(axis.Z), 1-c
	return Mat4{
		float32(x*x*k + c), float32(x*y*k + z*s), float32(x*z*k - y*s), 0,
		float32(x*y*k - z*s), float32(y*y*k + c), float32(y*z*k + x*s), 0,
		float32(x*z*k + y*s), float32(y*z*k - x*s), float32(z*z*k + c), 0,
		0, 0, 0, 1,
	}
}

// LookAt returns viewFromWorld for a camera at eye. View space has +X right, +Y up and looks down -Z. If up
// lies along the line of sight, another axis stands in for it.
func LookAt(eye, target, up Vec3) Mat4 {
	back := eye.Sub(target).Normalize()
	right := up.Normalize().Cross(back)
	if right.Len() < 1e-6 {
		right = Vec3{0, back.Z, -back.Y}.Cross(back)
	}
	if right.Len() < 1e-6 {
		right = Vec3{0, 1, 0}.Cross(back)
	}
	right = right.Normalize()
	up = back.Cross(right)
	turn := Mat4{right.X, up.X, back.X, 0, right.Y, up.Y, back.Y, 0, right.Z, up.Z, back.Z, 0, 0, 0, 0, 1}
	return turn.Mul(Translate(eye.Neg()))
}

// Perspective returns OpenGL's clipFromView for a vertical field of view, a width over height, and the
// distances of the near and far planes.
func Perspective(fov, aspect, near, far float32) Mat4 {
	f := 1 / math.Tan(float64(fov)*(math.Pi/360))
	n, d := float64(near), float64(far)
	return Mat4{
		0: float32(f / float64(aspect)), 5: float32(f),
		10: float32((d + n) / (n - d)), 11: -1, 14: float32(2 * d * n / (n - d)),
	}
}

// Orthographic returns OpenGL's clipFromView for a view of the given height in scene units.
func Orthographic(height, aspect, near, far float32) Mat4 {
	return Mat4{0: 2 / (height * aspect), 5: 2 / height, 10: 2 / (near - far), 14: (far + near) / (near - far), 15: 1}
}

// Mul returns m·n, which applies n first.
func (m Mat4) Mul(n Mat4) Mat4 {
	var p Mat4
	for c := 0; c < 16; c += 4 {
		x, y, z, w := float64(n[c]), float64(n[c+1]), float64(n[c+2]), float64(n[c+3])
		for r := range 4 {
			p[c+r] = float32(float64(m[r])*x + float64(m[4+r])*y + float64(m[8+r])*z + float64(m[12+r])*w)
		}
	}
	return p
}

// Row returns row r, from 0 to 3.
func (m Mat4) Row(r int) Vec4 { return Vec4{m[r], m[4+r], m[8+r], m[12+r]} }

// Col returns column c, from 0 to 3.
func (m Mat4) Col(c int) Vec4 { return Vec4{m[4*c], m[4*c+1], m[4*c+2], m[4*c+3]} }

// MulVec4 returns m·v.
func (m Mat4) MulVec4(v Vec4) Vec4 {
	return Vec4{
		float32(m[0]*v.X) + float32(m[4]*v.Y) + float32(m[8]*v.Z) + float32(m[12]*v.W),
		float32(m[1]*v.X) + float32(m[5]*v.Y) + float32(m[9]*v.Z) + float32(m[13]*v.W),
		float32(m[2]*v.X) + float32(m[6]*v.Y) + float32(m[10]*v.Z) + float32(m[14]*v.W),
		float32(m[3]*v.X) + float32(m[7]*v.Y) + float32(m[11]*v.Z) + float32(m[15]*v.W),
	}
}

// MulPoint transforms a point by an affine matrix.
func (m Mat4) MulPoint(p Vec3) Vec3 { return m.MulVec4(p.Vec4(1)).XYZ() }

// MulDir transforms a direction, which translation leaves alone.
func (m Mat4) MulDir(d Vec3) Vec3 { return m.MulVec4(d.Vec4(0)).XYZ() }

// Transpose swaps rows and columns.
func (m Mat4) Transpose() Mat4 {
	var t Mat4
	for i, v := range m {
		t[i%4*4+i/4] = v
	}
	return t
}

// Inverse returns the matrix that undoes m, and false if there is none.
func (m Mat4) Inverse() (Mat4, bool) {
	// Gauss-Jordan elimination with partial pivoting, on [m | identity].
	var a [4][8]float64
	for i, v := range m {
		a[i%4][i/4] = float64(v)
		a[i%4][4+i%4] = 1
	}
	for c := range 4 {
		for r := c + 1; r < 4; r++ {
			if math.Abs(a[r][c]) > math.Abs(a[c][c]) {
				a[r], a[c] = a[c], a[r]
			}
		}
		if !(math.Abs(a[c][c]) > 0) {
			return Mat4{}, false
		}
		for r := range 4 {
			if k := a[r][c] / a[c][c]; r != c {
				for j := range 8 {
					a[r][j] -= float64(k * a[c][j])
				}
			}
		}
	}
	var inv Mat4
	for i := range inv {
		inv[i] = float32(a[i%4][4+i/4] / a[i%4][i%4])
	}
	return inv, true
}

// axes returns the images of the three axes, scaled together so that the longest has unit length.
func (m Mat4) axes() (x, y, z Vec3) {
	x, y, z = m.Col(0).XYZ(), m.Col(1).XYZ(), m.Col(2).XYZ()
	k := 1 / max(x.Len(), y.Len(), z.Len(), 1e-37)
	return x.Scale(k), y.Scale(k), z.Scale(k)
}

// Mirrors reports whether m turns right-handed shapes into left-handed ones, and so reverses winding.
func (m Mat4) Mirrors() bool {
	x, y, z := m.axes()
	return x.Cross(y).Dot(z) < 0
}

// NormalMatrix returns the matrix that transforms normals: the inverse transpose, up to a positive factor.
// It is built from cofactors, so it also exists when m flattens an axis.
func (m Mat4) NormalMatrix() Mat4 {
	x, y, z := m.axes()
	a, b, c := y.Cross(z), z.Cross(x), x.Cross(y)
	k := 1 / max(a.Len(), b.Len(), c.Len(), 1e-37)
	if c.Dot(z) < 0 {
		k = -k
	}
	a, b, c = a.Scale(k), b.Scale(k), c.Scale(k)
	return Mat4{a.X, a.Y, a.Z, 0, b.X, b.Y, b.Z, 0, c.X, c.Y, c.Z, 0, 0, 0, 0, 1}
}
