package plan

import (
	"math"
	"math/bits"
	"sync"

	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// The two tables of the split-sum approximation (Karis 2013) for lighting by an environment.

const (
	// RoughnessSteps is the number of blurred cubes. Cube k is for the roughness (k + 1)/RoughnessSteps.
	// With N = V, GGX at roughness 1 weighs light by its cosine alone, so the last is the irradiance over π.
	RoughnessSteps = 5
	// BlurredSize is the side of their faces.
	BlurredSize = 32
	lobeSamples = 48
	// BRDFSize is the side of the table that BRDF returns.
	BRDFSize = 32
)

// ggxHalfway returns sample i of n of the halfway vectors about +Z, distributed as GGX's D(h)·cos θ.
func ggxHalfway(i, n int, alpha float64) (x, y, z float64) {
	u, v := (float64(i)+0.5)/float64(n), float64(bits.Reverse32(uint32(i)))/(1<<32) // Hammersley's points
	cos2 := (1 - u) / (1 + (alpha*alpha-1)*u)
	sinPhi, cosPhi := math.Sincos(2 * math.Pi * v)
	sin := math.Sqrt(1 - cos2)
	return sin * cosPhi, sin * sinPhi, math.Sqrt(cos2)
}

// prefiltered returns the cube blurred for each step of roughness. Every blur is a weighted mean, so
// a uniform environment stays as it is.
func (c *Cube) prefiltered(threads int) *Faces {
	c.once.Do(func() {
		c.blurred = newFaces(BlurredSize, RoughnessSteps)
		c.blurred.fill(0, threads, c.sampledLobe(1.0/RoughnessSteps))
		// Wide lobes change slowly: sum them exactly over a small cube, for a small cube, and enlarge that.
		sources := c.level(16).lobeSources()
		for step := 1; step < RoughnessSteps; step++ {
			small := summedLobes(BlurredSize/min(2*step, 4), sources, float32(step+1)/RoughnessSteps, threads)
			c.blurred.fill(step, threads, small.resample)
		}
	})
	return &c.blurred
}

// level returns the first level whose faces are at most size across.
func (c *Cube) level(size float64) *Faces {
	for i := range c.Levels {
		if float64(c.Levels[i].Size) <= size {
			return &c.Levels[i]
		}
	}
	return &c.Levels[len(c.Levels)-1]
}

// sampledLobe averages a narrow GGX lobe by importance sampling. Each sample reads the level whose texels
// are as large as its share of the lobe (Křivánek and Colbert 2008), so that a sun leaves no speckles.
func (c *Cube) sampledLobe(roughness float64) func(geom.Vec3) geom.Vec4 {
	type tap struct {
		direction geom.Vec3
		level     *Faces
	}
	var taps []tap
	alpha := roughness * roughness
	for i := range lobeSamples {
		x, y, z := ggxHalfway(i, lobeSamples, alpha)
		k := z*z*(alpha*alpha-1) + 1
		solidAngle := 4 * math.Pi * k * k / (alpha * alpha) / lobeSamples
		if l := geom.V3(float32(2*z*x), float32(2*z*y), float32(2*z*z-1)); l.Z > 0 {
			taps = append(taps, tap{l, c.level(min(math.Sqrt(4*math.Pi/6/solidAngle), BlurredSize))})
		}
	}
	return func(d geom.Vec3) (sum geom.Vec4) {
		frame := geom.LookAt(geom.Vec3{}, d.Neg(), anyUp)
		x, y, z := frame.Row(0).XYZ(), frame.Row(1).XYZ(), frame.Row(2).XYZ()
		for _, t := range taps {
			l := x.Scale(t.direction.X).Add(y.Scale(t.direction.Y)).Add(z.Scale(t.direction.Z))
			sum = sum.Add(t.level.resample(l).XYZ().Vec4(1).Scale(t.direction.Z))
		}
		return sum.Scale(1 / sum.W)
	}
}

// BRDF returns the share of uniform light that the GGX lobe reflects, as F0·X + Y. N·V runs along the rows
// and roughness up the columns, each from 0 at the first texel to 1 at the last.
var BRDF = sync.OnceValue(func() *Texture {
	const samples = 256
	l := Level{Width: BRDFSize, Height: BRDFSize, Float: make([]geom.Vec4, BRDFSize*BRDFSize)}
	parallel.For(0, BRDFSize, func(_, row int) {
		alpha := math.Pow(float64(row)/(BRDFSize-1), 2)
		a2 := alpha * alpha
		var views [BRDFSize]struct{ cos, sin, masking float64 }
		for column := range views {
			v := &views[column]
			v.cos = max(float64(column)/(BRDFSize-1), 0.01)
			v.sin, v.masking = math.Sqrt(1-v.cos*v.cos), math.Sqrt(v.cos*v.cos*(1-a2)+a2)
		}
		var scale, bias [BRDFSize]float64
		for i := range samples {
			hx, _, hz := ggxHalfway(i, samples, alpha)
			for column, v := range views[:] {
				nv := v.cos
				vh := v.sin*hx + nv*hz
				if nl := 2*vh*hz - nv; nl > 0 && vh > 0 {
					visibility := 0.5 / (nl*v.masking + nv*math.Sqrt(nl*nl*(1-a2)+a2))
					weight, k := 4*visibility*nl*vh/hz/samples, 1-vh
					fresnel := k * k * k * k * k
					scale[column] += weight * (1 - fresnel)
					bias[column] += weight * fresnel
				}
			}
		}
		for column := range BRDFSize {
			l.Float[row*BRDFSize+column] = geom.V4(float32(scale[column]), float32(bias[column]), 0, 1)
		}
	})
	return &Texture{Name: "brdf", Levels: []Level{l}}
})
