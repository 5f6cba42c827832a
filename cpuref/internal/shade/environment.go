package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
)

func faceTexel(faces *plan.Faces, place vec3, cube float) vec3 {
	a := cube.Arena()
	mark := a.Mark()
	left, way := facePlace(float32(faces.Size), place, cube)
	return a.Keep3(mark, blendGrid3(faces.Texels, left, way))
}

func (s *Shader) sharpLight(place vec3, spread float) vec3 {
	mark, cube := s.Mark(), s.Plan.Environment.Cube
	size, last := cube.Levels[0].Size, float32(len(cube.Levels)-1)
	read := func(level float) vec3 {
		mark := s.Mark()
		left, way := levelPlace(uint32(size), place, level)
		return s.Keep3(mark, blendGrid3(cube.Texels, left, way))
	}
	lod := clamp(log2(atLeast(spread.Scale(float32(size)/2), 1)), 0, last)
	if lod.AllZero() {
		return s.Keep3(mark, read(s.Const(0)))
	}
	level, coarser, share := levelsAround(lod, 0, last)
	return s.Keep3(mark, mix3(read(level), read(coarser), share))
}

func (s *Shader) blurredLight(place vec3, cube float) vec3 {
	return faceTexel(s.Plan.Environment.Blurred, place, cube)
}

// asSeen gives the environment's light the intensity with which it is reflected and shown.
func (s *Shader) asSeen(light vec3) vec3 {
	return scaled(light, ones.Scale(s.Plan.Environment.Intensity))
}

// Environment returns the light along rays that spread by an angle, as a surface of some roughness reflects
// it. A nil roughness is a mirror. It needs no draw, only an arena that has been Reset.
func (s *Shader) Environment(direction span.Vec3, spread, roughness *span.Float) span.Vec3 {
	e := s.Plan.Environment
	if e == nil {
		return s.Const3(s.Plan.Background.XYZ())
	}
	place := faceCoordinates(&e.CubeFromWorld, direction)
	if roughness == nil {
		return s.asSeen(s.sharpLight(place, spread))
	}
	steps := clamp(roughness, 0, 1).Scale(plan.RoughnessSteps)
	below := clamp(floor(steps), 0, plan.RoughnessSteps-1)
	smoothest, roughest := steps.Range()
	if smoothest == plan.RoughnessSteps {
		return s.asSeen(s.blurredLight(place, below))
	}
	var sharper vec3
	least, greatest := below.Range()
	if greatest > 0 {
		sharper = s.blurredLight(place, atLeast(below.Minus(1), 0))
	}
	if least == 0 {
		sharp := s.sharpLight(place, maximum(spread, roughness.Square().Scale(2)))
		if greatest > 0 {
			sharp = ifPositive3(below, sharper, sharp)
		}
		sharper = sharp
	}
	t, blurred := steps.Sub(below), s.blurredLight(place, below)
	light := mix3(sharper, blurred, ifPositive(below, t, t.Square()))
	if roughest == plan.RoughnessSteps { // those samples get the bits that they would in a span of their own
		light = ifPositive3(step(1, t), blurred, light)
	}
	return s.asSeen(light)
}

// meanLight is the irradiance before its intensity, and also what the roughest surface reflects.
func (s *Shader) meanLight(N vec3) vec3 {
	mark, place := s.Mark(), faceCoordinates(&s.Plan.Environment.CubeFromWorld, N)
	return s.Keep3(mark, s.blurredLight(place, s.Const(plan.RoughnessSteps-1)))
}

func (s *Shader) irradiance(mean vec3) vec3 {
	return scaled(mean, ones.Scale(s.Plan.Environment.DiffuseIntensity))
}

func refracted(u, N vec3, eta float) vec3 {
	cosIn := dot(u, N).Neg()
	root := eta.Square().Mul(cosIn.Square().OneMinus()).OneMinus()
	through := u.Times(eta).AddScaled(N, eta.Mul(cosIn).Sub(sqrt(atLeast(root, 0))))
	return ifPositive3(step(0, root), through, reflect(u, N))
}
