package plan_test

import (
	"testing"

	"github.com/glint/glint/internal/picture/exact"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestOnlySamplersReadMarkedFloatsUnclamped(t *testing.T) {
	clamped := geom.V4(0, 0.5, 60000, 1)
	for marked, sampled := range map[bool]geom.Vec4{false: clamped, true: geom.V4(-2, 0.5, 1e6, 1)} {
		texture := &scene.Texture{Image: &scene.Image{Width: 1, Height: 1, Linear: true, Float: []float32{-2, 0.5, 1e6, 1}}}
		*exact.Mark(texture.Image) = marked
		shader := &scene.Shader{Frag: &scene.GLSL{}, Textures: map[string]*scene.Texture{"data": texture}}
		m := build(t, stage(cube(0, 0, 0, &scene.Material{DiffuseMap: texture, Shader: shader})), square).Draws[0].Material
		equal(t, "the sampler's texel", m.UserMaps[0].Texture.Levels[0].At(0), sampled)
		equal(t, "the map's texel", m.Maps[plan.DiffuseMap].Texture.Levels[0].At(0), clamped)
	}
}
