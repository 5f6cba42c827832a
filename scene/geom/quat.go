package geom

import "math"

// Quat is a rotation as a unit quaternion, in glTF's order. The zero value stands for no rotation.
type Quat struct{ X, Y, Z, W float32 }

// AxisAngle returns the rotation whose matrix Rotate returns.
func AxisAngle(axis Vec3, degrees float32) Quat {
	s, c := math.Sincos(float64(degrees) * (math.Pi / 360))
	return Quat(axis.Normalize().Scale(float32(s)).Vec4(float32(c)))
}

// unit returns q at length 1, so that rounding does not add up from frame to frame.
func (q Quat) unit() Vec4 {
	v := Vec4(q)
	if square := v.Dot(v); square > 0 {
		return v.Scale(float32(1 / math.Sqrt(float64(square))))
	}
	return Vec4{W: 1}
}

// Mul returns q·r, which turns by r first.
func (q Quat) Mul(r Quat) Quat {
	a, b := q.unit(), r.unit()
	u, v := a.XYZ(), b.XYZ()
	return Quat(v.Scale(a.W).Add(u.Scale(b.W)).Add(u.Cross(v)).Vec4(float32(a.W*b.W) - u.Dot(v)))
}

// Inverse returns the rotation that undoes q.
func (q Quat) Inverse() Quat { return Quat{-q.X, -q.Y, -q.Z, q.W} }

// Rotate turns a vector.
func (q Quat) Rotate(v Vec3) Vec3 {
	a := q.unit()
	t := a.XYZ().Cross(v).Scale(2)
	return v.Add(t.Scale(a.W)).Add(a.XYZ().Cross(t))
}

// Mat4 returns the rotation's matrix.
func (q Quat) Mat4() Mat4 {
	x, y, z := q.Rotate(Vec3{X: 1}), q.Rotate(Vec3{Y: 1}), q.Rotate(Vec3{Z: 1})
	return Mat4{x.X, x.Y, x.Z, 0, y.X, y.Y, y.Z, 0, z.X, z.Y, z.Z, 0, 0, 0, 0, 1}
}

// Slerp returns the rotation that is the part t of the way from q to r, the short way round and at a steady speed.
func (q Quat) Slerp(r Quat, t float32) Quat {
	step := r.Mul(q.Inverse()).unit()
	if step.W < 0 {
		step = step.Scale(-1)
	}
	degrees := math.Atan2(float64(step.XYZ().Len()), float64(step.W)) * (360 / math.Pi)
	return AxisAngle(step.XYZ(), float32(degrees)*t).Mul(q)
}
