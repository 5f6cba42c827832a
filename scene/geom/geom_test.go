package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(t *testing.T, what string, got, want Vec3) {
	t.Helper()
	if !(got.Sub(want).Len() <= 2e-5*max(1, want.Len())) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func randomVec(r *rand.Rand) Vec3 { return V3(4*r.Float32()-2, 4*r.Float32()-2, 4*r.Float32()-2) }

// randomAffine returns a well-conditioned matrix that shears, and mirrors if asked to.
func randomAffine(r *rand.Rand, mirror bool) Mat4 {
	s := V3(0.5+r.Float32(), 0.5+r.Float32(), 0.5+r.Float32())
	if mirror {
		s.Y = -s.Y
	}
	return Translate(randomVec(r)).Mul(Rotate(randomVec(r), 360*r.Float32())).Mul(Scale(s)).Mul(Rotate(randomVec(r), 360*r.Float32()))
}

func TestVectorArithmetic(t *testing.T) {
	a, b := V3(1, 2, 3), V3(4, -5, 6)
	p, q := V2(3, 4), V2(1, -2)
	v, w := a.Vec4(4), b.Vec4(2)
	for i, c := range [][2]any{
		{a.Add(b), V3(5, -3, 9)}, {a.Sub(b), V3(-3, 7, -3)}, {a.Mul(b), V3(4, -10, 18)}, {a.Scale(-2), a.Add(a).Neg()},
		{a.Dot(b), float32(12)}, {a.Cross(b), V3(27, 6, -13)}, {a.Lerp(b, 0.5), V3(2.5, -1.5, 4.5)},
		{a.Min(b), V3(1, -5, 3)}, {a.Max(b), V3(4, 2, 6)}, {FromArray(a.Array()), a},
		{p.Add(q), V2(4, 2)}, {p.Sub(q), V2(2, 6)}, {p.Mul(q), V2(3, -8)}, {p.Scale(2), V2(6, 8)}, {p.Dot(q), float32(-5)}, {p.Len(), float32(5)},
		{v.Add(w), V4(5, -3, 9, 6)}, {v.Dot(w), float32(20)}, {v.Lerp(w, 0.5), V4(2.5, -1.5, 4.5, 3)}, {v.XYZ(), a},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d is %v, want %v", i, c[0], c[1])
		}
	}
}

func TestExtremeVectors(t *testing.T) {
	for _, scale := range []float32{1e-30, 1, 1e30} {
		near(t, "a unit vector", V3(3, 0, 4).Scale(scale).Normalize(), V3(0.6, 0, 0.8))
	}
	near(t, "zero, normalised", Vec3{}.Normalize(), Vec3{})
	inf := float32(math.Inf(1))
	if !V3(math.MaxFloat32, 0, 0).IsFinite() || V3(0, inf, 0).IsFinite() || V3(0, 0, inf-inf).IsFinite() {
		t.Error("IsFinite is wrong")
	}
}

func TestRotate(t *testing.T) {
	if got := Rotate(V3(0, 0, 2), 450).MulPoint(V3(1, 2, 3)); got != V3(-2, 1, 3) {
		t.Errorf("a quarter turn about z gives %v", got)
	}
	near(t, "a third of a turn about the diagonal", Rotate(V3(1, 1, 1), 120).MulDir(V3(1, 2, 3)), V3(3, 1, 2))
}

func TestAffineProperties(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		mirror := i%2 == 1
		m, n, p, q := randomAffine(r, mirror), randomAffine(r, false), randomVec(r), randomVec(r)
		near(t, "a product", m.Mul(n).MulPoint(p), m.MulPoint(n.MulPoint(p)))
		inverse, ok := m.Inverse()
		near(t, "there and back", inverse.MulPoint(m.MulPoint(p)), p)
		near(t, "a normal", m.NormalMatrix().MulDir(q).Normalize(), inverse.Transpose().MulDir(q).Normalize())
		if !ok || m.Mirrors() != mirror || m.Row(1) != m.Transpose().Col(1) {
			t.Fatalf("%v: invertible %v, mirrors %v", m, ok, m.Mirrors())
		}
		box, want := EmptyBox().Extend(p).Extend(q), EmptyBox()
		for _, c := range box.Corners() {
			want = want.Extend(m.MulPoint(c))
		}
		near(t, "a box's Min", box.Transform(m).Min, want.Min)
		near(t, "a box's Max", box.Transform(m).Max, want.Max)
	}
}

func TestDegenerateMatrices(t *testing.T) {
	flat := Scale(V3(1, 0, 1))
	if _, ok := flat.Inverse(); ok {
		t.Error("a flattening matrix has an inverse")
	}
	near(t, "a flattened normal", flat.NormalMatrix().MulDir(V3(1, 1, 1)), V3(0, 1, 0))
	if !Scale(V3(1e-20, -1e-20, 1e-20)).Mirrors() {
		t.Error("a tiny mirror does not mirror")
	}
}

func TestLookAt(t *testing.T) {
	near(t, "a point seen from +X", LookAt(V3(5, 0, 0), Vec3{}, V3(0, 1, 0)).MulPoint(V3(0, 2, -1)), V3(1, 2, -5))
	for _, up := range []Vec3{{X: 1}, {Y: 1}, {Z: -1}} {
		view := LookAt(up.Scale(3), Vec3{}, up)
		near(t, "the target, seen along up", view.MulPoint(Vec3{}), V3(0, 0, -3))
		near(t, "the handedness", view.Col(0).XYZ().Cross(view.Col(1).XYZ()), view.Col(2).XYZ())
	}
}

func TestProjections(t *testing.T) {
	ndc := func(m Mat4, p Vec3) Vec3 {
		clip := m.MulVec4(p.Vec4(1))
		return clip.XYZ().Scale(1 / clip.W)
	}
	near(t, "the near corner", ndc(Perspective(90, 2, 1, 10), V3(2, 1, -1)), V3(1, 1, -1))
	near(t, "the far corner", ndc(Perspective(90, 2, 1, 10), V3(-20, -10, -10)), V3(-1, -1, 1))
	near(t, "the near corner", ndc(Orthographic(4, 2, 1, 10), V3(4, 2, -1)), V3(1, 1, -1))
	near(t, "the far corner", ndc(Orthographic(4, 2, 1, 10), V3(-4, -2, -10)), V3(-1, -1, 1))
}

func TestBox(t *testing.T) {
	b := EmptyBox().Extend(V3(1, 2, 3)).Union(Box{V3(-1, 0, 0), V3(0, 4, 0)}).Union(EmptyBox())
	if b.IsEmpty() || b.Center() != V3(0, 2, 1.5) || b.Size() != V3(2, 4, 3) || b.Corners()[5] != V3(1, 0, 3) {
		t.Errorf("the box is %v", b)
	}
	if !EmptyBox().Transform(Rotate(V3(1, 1, 0), 30)).IsEmpty() || (Box{}).IsEmpty() {
		t.Error("emptiness is wrong")
	}
}
