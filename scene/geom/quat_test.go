package geom

import (
	"math/rand/v2"
	"testing"
)

func TestQuaternionsAgreeWithMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(26, 0))
	vector := func() Vec3 { return V3(r.Float32()-0.5, r.Float32()-0.5, r.Float32()-0.5) }
	same := func(what string, q Quat, m Mat4) {
		t.Helper()
		if v := vector(); q.Rotate(v).Sub(m.MulDir(v)).Len() > 1e-5 || q.Mat4().MulDir(v).Sub(m.MulDir(v)).Len() > 1e-5 {
			t.Fatalf("%s: %v is not %v", what, q, m)
		}
	}
	for range 100 {
		a, b, x, y := vector(), vector(), 720*r.Float32(), 170*r.Float32()
		q := AxisAngle(a, x)
		same("a turn", q, Rotate(a, x))
		same("a product", AxisAngle(b, y).Mul(q), Rotate(b, y).Mul(Rotate(a, x)))
		same("an inverse", q.Inverse(), Rotate(a, -x))
		same("the short way", q.Slerp(AxisAngle(b, y+360).Mul(q), 0.25), Rotate(b, y/4).Mul(Rotate(a, x)))
		same("no way", q.Slerp(q, 0.5), Rotate(a, x))
		same("the zero value", Quat{}.Mul(q), Rotate(a, x))
	}
}
