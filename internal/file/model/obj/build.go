package obj

import (
	"errors"
	"slices"

	"github.com/glint/glint/internal/file/model/asset"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/mesh/vertex"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// lists holds the vertex data of the whole file.
type lists struct {
	positions []geom.Vec3
	colors    []scene.RGBA
	uvs       []geom.Vec2
	normals   []geom.Vec3
	origin    [3]float64
	starts    [][3]int
}

func build(src *source.Source, name string, chunks []*chunk) (*asset.Asset, error) {
	l := joinLists(chunks)
	if len(l.positions) == 0 {
		return nil, errors.New("the OBJ file has no vertices")
	}
	layout, err := layOut(chunks)
	if err != nil {
		return nil, err
	}
	a := &asset.Asset{Origin: l.origin}
	if len(layout.parts) == 0 {
		// Faces come last, so a mesh that was cut short looks like a point cloud.
		if last := chunks[len(chunks)-1]; last.cut == nil && (len(l.uvs) > 0 || last.unended) {
			src.Warn("%s: the file has no faces and may be truncated; its vertices are drawn as points", name)
		}
		return asset.Single(src, name, l.cloud(), l.origin)
	}
	materials, err := readMaterials(src, name, chunks, layout.parts)
	if err != nil {
		return nil, err
	}
	var meshes [3][]*scene.Mesh
	for primitive, runs := range layout.runs {
		if len(runs) == 0 {
			continue
		}
		m, sizes := l.mesh(chunks, scene.Primitive(primitive))
		if m.Primitive == scene.PrimitiveTriangles {
			if err := asset.Triangulate(src, name, m, sizes); err != nil {
				return nil, err
			}
		}
		groups := asset.Prune(src, name, m, runs, layout.groups)
		asset.FinishNormals(m, scene.DefaultCrease, groups)
		if err := src.Context().Err(); err != nil {
			return nil, err
		}
		meshes[primitive] = asset.Divide(m, runs, len(layout.parts))
	}
	plain := asset.Plain()
	for i, part := range layout.parts {
		for _, list := range meshes {
			if list == nil || list[i] == nil {
				continue
			}
			o := scene.Object{Name: source.Name(part.object), ID: part.id, Mesh: list[i]}
			o.Mesh.Name = o.Name
			if part.material.set {
				o.Material = materials[part.material.name]
			}
			if len(layout.parts) > 1 && !slices.ContainsFunc(o.Mesh.Colors, func(c scene.RGBA) bool { return c != asset.White }) {
				o.Mesh.Colors = nil
			}
			if o.Material == nil && o.Mesh.Colors != nil {
				o.Material = plain
			}
			a.Objects = append(a.Objects, o)
		}
	}
	if len(a.Objects) == 0 {
		return nil, asset.ErrNothingLeft
	}
	return a, nil
}

// joinLists moves the vertex data out of the chunks.
func joinLists(chunks []*chunk) *lists {
	l := &lists{starts: starts(chunks)}
	total := l.starts[len(chunks)]
	l.positions, l.uvs, l.normals = make([]geom.Vec3, total[position]), make([]geom.Vec2, total[texcoord]), make([]geom.Vec3, total[normal])
	var bounds asset.Bounds
	for _, c := range chunks {
		bounds.Union(c.bounds)
	}
	l.origin = bounds.Origin()
	l.joinColors(chunks)
	parallel.For(0, len(chunks), func(_, i int) {
		c, at := chunks[i], l.starts[i]
		for k, p := range c.positions {
			l.positions[at[position]+k] = asset.Narrow(p, l.origin)
		}
		copy(l.uvs[at[texcoord]:], c.uvs)
		copy(l.normals[at[normal]:], c.normals)
		c.positions, c.colors, c.uvs, c.normals = nil, nil, nil, nil
	})
	return l
}

// joinColors takes colours for bytes if any is well over 1.
func (l *lists) joinColors(chunks []*chunk) {
	if !slices.ContainsFunc(chunks, func(c *chunk) bool { return len(c.colors) > 0 }) {
		l.joinPaint(chunks)
		return
	}
	full, fullAlpha := float32(1), float32(1)
	for _, c := range chunks {
		for _, color := range c.colors {
			if max(color.R, color.G, color.B) >= 2 {
				full = 255
			}
			if color.A >= 2 {
				fullAlpha = 255
			}
		}
	}
	l.colors = slices.Repeat([]scene.RGBA{{R: full, G: full, B: full, A: fullAlpha}}, len(l.positions))
	for i, c := range chunks {
		for k, color := range c.colors {
			if color != noColor {
				l.colors[l.starts[i][position]+k] = color
			}
		}
	}
	asset.DecodeColors(l.colors, full, fullAlpha)
}

// joinPaint takes ZBrush's colours, if there are any. Vertices beyond the last one are white.
func (l *lists) joinPaint(chunks []*chunk) {
	next := 0
	for _, c := range chunks {
		for _, mrgb := range c.paint[:min(len(c.paint), len(l.positions)-next)] {
			if l.colors == nil {
				l.colors = slices.Repeat([]scene.RGBA{asset.White}, len(l.positions))
			}
			l.colors[next] = scene.SRGB(uint8(mrgb>>16), uint8(mrgb>>8), uint8(mrgb)).Alpha(1)
			next++
		}
	}
}

// cloud returns the vertices of a file that has nothing else, as points.
func (l *lists) cloud() *scene.Mesh {
	m := &scene.Mesh{Primitive: scene.PrimitivePoints, Positions: l.positions, Colors: l.colors}
	if len(l.normals) == len(l.positions) {
		m.Normals = l.normals
	}
	return m
}

// mesh moves the corners of one kind of primitive out of the chunks. For faces it also returns their sizes.
func (l *lists) mesh(chunks []*chunk, primitive scene.Primitive) (m *scene.Mesh, sizes []uint32) {
	offsets := make([]int, len(chunks)+1)
	var used, differs [3]bool
	faces := 0
	for i, c := range chunks {
		e := &c.elements[primitive]
		offsets[i+1], faces = offsets[i]+len(e.refs[position]), faces+len(e.sizes)
	}
	m = &scene.Mesh{Primitive: primitive, Positions: l.positions, Colors: l.colors, Indices: make([]uint32, offsets[len(chunks)])}
	parallel.For(0, len(chunks), func(_, i int) {
		e := &chunks[i].elements[primitive]
		for list, refs := range e.refs {
			for k, ref := range refs {
				if ref < 0 {
					refs[k] = ref + relative + int32(l.starts[i][list]) + 1
				}
			}
		}
		for k, ref := range e.refs[position] {
			m.Indices[offsets[i]+k] = uint32(ref - 1)
		}
	})
	sizes = make([]uint32, 0, faces)
	for _, c := range chunks {
		e := &c.elements[primitive]
		for list := texcoord; list <= normal; list++ {
			used[list] = used[list] || len(e.refs[list]) > 0
			differs[list] = differs[list] || !slices.Equal(e.refs[list], e.refs[position])
		}
		sizes, e.sizes, e.refs[position] = append(sizes, e.sizes...), nil, nil
	}
	// Lists that run parallel to the positions, as in 7/7/7, serve as they are.
	aligned := func(list, length int) bool { return !used[list] || !differs[list] && length == len(l.positions) }
	if aligned(texcoord, len(l.uvs)) && aligned(normal, len(l.normals)) {
		if used[texcoord] {
			m.UVs = l.uvs
		}
		if used[normal] {
			m.Normals = l.normals
		}
	} else {
		l.split(m, chunks, offsets, used)
	}
	for _, c := range chunks {
		c.elements[primitive] = elements{}
	}
	return m, sizes
}

// split makes a vertex for each combination of position, texture coordinate and normal.
func (l *lists) split(m *scene.Mesh, chunks []*chunk, offsets []int, used [3]bool) {
	type key struct{ uv, normal int32 }
	s := asset.NewSplitter[key](len(l.positions))
	for i, c := range chunks {
		refs, indices := c.elements[m.Primitive].refs, m.Indices[offsets[i]:offsets[i+1]]
		for k, v := range indices {
			var corner key
			if k < len(refs[texcoord]) {
				corner.uv = refs[texcoord][k]
			}
			if k < len(refs[normal]) {
				corner.normal = refs[normal][k]
			}
			indices[k] = s.Vertex(v, corner)
		}
	}
	asset.CopyVertices(m, s.Copies)
	if used[texcoord] {
		m.UVs = make([]geom.Vec2, len(s.Keys))
	}
	if used[normal] {
		m.Normals = make([]geom.Vec3, len(s.Keys))
	}
	for v, k := range s.Keys {
		if k.uv > 0 {
			m.UVs[v] = l.uvs[k.uv-1]
		}
		if k.normal > 0 {
			m.Normals[v] = l.normals[k.normal-1]
		}
	}
}

// part is the primitives of one object that share a material.
type part struct {
	object   string
	id       uint32
	material setting
}

// layout says which part and smoothing group each primitive belongs to.
type layout struct {
	parts  []part
	runs   [3][]asset.Run // by scene.Primitive
	groups []uint32       // by triangle, or nil if the file has none
}

// layOut takes the o statements for objects, or the g statements in a file that has no o.
func layOut(chunks []*chunk) (*layout, error) {
	objects, smoothed, triangles := 0, false, 0
	for _, c := range chunks {
		for _, r := range c.runs {
			if r.object.set {
				objects++
			}
			smoothed, triangles = smoothed || r.setsSmoothing, triangles+r.counts[scene.PrimitiveTriangles]
		}
	}
	l := &layout{}
	if smoothed {
		l.groups = make([]uint32, 0, triangles)
	}
	var (
		now       part
		smoothing = vertex.ByCrease
		ids       = map[string]uint32{}
		numbers   = map[part]int{}
	)
	for _, c := range chunks {
		for _, r := range c.runs {
			if r.object.set {
				now.object = r.object.name
			}
			if r.group.set && objects == 0 {
				now.object = r.group.name
			}
			if r.material.set {
				now.material = r.material
			}
			if r.setsSmoothing {
				smoothing = r.smoothing
			}
			if r.counts == [3]int{} {
				continue
			}
			// A name is hashed for each run, so a huge one would cost quadratic time.
			now.object, now.material.name = now.object[:min(len(now.object), maxName)], now.material.name[:min(len(now.material.name), maxName)]
			if ids[now.object] == 0 {
				ids[now.object] = uint32(len(ids) + 1)
			}
			now.id = ids[now.object]
			number, seen := numbers[now]
			if !seen {
				number, numbers[now], l.parts = len(l.parts), len(l.parts), append(l.parts, now)
				if err := asset.Objects.Check(int64(len(l.parts))); err != nil {
					return nil, err
				}
			}
			for primitive, n := range r.counts {
				if n > 0 {
					l.runs[primitive] = append(l.runs[primitive], asset.Run{Part: number, Count: n})
				}
			}
			for i := 0; smoothed && i < r.counts[scene.PrimitiveTriangles]; i++ {
				l.groups = append(l.groups, smoothing)
			}
		}
	}
	return l, nil
}

const maxName = 1024
