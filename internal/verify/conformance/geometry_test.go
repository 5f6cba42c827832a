package conformance

import (
	"fmt"
	"math"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestClipping(t *testing.T) {
	low := scene.Camera{Eye: v3(0, 0.6, 0), Target: v3(0.3, 0.2, -1), FOV: 75}
	between := changed(low, func(c *scene.Camera) { c.Near, c.Far = 0.9, 2.7 })
	for name, c := range map[string]struct {
		camera scene.Camera
		mesh   *scene.Mesh
	}{
		"floor under the eye":       {low, ground(6)},
		"near and far planes":       {between, ground(6)},
		"one corner behind the eye": {low, polygon(v3(-1, 0, -2), v3(0.2, 0.3, 3), v3(2, 0.4, -2.5))},
		"two corners behind":        {low, polygon(v3(-1, 0, 2), v3(1.5, 0.3, 3), v3(0.5, 0.4, -2.5))},
		"a corner level with it":    {scene.Camera{Eye: v3(0, 0.6, 0), Target: v3(0, 0.6, -1), FOV: 75}, polygon(v3(-1, 0, -2), v3(0.5, 0, 0), v3(2, 0.4, -2.5))},
		"all behind the eye":        {low, panel(-3, -3, 3, 3, 2)},
		"far off screen":            {low, polygon(v3(-900, -200, -3), v3(700, -600, -3), v3(900, 200, -3))},
		"beside the screen":         {low, polygon(v3(50, 0, -3), v3(1e5, 0, -3), v3(50, 1e5, -3))},
		"inside a box":              {low, scene.ShapeCube.Mesh(0)},
		"orthographic planes": {changed(between, func(c *scene.Camera) {
			c.Projection, c.Height, c.Near, c.Far = scene.ProjectionOrthographic, 2, 0.5, 2.4
		}), ground(6)},
	} {
		t.Run(name, func(t *testing.T) {
			lamp := changed(bulb(), func(l *scene.Light) { l.Position = v3(0.2, 0.8, -0.7) })
			s, o := lamplit(c.camera, []scene.Light{lamp}, scene.Object{Mesh: c.mesh, Material: glossy()}), sized(40, 30)
			expect(t, s, o, oneLevel, byEquation(s, o))
		})
	}
}

func TestFittedPlanesKeepWhatIsNearAndFar(t *testing.T) {
	// A room-sized view of a landscape: a floor that runs under the eye, a thing at hand and a hill far off.
	s := staged(scene.Camera{Eye: v3(0, 1.5, 0), Target: v3(0, 1.3, -1), FOV: 60},
		scene.Object{Mesh: ground(500), Material: unlit(green)},
		scene.Object{Mesh: panel(-0.2, 1.2, 0, 1.4, -0.5), Material: unlit(red)},
		scene.Object{Mesh: panel(0, 0, 200, 90, -450), Material: unlit(blue)})
	o := sized(40, 30)
	expect(t, s, o, exact, byEquation(s, o))
}

func TestSharedEdgesCoverEachSampleOnce(t *testing.T) {
	// Every edge and vertex of this grid runs through the centres of pixels. A gap would show the background,
	// and a sample that is covered twice would be blended twice.
	s := staged(scene.Camera{Eye: v3(0, 5, 0), Up: v3(0, 0, -1), Projection: scene.ProjectionOrthographic, Height: 1.5},
		scene.Object{Mesh: scene.ShapePlane.Mesh(8), Material: veil(white, 0.5), Transform: geom.Translate(v3(1.0/32, 0, 1.0/32))})
	expect(t, s, sized(24, 24), oneLevel, uniform(gray(0.5)))
}

// scaled returns s with all its lengths multiplied by k, in the meshes or in the transforms.
func scaled(s *scene.Scene, k float32, inMeshes bool) *scene.Scene {
	out := *s
	out.Camera.Eye, out.Camera.Target = s.Camera.Eye.Scale(k), s.Camera.Target.Scale(k)
	out.Objects, out.Lights = nil, nil
	for _, o := range s.Objects {
		o.Transform = geom.Scale(v3(k, k, k)).Mul(o.WorldFromObject())
		if inMeshes {
			mesh := *o.Mesh
			mesh.Positions, mesh.Sphere = nil, false
			for _, p := range o.Mesh.Positions {
				mesh.Positions = append(mesh.Positions, p.Scale(k))
			}
			o.Mesh, o.Transform = &mesh, o.Transform.Mul(geom.Scale(v3(1/k, 1/k, 1/k)))
		}
		out.Objects = append(out.Objects, o)
	}
	for _, l := range s.Lights {
		l.Position, l.Range = l.Position.Scale(k), l.Range*k
		l.Falloff.Linear, l.Falloff.Quadratic = l.Falloff.Linear/k, l.Falloff.Quadratic/(k*k)
		out.Lights = append(out.Lights, l)
	}
	return &out
}

func TestScaleDoesNotMatter(t *testing.T) {
	lamp := changed(bulb(), func(l *scene.Light) { l.Falloff, l.Range = scene.Falloff{Linear: 0.1, Quadratic: 0.15}, 9 })
	bumpy, tilt := tiltedNormals()
	for _, k := range []float32{1e-6, 1e6} {
		for _, inMeshes := range []bool{false, true} {
			t.Run(fmt.Sprint(k, " in meshes ", inMeshes), func(t *testing.T) {
				// The models are those of the scenes at unit size.
				s, o := stillLife(glossy(), lamp, sun()), sized(40, 30)
				expect(t, scaled(s, k, inMeshes), o, oneLevel, byEquation(s, o))

				flat := o
				flat.Shading = scene.ShadingFlat
				c := newCaster(s, flat)
				expect(t, scaled(s, k, inMeshes), flat, oneLevel, c.paint(c.flat))

				s = shadowScene(lamp, sun())
				for _, o.Shadows = range shadowModes {
					c := newCaster(s, o)
					expect(t, scaled(s, k, inMeshes), o, oneLevel, c.awayFromShadowEdges(t, c.shade))
				}
				expectTilted(t, scaled(litFloor(bumpy), k, inMeshes), tilt)
			})
		}
	}
}

func TestStudioFramesAnyScale(t *testing.T) {
	knot := scene.ShapeTorusKnot.Mesh(48)
	knot.Normals = nil
	s, o := &scene.Scene{Objects: []scene.Object{{Mesh: knot}}}, render.Options{Width: 48, Height: 36}
	onBoth(t, func(t *testing.T, r render.Renderer) {
		want := draw(t, r, s, o).Color
		// Powers of two near 1e-6 and 1e6 change no mantissa, so no sample has a reason to change sides.
		for _, k := range []float32{1.0 / (1 << 20), 1 << 20} {
			if n := differing(want, draw(t, r, scaled(s, k, true), o).Color); n > 0 {
				t.Errorf("%d pixels change at the scale %v", n, k)
			}
		}
	})
}

func TestPictureWiderThanAnyFramebuffer(t *testing.T) {
	const width, height = 20000, 4
	o := sized(width, height)
	// The camera sees x from -5000 to 5000 at z = 0, and half a unit is a pixel.
	camera := scene.Camera{Eye: v3(0, 0, 4000), FOV: float32(2 * math.Atan(1.0/4000) * 180 / math.Pi)}
	sheet := func(m *scene.Material) scene.Object {
		return scene.Object{Mesh: panel(-5001, -2, 5001, 2, 0), Material: m}
	}
	t.Run("lighting", func(t *testing.T) {
		s := lamplit(camera, []scene.Light{{Type: scene.LightPoint, Position: v3(2500, 300, 1500), Color: white}}, sheet(glossy()))
		expect(t, s, o, oneLevel, byEquation(s, o))
	})
	t.Run("texture", func(t *testing.T) {
		tex := &scene.Texture{Image: noise(601, 1, 1)}
		s := staged(camera, sheet(textured(tex)))
		expect(t, s, o, oneLevel, newCaster(s, o).paint(func(h hit) vec { return asColour(tex).bilinear(h.texcoord()) }))
	})
	t.Run("blending, supersampled", func(t *testing.T) {
		s := staged(camera, sheet(veil(red, 0.5)), scene.Object{Mesh: polygon(v3(-4000, -1.1, 300), v3(6000, -1.1, -450), v3(6000, 1.4, -450)), Material: veil(green, 0.6)})
		o := render.Options{Width: width, Height: height, AA: 2}
		expect(t, s, o, oneLevel, supersampled(2, newCaster(s, o).blended(byTransparency)))
	})
	t.Run("environment", func(t *testing.T) {
		// Towards the ends of so wide a view, a pixel is a sliver of an angle.
		expect(t, surrounded(compasses["panorama"], camera), o, oneLevel, sky(camera, o, compass))
	})
	t.Run("lines", func(t *testing.T) {
		// One line from end to end, and a short one every 128 pixels, so that some straddle each tile's border.
		segments := []segment{{{-4990, -0.8, 0}, {4990, 0.3, 0}}}
		for column := 128.0; column < width; column += 128 {
			x := (column - width/2) / 2
			segments = append(segments, segment{{x - 0.9, -2, 0}, {x + 0.6, 2, 0}})
		}
		o := o
		o.LineWidth = 1.6
		l := newLens(camera, width, height)
		expect(t, staged(camera, scene.Object{Mesh: lineMesh(segments...), Material: unlit(white)}), o, exact, func(x, y float64) vec {
			return strokes(l, 1.6, segments[0], segments[min(max(int(x/128+0.5), 1), len(segments)-1)])(x, y)
		})
	})
	t.Run("passes", func(t *testing.T) {
		expectPasses(t, staged(camera, sheet(glossy()), scene.Object{Mesh: polygon(v3(-4000, -1.1, 300), v3(6000, -1.1, -450), v3(6000, 1.4, -450)), Material: glossy()}), o)
	})
	t.Run("taller", func(t *testing.T) {
		s := lamplit(scene.Camera{Eye: v3(0, 0, 4000), FOV: 90}, []scene.Light{{Type: scene.LightPoint, Position: v3(300, 2500, 1500), Color: white}},
			scene.Object{Mesh: panel(-2, -3900, 2, 4100, 0), Material: glossy()})
		expect(t, s, sized(2, width), oneLevel, byEquation(s, sized(2, width)))
	})
}
