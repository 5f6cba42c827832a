package plan

import (
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// lobeLanes is the number of directions whose lobes are summed at once. It divides the texels of any cube.
const lobeLanes = 8

// lobeSource is a texel of an environment. Its light is scaled by its solid angle, which is also in W.
type lobeSource struct {
	direction geom.Vec3
	light     geom.Vec4
}

// lobes holds some unit vectors, and the weighted sum of the light around each, component by component.
type lobes struct {
	x, y, z [lobeLanes]float32
	sum     [4][lobeLanes]float32
}

// lobeSources lists the texels of the first cube of the stack.
func (f *Faces) lobeSources() []lobeSource {
	sources := make([]lobeSource, len(f.Texels))
	for i := range sources {
		d := f.direction(i)
		faces := float32(0) // that share this texel
		for _, v := range d.Array() {
			if abs(v) == 1 {
				faces++
			}
		}
		r := d.Len()
		sources[i] = lobeSource{d.Normalize(), f.Texels[i].XYZ().Vec4(1).Scale(1 / (r * r * r * faces))}
	}
	return sources
}

// summedLobes returns a cube whose texels each average a wide GGX lobe over all the sources.
func summedLobes(size int, sources []lobeSource, roughness float32, threads int) Faces {
	f := newFaces(size, 1)
	alpha2 := float32(roughness * roughness * roughness * roughness)
	parallel.For(threads, len(f.Texels)/lobeLanes, func(_, group int) {
		var l lobes
		for i := range lobeLanes {
			d := f.direction(group*lobeLanes + i).Normalize()
			l.x[i], l.y[i], l.z[i] = d.X, d.Y, d.Z
		}
		if !l.sumVectors(sources, alpha2) {
			l.sumPortably(sources, alpha2)
		}
		for i := range lobeLanes {
			f.Texels[group*lobeLanes+i] = geom.V4(l.sum[0][i], l.sum[1][i], l.sum[2][i], l.sum[3][i]).Scale(1 / l.sum[3][i])
		}
	})
	return f
}

func (l *lobes) sumPortably(sources []lobeSource, alpha2 float32) {
	for i := range lobeLanes {
		d, sum := geom.V3(l.x[i], l.y[i], l.z[i]), geom.Vec4{}
		for s := range sources {
			if cos := d.Dot(sources[s].direction); cos > 0 {
				k := float32((1+cos)/2*(alpha2-1)) + 1 // (N·H)² is (1 + N·L)/2 when N = V
				sum = sum.Add(sources[s].light.Scale(cos / (k * k)))
			}
		}
		l.sum[0][i], l.sum[1][i], l.sum[2][i], l.sum[3][i] = sum.X, sum.Y, sum.Z, sum.W
	}
}
