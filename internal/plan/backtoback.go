package plan

import (
	"math"
	"math/bits"
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Where Plan.BackToBack is set, opaque faces that show their backs are drawn this much deeper: by a share of their
// distance, by a few roundings of window depth, and by the change of their depth over part of a sample.
const (
	SetBackShare  = 4e-5
	SetBackMargin = 5e-7
	SetBackSlope  = 0.125
)

// backFinder looks for faces that lie back to back, as in models that have each side of a wall modelled. It looks
// again only when a mesh, its mode or the list of them changes, so that moving them costs nothing.
type backFinder struct {
	meshes []meshVersion
	found  bool
	hashes []uint64
}

type meshVersion struct {
	mesh           *Mesh
	version        uint64
	searched, cull bool
}

func versionOf(d *Draw) meshVersion {
	return meshVersion{d.Mesh, d.Mesh.Version, mayLieBackToBack(d), d.Material.Cull}
}

func mayLieBackToBack(d *Draw) bool {
	return d.Elements.Primitive == scene.PrimitiveTriangles && !d.Material.Mask && !d.Material.Peeled() && !d.Material.UserVertex()
}

func (t *backFinder) find(draws []Draw) bool {
	if slices.EqualFunc(t.meshes, draws, func(m meshVersion, d Draw) bool { return m == versionOf(&d) }) {
		return t.found
	}
	t.meshes = t.meshes[:0]
	triangles, bounds := 0, geom.Box{}
	for i := range draws {
		if i == 0 {
			bounds = draws[i].Bounds
		}
		t.meshes, triangles, bounds = append(t.meshes, versionOf(&draws[i])), triangles+draws[i].All().Count, bounds.Union(draws[i].Bounds)
	}
	t.found = t.search(draws, (1<<18)/bounds.Size().Len(), 1<<bits.Len(uint(triangles/2048))-1)
	return t.found
}

// search reports whether two triangles share a corner and face opposite ways. Places are rounded to 1/scale, and
// only those whose hash has none of the bits of skip are looked at: the same ones in every mesh.
func (t *backFinder) search(draws []Draw, scale float32, skip uint64) bool {
	type corner struct {
		place  uint64
		normal [3]int8
	}
	// seen says whether any face with the corner can be seen from behind.
	seen := map[corner]bool{}
	for i := range draws {
		d := &draws[i]
		if !mayLieBackToBack(d) {
			continue
		}
		positions := d.Mesh.Positions
		t.hashes = t.hashes[:0]
		for _, p := range positions {
			t.hashes = append(t.hashes, placeHash(d.WorldFromObject.MulPoint(p).Scale(scale)))
		}
		for k, vertex := range d.Elements.Indices {
			if t.hashes[vertex]&skip != 0 {
				continue
			}
			v := d.Elements.Indices[k-k%3:]
			n := d.NormalFromObject.MulDir(positions[v[1]].Sub(positions[v[0]]).Cross(positions[v[2]].Sub(positions[v[0]]))).Normalize().Scale(100.37)
			c := corner{t.hashes[vertex], [3]int8{int8(n.X), int8(n.Y), int8(n.Z)}}
			if c.normal == [3]int8{} {
				continue
			}
			if twoSided, ok := seen[corner{c.place, [3]int8{-c.normal[0], -c.normal[1], -c.normal[2]}}]; ok && (twoSided || !d.Material.Cull) {
				return true
			}
			seen[c] = seen[c] || !d.Material.Cull
		}
	}
	return false
}

func placeHash(p geom.Vec3) uint64 {
	cell := func(x float32) uint64 { return uint64(int64(math.Floor(float64(min(max(x, -1e18), 1e18)) + 0.371))) }
	h := (cell(p.X)*0x9e3779b97f4a7c15 + cell(p.Y)*0xc2b2ae3d27d4eb4f + cell(p.Z)*0x165667b19e3779f9)
	return bits.RotateLeft64((h^h>>31)*0x9e3779b97f4a7c15, 32)
}

// SetsBack reports whether the camera draws a draw's back faces deeper. With shadow volumes it does not, since
// they would then lie inside their own volumes.
func (p *Plan) SetsBack(d *Draw) bool {
	m := d.Material
	return p.BackToBack && len(p.Volumes) == 0 && d.Elements.Primitive == scene.PrimitiveTriangles && !m.Cull && !m.Mask && !m.Peeled() && p.Options.Visibility != render.VisibilityPainter
}
