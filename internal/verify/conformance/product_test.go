package conformance

import (
	"math"
	"slices"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// shownAt returns the stored levels where a point of the world shows, alpha last.
func shownAt(s *scene.Scene, f *render.Frame, point geom.Vec3) [4]uint8 {
	pixel, _ := s.Project(point, f.Width, f.Height)
	return [4]uint8(f.Color.Pix[f.Color.PixOffset(int(pixel.X), int(pixel.Y)):])
}

func TestGroundAndEdgesAreOnlyInTheColor(t *testing.T) {
	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0)}}, Background: &scene.RGBA{}, Camera: scene.Camera{Fill: 0.6}}
	onAll(t, func(t *testing.T, r render.Renderer) {
		o := render.Options{Width: 200, Height: 150, Passes: allPasses, Shadows: render.ShadowsOff}
		plain := draw(t, r, s, o)
		o.Ground, o.Edges = true, true
		f := draw(t, r, s, o)
		if !slices.Equal(f.ID, plain.ID) || !slices.EqualFunc(f.Depth, plain.Depth, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 }) {
			t.Error("the framing or the data passes have changed")
		}
		near, further, away := shownAt(s, f, geom.V3(0, -1, 1.08)), shownAt(s, f, geom.V3(0, -1, 1.2)), shownAt(s, f, geom.V3(0, -1, 1.6))
		if [3]uint8(near[:]) != [3]uint8{} || near[3] < 15 || further[3] >= near[3] || away[3] != 0 {
			t.Errorf("the shadow is %v, %v and %v on its way out, want black that fades to nothing", near, further, away)
		}
		crease, diagonal := geom.V3(1, 0, 1), geom.V3(0, 0, 1)
		if int(shownAt(s, f, crease)[1]) > int(shownAt(s, plain, crease)[1])-30 || shownAt(s, f, diagonal) != shownAt(s, plain, diagonal) {
			t.Errorf("a crease is %v and a face's diagonal %v", shownAt(s, f, crease), shownAt(s, f, diagonal))
		}
	})
}

func TestGroundFollowsAnObjectThatCastsNoShadow(t *testing.T) {
	at := func(y float32) *scene.Scene {
		cube := new(*scene.ShapeCube.Mesh(0)) // a mesh of its own, so that no renderer has a ground for it yet
		return &scene.Scene{Objects: []scene.Object{{Mesh: cube}, {Mesh: cube, NoShadow: true, Transform: geom.Translate(geom.V3(3, y, 0))}}}
	}
	s, o := at(0), render.Options{Width: 80, Height: 60, Ground: true}
	onAll(t, func(t *testing.T, r render.Renderer) {
		lowered := at(-1)
		want := draw(t, r, lowered, o)
		s.Objects[1].Transform = at(0).Objects[1].Transform
		draw(t, r, s, o)
		s.Objects[1].Transform = lowered.Objects[1].Transform
		if !slices.Equal(draw(t, r, s, o).Color.Pix, want.Color.Pix) {
			t.Error("the ground has stayed where it was in the frame before")
		}
	})
}

// A floor sees all of the sky, and at the foot of a wall half of it.
func TestOcclusionDarkensOnlyTheCorner(t *testing.T) {
	white := &scene.Material{Diffuse: scene.Gray(1)}
	s := staged(scene.Camera{Eye: geom.V3(0, 4, 4), Target: geom.V3(0, 0, 0.3)},
		scene.Object{Mesh: ground(4), Material: white}, scene.Object{Mesh: panel(-4, 0, 4, 4, 0), Material: white})
	s.Ambient = new(scene.Gray(1))
	onAll(t, func(t *testing.T, r render.Renderer) {
		f := draw(t, r, s, render.Options{Width: 320, Height: 240, Occlusion: true, Gamma: render.GammaNone})
		if corner, open := shownAt(s, f, geom.V3(0, 0, 0.05))[0], shownAt(s, f, geom.V3(0, 0, 1.5))[0]; corner < 90 || corner > 190 || open != 255 {
			t.Errorf("the corner is %d and the open floor %d, want about half and 255", corner, open)
		}
	})
}

// A hollow box has edges inside, a hair behind its front.
func TestInkStaysBehindAThinWall(t *testing.T) {
	box := scene.ShapeCube.Mesh(0)
	hollow := &scene.Mesh{Positions: slices.Clone(box.Positions)}
	for _, p := range box.Positions { // the cavity opens to the back, through the outer face's corners
		if p.Z > 0 {
			p = geom.V3(p.X/2, p.Y/2, 0.99)
		}
		hollow.Positions = append(hollow.Positions, p)
	}
	for corners := range slices.Chunk(box.Indices, 3) {
		if n := uint32(len(box.Positions)); slices.ContainsFunc(corners, func(v uint32) bool { return box.Positions[v].Z > 0 }) {
			hollow.Indices = append(hollow.Indices, corners[0], corners[1], corners[2], n+corners[0], n+corners[2], n+corners[1])
		}
	}
	s := &scene.Scene{Objects: []scene.Object{{Mesh: hollow}}, Camera: scene.Camera{Eye: geom.V3(0.3, 0.2, 6)}}
	onAll(t, func(t *testing.T, r render.Renderer) {
		f := draw(t, r, s, render.Options{Width: 96, Height: 96, Shading: scene.ShadingToon})
		if inner, wall := shownAt(s, f, geom.V3(0.5, 0, 0.99)), shownAt(s, f, geom.V3(0.75, 0, 1)); inner != wall {
			t.Errorf("the wall is %v over an inner edge, and %v beside it", inner, wall)
		}
	})
}

func TestFixedLightsGiveAPointOneColor(t *testing.T) {
	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0), Material: &scene.Material{Diffuse: scene.Gray(0.5)}}}}
	onAll(t, func(t *testing.T, r render.Renderer) {
		var seen [][4]uint8
		for _, eye := range []geom.Vec3{{X: 4, Y: 1, Z: -5}, {X: -3, Y: -3, Z: -5}} {
			s.Camera.Eye = eye
			seen = append(seen, shownAt(s, draw(t, r, s, render.Options{Width: 48, Height: 48, FixedLights: true}), geom.V3(0, 0, -1)))
		}
		if seen[0] != seen[1] || seen[0][1] < 100 {
			t.Errorf("the back is %v from two sides, want one colour that is lit", seen)
		}
	})
}

func TestLensMovesEveryPassAndBlendsNoDepth(t *testing.T) {
	// The dot is at (0.5, 0.25) on the plane one unit ahead, where r² = 0.3125.
	angle := math.Atan(math.Sqrt(0.3125))
	fisheye := angle * (1 + 0.1*angle*angle) / math.Sqrt(0.3125)
	for name, c := range map[string]struct {
		lens scene.Intrinsics
		x, y float64
	}{
		"skew":       {scene.Intrinsics{Skew: 20}, 0.5 + 0.2*0.25, 0.25},
		"radial":     {scene.Intrinsics{K1: -0.3, K2: 0.1}, 0.5 * 0.916016, 0.25 * 0.916016},
		"rational":   {scene.Intrinsics{K4: 0.5}, 0.5 / 1.15625, 0.25 / 1.15625},
		"tangential": {scene.Intrinsics{P1: 0.1, P2: -0.05}, 0.5 + 0.025 - 0.040625, 0.25 + 0.04375 - 0.0125},
		"fisheye":    {scene.Intrinsics{K1: 0.1, Fisheye: true}, 0.5 * fisheye, 0.25 * fisheye},
	} {
		c.lens.Fx, c.lens.Fy, c.lens.Cx, c.lens.Cy = 100, 100, 80, 60
		s := staged(scene.Camera{Target: geom.V3(0, 0, -1), Intrinsics: &c.lens},
			scene.Object{Mesh: panel(0.92, -0.58, 1.08, -0.42, -2), Material: unlit(scene.Gray(1))}, scene.Object{Mesh: panel(-50, -50, 50, 50, -5), Material: unlit(scene.Color{})})
		want := geom.V2(float32(80+100*c.x), float32(60+100*c.y))
		if got, _ := s.Project(geom.V3(1, -0.5, -2), 160, 120); got.Sub(want).Len() > 1e-3 || s.Unproject(want, 2, 160, 120).Sub(geom.V3(1, -0.5, -2)).Len() > 1e-4 {
			t.Errorf("%s: Project gives %v, want %v, and Unproject must undo that", name, got, want)
		}
		onAll(t, func(t *testing.T, r render.Renderer) {
			f := draw(t, r, s, render.Options{Width: 160, Height: 120, Passes: allPasses, Gamma: render.GammaNone})
			var byColor, byID geom.Vec3
			for i, id := range f.ID {
				at := geom.V3(float32(i%160)+0.5, float32(i/160)+0.5, 1)
				if byColor = byColor.Add(at.Scale(float32(f.Color.Pix[4*i]))); id == 1 {
					byID = byID.Add(at)
				}
				if math.Abs(float64(f.Depth[i]-[]float32{0, 2, 5}[id])) > 1e-4 {
					t.Fatalf("%s: object %d has the depth %v", name, id, f.Depth[i])
				}
			}
			for _, sum := range []geom.Vec3{byColor, byID} {
				if got := geom.V2(sum.X/sum.Z, sum.Y/sum.Z); !(got.Sub(want).Len() < 0.5) {
					t.Errorf("%s: the dot is at %v, want %v", name, got, want)
				}
			}
		})
	}
}
