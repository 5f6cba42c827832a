package shade

func (s *Shader) tangentFrame(f *Fragment, c *coordinates, N vec3) (T, B vec3) {
	strength := s.Const(1)
	if s.material.Tangents {
		T = f.Tangent.Vec3
		B = N.Cross(T).Times(polarity(f.Tangent.W))
	} else {
		dxU, dxV, dyU, dyV := c.u.Y, c.v.Y, c.u.Z, c.v.Z
		k := dxU.MulAdd(dxU, dxV.Square()).Add(dyU.MulAdd(dyU, dyV.Square())).InverseSqrt(1e-30)
		determinant := dxU.MulSub(dyV, dxV, dyU).Mul(k).Mul(k)
		T = f.Position.Dx.Times(dyV.Mul(k)).Sub(f.Position.Dy.Times(dxV.Mul(k)))
		B = f.Position.Dy.Times(dxU.Mul(k)).Sub(f.Position.Dx.Times(dyU.Mul(k)))
		strength = polarity(determinant).Mul(determinant.Abs().Linear(200, -0.5).Clamp(0, 1))
	}
	if c.inside != nil {
		strength = strength.Mul(c.inside)
	}
	inSurface := func(v vec3) vec3 { return v.Along(N, N.Dot(v).From(0)).Unit().Times(strength) }
	return inSurface(T), inSurface(B)
}

func (s *Shader) normalMapped(f *Fragment, t *texel, N vec3) vec3 {
	T, B := s.tangentFrame(f, &t.at, N)
	tilt := func(v float) float {
		v = v.Linear(2, -1)
		return v.Mul(v.Abs().Linear(127.5, -0.5).Clamp(0, 1)).Scale(s.material.NormalScale)
	}
	return N.Times(t.value.Z.Linear(2, -1).AtLeast(1e-3)).Along(T, tilt(t.value.X)).Along(B, tilt(t.value.Y)).Unit()
}

func (s *Shader) bumpMapped(f *Fragment, t *texel, N vec3) vec3 {
	T, B := s.tangentFrame(f, &t.at, N)
	return N.Along(T, t.value.X.Scale(-s.material.BumpScale)).Along(B, t.value.Y.Scale(-s.material.BumpScale)).Unit()
}
