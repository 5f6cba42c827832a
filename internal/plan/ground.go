package plan

import (
	"math"
	"slices"

	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// The ground is a black square under the objects, whose opacity is their shadow. That owes nothing to the camera, so it is found
// once: what lies lower than each of a few heights is blurred by as much as the sky blurs a thing at that height.

// groundSide is the side of the shadow's image, and groundRoom how far it reaches beyond the objects, in their size.
const groundSide, groundRoom = 256, 0.18

// groundLayers holds, in the size of the objects, each height and the radius of its blur, and then by how much it darkens sRGB values.
var groundLayers = [...]struct{ height, blur, share float32 }{
	{0.014, 0.006, 0.24}, {0.04, 0.013, 0.2}, {0.11, 0.026, 0.17}, {0.3, 0.042, 0.13}, {1.2, 0.055, 0.14},
}

// ground remembers the square for some draws.
type ground struct {
	// placed lists those that cast no shadow too, since the ground lies under all.
	placed []placedMesh
	key    groundKey
	object scene.Object
	// lowest says that nothing lies below it.
	lowest bool
}

type placedMesh struct {
	mesh            *Mesh
	version         uint64
	worldFromObject geom.Mat4
	casts           bool
}

type groundKey struct {
	up    scene.Axis
	floor float32
	// coded says that whoever shows the picture will blend the shadow into sRGB values, and not into light.
	pinned, coded bool
}

// decorates reports whether this planner has the scene's own picture, and not a pass.
func (p *Planner) decorates() bool { return p.entry == nil || p.entry == p.list.usual }

func (p *Planner) addGround(s *scene.Scene) error {
	o, g := &p.plan.Options, &p.ground
	if !o.Ground || !p.decorates() {
		return nil
	}
	placed := make([]placedMesh, len(p.plan.Draws))
	for i := range placed {
		d := &p.plan.Draws[i]
		placed[i] = placedMesh{d.Mesh, d.Mesh.Version, d.WorldFromObject, d.Casts && d.Elements != nil && d.Material.Opacity > 0}
	}
	key := groundKey{up: s.Up, pinned: s.Floor != nil, coded: background(s).W < 1 || o.Gamma == render.GammaNone}
	if key.pinned {
		key.floor = *s.Floor
	}
	if key != g.key || !slices.Equal(placed, g.placed) {
		g.key, g.placed = key, placed
		g.build(s.Subject().Bounds(), p.Threads)
	}
	if g.object.Mesh == nil {
		return nil
	}
	p.plan.groundIsLowest = g.lowest
	return p.addObject(&scene.Scene{Objects: []scene.Object{g.object}}, 0, 0)
}

func (g *ground) build(bounds geom.Box, threads int) {
	casters := slices.DeleteFunc(slices.Clone(g.placed), func(m placedMesh) bool { return !m.casts })
	worldFromLevel := g.key.up.WorldFromYUp()
	box := bounds.Transform(worldFromLevel.Transpose())
	// A tall thing has the shadow of a lower one, which stays near its foot.
	width := max(box.Size().X, box.Size().Z)
	size := max(width, box.Size().Y/2)
	if g.object = (scene.Object{}); len(casters) == 0 || !(size > 0) || !box.Size().IsFinite() {
		return
	}
	if g.lowest = !g.key.pinned || g.key.floor <= box.Min.Y+float32(1e-3*size); g.key.pinned {
		box.Min.Y = g.key.floor
	}
	half := float32(width/2) + float32(groundRoom*size)
	middle := geom.V3(box.Center().X, box.Min.Y-float32(1e-3*size), box.Center().Z)
	gridFromWorld := geom.Translate(geom.V3(groundSide/2, 0, groundSide/2)).
		Mul(geom.Scale(geom.V3(groundSide/2/half, 1/size, groundSide/2/half))).Mul(geom.Translate(middle.Neg())).Mul(worldFromLevel.Transpose())

	heights := heightMap(slices.Repeat([]float32{math.MaxFloat32}, groundSide*groundSide))
	for _, c := range casters {
		heights.add(c.mesh, gridFromWorld.Mul(c.worldFromObject))
	}
	shadow := heights.shadow(groundSide/2/half*size, g.key.coded, threads)
	clamped := &scene.Texture{Image: shadow, WrapU: scene.WrapClamp, WrapV: scene.WrapClamp, Filter: scene.FilterBilinear}
	g.object = scene.Object{
		Name: "ground", Mesh: groundMesh, NoShadow: true,
		Material:  &scene.Material{Name: "ground", DiffuseMap: clamped, Alpha: scene.AlphaBlend, Cull: true},
		Transform: worldFromLevel.Mul(geom.Translate(middle)).Mul(geom.Scale(geom.V3(half, half, half))),
	}
}

var groundMesh = &scene.Mesh{
	Positions: []geom.Vec3{{X: -1, Z: 1}, {X: 1, Z: 1}, {X: 1, Z: -1}, {X: -1, Z: -1}},
	Normals:   slices.Repeat([]geom.Vec3{{Y: 1}}, 4), UVs: quad.UVs, Indices: quad.Indices,
}

// heightMap holds the height of the lowest surface over each texel of the ground, row by row along z.
type heightMap []float32

func (h heightMap) lower(x, z int, y float32) {
	if uint(x) < groundSide && uint(z) < groundSide && y < h[z*groundSide+x] {
		h[z*groundSide+x] = y
	}
}

// add draws a mesh. Every texel that a primitive's edge passes counts, so that upright walls and thin legs do too.
func (h heightMap) add(m *Mesh, gridFromObject geom.Mat4) {
	points := make([]geom.Vec3, len(m.Positions))
	for i, p := range m.Positions {
		points[i] = gridFromObject.MulPoint(p).Max(geom.V3(-groundSide, -1, -groundSide)).Min(geom.V3(2*groundSide, 2, 2*groundSide))
	}
	// ends holds the leftmost and the rightmost point of the current primitive in each row.
	var ends [groundSide][2]geom.Vec3
	for corners := range slices.Chunk(m.Indices, m.Primitive.Corners()) {
		box := geom.EmptyBox()
		for _, v := range corners {
			box = box.Extend(points[v])
			h.lower(int(points[v].X), int(points[v].Z), points[v].Y)
		}
		if box.Size().X < 1 && box.Size().Z < 1 {
			continue
		}
		rows := ends[min(max(int(box.Min.Z), 0), groundSide):min(max(int(box.Max.Z)+1, 0), groundSide)]
		for i := range rows {
			rows[i] = [2]geom.Vec3{{X: math.MaxFloat32}, {X: -math.MaxFloat32}}
		}
		for i, v := range corners {
			from, to := points[v], points[corners[(i+1)%len(corners)]]
			steps := int(max(abs(to.X-from.X), abs(to.Z-from.Z))) + 1
			for step := range steps {
				p := from.Lerp(to, float32(step)/float32(steps))
				if h.lower(int(p.X), int(p.Z), p.Y); uint(p.Z) < groundSide && p.Z >= 0 {
					row := &ends[int(p.Z)]
					if p.X < row[0].X {
						row[0] = p
					}
					if p.X > row[1].X {
						row[1] = p
					}
				}
			}
		}
		for _, row := range rows {
			left, right := row[0], row[1]
			for x := max(left.X, 0) + 1; x < min(right.X, groundSide); x++ {
				h.lower(int(x), int(left.Z), left.Lerp(right, (x-left.X)/(right.X-left.X)).Y)
			}
		}
	}
}

// shadow returns the ground's image. The objects are so many texels in size.
func (h heightMap) shadow(size float32, coded bool, threads int) *scene.Image {
	var layers [len(groundLayers)][]float32
	parallel.For(threads, len(layers), func(_, i int) {
		l := groundLayers[i]
		cover, spare := make([]float32, len(h)), make([]float32, len(h))
		for k, height := range h {
			cover[k] = unit(2 - 2*min(height, 2)/l.height)
		}
		for range 3 { // boxes make a bell
			blurColumns(spare, cover, max(int(l.blur*size), 1))
			blurColumns(cover, spare, max(int(l.blur*size), 1))
		}
		layers[i] = cover
	})
	m := &scene.Image{Name: "ground", Width: groundSide, Height: groundSide, Pix: make([]uint8, 4*len(h))}
	for k := range h {
		var dark float32
		for i, l := range groundLayers {
			dark += float32(l.share * layers[i][k])
		}
		if !coded && dark > 0 {
			dark = 1 - srgb.Decode(1-dark)
		}
		m.Pix[4*k+3] = uint8(float32(unit(dark)*255) + 0.5)
	}
	for i := range groundSide { // what is clamped to the edges is clear
		for _, k := range [...]int{i, len(h) - 1 - i, i * groundSide, len(h) - 1 - i*groundSide} {
			m.Pix[4*k+3] = 0
		}
	}
	return m
}

// blurColumns writes the running mean of each row into a column.
func blurColumns(to, from []float32, radius int) {
	share := 1 / float32(2*radius+1)
	for z := range groundSide {
		row, sum := from[z*groundSide:][:groundSide], float32(0)
		for x := -radius; x < groundSide; x++ {
			if x+radius < groundSide {
				sum += row[x+radius]
			}
			if x >= 0 {
				to[x*groundSide+z] = sum * share
			}
			if x >= radius {
				sum -= row[x-radius]
			}
		}
	}
}

// IsBackdrop reports whether a draw is the ground, seen from above and behind all else. No clipping plane cuts an orthographic one.
func (p *Plan) IsBackdrop(d *Draw) bool {
	if !p.groundIsLowest || !d.Decor || d.Material.Stroke || p.Options.Interpolation == render.InterpolationAffine {
		return false
	}
	up := d.WorldFromObject.Col(1).XYZ()
	if p.Camera.Projection == scene.ProjectionPerspective {
		return p.Camera.Eye.Sub(d.Bounds.Center()).Dot(up) > 0
	}
	view := d.Bounds.Transform(p.Camera.ViewFromWorld)
	return p.Camera.Back.Dot(up) > 0 && -view.Max.Z >= p.Camera.Near && -view.Min.Z <= p.Camera.Far
}

// WithoutDecor returns the batches that are part of the objects, and so of the depth, normal and id passes.
func WithoutDecor(batches []Batch) []Batch {
	decor := func(b Batch) bool { return b.Draw.Decor }
	if !slices.ContainsFunc(batches, decor) {
		return batches
	}
	return slices.DeleteFunc(slices.Clone(batches), decor)
}
