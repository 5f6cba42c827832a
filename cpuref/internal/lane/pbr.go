package lane

import (
	"unsafe"

	"github.com/glint/glint/scene/geom"
)

func distribution(NH, alpha2 float32) float32 {
	return alpha2 / square(NH*NH*(alpha2-1)+1)
}

func visibility(NL, NV, alpha2 float32) float32 {
	masking := NL * sqrt(NV*NV*(1-alpha2)+alpha2)
	shadowing := NV * sqrt(NL*NL*(1-alpha2)+alpha2)
	return 0.5 / (masking + shadowing)
}

// Fresnel is the weight of the grazing reflectance in Schlick's formula.
func Fresnel(VH float32) float32 { return square(square(1-VH)) * (1 - VH) }

// Facing returns N·L, from 0 to 1.
func Facing(N, L vec3) float32 { return clamp(N.Dot(L), 0, 1) }

// Highlight returns the GGX lobe times π·N·L, and the Fresnel weight that goes with it.
func Highlight(N, V, L vec3, roughness float32) (lobe, f float32) {
	H, NL, NV := unit(L.Add(V)), Facing(N, L), clamp(N.Dot(V), 1e-4, 1)
	alpha2 := square(square(greater(roughness, 0.05)))
	return NL * distribution(Facing(N, H), alpha2) * visibility(NL, NV, alpha2), Fresnel(Facing(V, H))
}

// TablePlace is gridPlace for the table of a material's integrals.
func TablePlace(size sameFloat, NV, roughness float32) (left [2]uint32, way vec2) {
	return gridPlace(size, clamp(NV, 0, 1)*(size-1), clamp(roughness, 0, 1)*(size-1), 0)
}

// BlendRow is TablePlace and BlendGrid2 for one roughness, whose two rows have been blended.
func BlendRow(row []vec2, size sameFloat, NV float32) vec2 {
	left, way := TablePlace(size, NV, 0)
	pair := *(*vec4)(unsafe.Pointer(&row[left[0]]))
	return geom.V2(mix(pair.X, pair.Z, way.X), mix(pair.Y, pair.W, way.X))
}

// SpecularAlbedo returns the share of light from all around that a highlight reflects, with what bounces more than once.
func SpecularAlbedo(F0 vec3, table vec2) vec3 {
	once := F0.Scale(table.X).Add(splat(table.Y))
	return once.Mul(F0.Scale(1/(table.X+table.Y) - 1).Add(splat(1)))
}

// Dominant returns where the middle of a rough reflection lies. For the roughest that is N, to the last bit.
func Dominant(V, N vec3, roughness float32) vec3 {
	return choose(roughness == 1, N, mix3(N.Scale(V.Dot(N)*2).Sub(V), N, roughness*roughness))
}
