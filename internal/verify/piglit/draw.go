package piglit

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// drawPixels draws a rectangle whose corner and size are in pixels.
func (r *runner) drawPixels(v []float32) error {
	w, h := float32(r.target.width), float32(r.target.height)
	return r.drawRect([]float32{2*v[0]/w - 1, 2*v[1]/h - 1, 2 * v[2] / w, 2 * v[3] / h})
}

// drawRect draws a rectangle from its corner and size, and perhaps those of its texture coordinates.
func (r *runner) drawRect(v []float32) error {
	corners := func(name string, v []float32) column {
		left, bottom, right, top := v[0], v[1], v[0]+v[2], v[1]+v[3]
		return column{name, types.Float, 2, wordsOf(left, bottom, right, bottom, left, top, right, top)}
	}
	table := vertices{count: 4, columns: []column{corners(r.positionName(), v)}}
	if len(v) == 8 {
		table.columns = append(table.columns, corners("gl_MultiTexCoord0", v[4:]), corners("piglit_texcoord", v[4:]))
	}
	return r.draw(&table, "GL_TRIANGLE_STRIP", 0, 4, 0)
}

// positionName returns the name of attribute 0, which rectangles feed.
func (r *runner) positionName() string {
	for _, name := range []string{"piglit_vertex", "gl_Vertex"} {
		if r.vertex.global(name) != nil {
			return name
		}
	}
	for _, v := range r.vertex.Globals {
		if v.Storage == tree.In && !v.Builtin && v.Location <= 0 {
			return v.Name
		}
	}
	return ""
}

// drawArrays takes a mode, the first vertex and a count, and then the number of instances if it is instanced.
func (r *runner) drawArrays(args []string, instanced bool) error {
	if !instanced {
		args = append(args, "1")
	}
	v, err := scalars(types.Int, args[min(1, len(args)):], 3)
	if err != nil {
		return err
	}
	table, first, count := &r.script.vertices, int(v[0]), int(v[1])
	if table.columns != nil && first+count > table.count || max(v[0], v[1], v[2]) > 1<<16 {
		return errors.New("there are not that many vertices")
	}
	for instance := range v[2] {
		if err := r.draw(table, args[0], first, count, instance); err != nil {
			return err
		}
	}
	return nil
}

// triangle is three vertices of a draw, with the primitive that it is a part of.
type triangle struct {
	corners   [3]int
	primitive int
	// first and last are the provoking vertex under each convention.
	first, last int
}

// assemble returns the triangles of count vertices (OpenGL 3.3 compatibility, section 2.6.1 and table 2.15).
func assemble(mode string, count int) (list []triangle, err error) {
	quad := func(primitive, a, b, c, d, last int) {
		list = append(list, triangle{[3]int{a, b, c}, primitive, a, last}, triangle{[3]int{a, c, d}, primitive, a, last})
	}
	switch mode {
	case "GL_POINTS": // of the corners that squares returns
		for i := range count {
			quad(i, 4*i, 4*i+1, 4*i+2, 4*i+3, 4*i)
		}
	case "GL_TRIANGLES":
		for i := 0; i+2 < count; i += 3 {
			list = append(list, triangle{[3]int{i, i + 1, i + 2}, i / 3, i, i + 2})
		}
	case "GL_TRIANGLE_STRIP":
		for i := range count - 2 {
			list = append(list, triangle{[3]int{i + i%2, i + 1 - i%2, i + 2}, i, i, i + 2})
		}
	case "GL_TRIANGLE_FAN":
		for i := range count - 2 {
			list = append(list, triangle{[3]int{0, i + 1, i + 2}, i, i + 1, i + 2})
		}
	case "GL_QUADS":
		for i := 0; i+3 < count; i += 4 {
			quad(i/4, i, i+1, i+2, i+3, i+3)
		}
	case "GL_QUAD_STRIP":
		for i := 0; i+3 < count; i += 2 {
			quad(i/2, i, i+1, i+3, i+2, i+3)
		}
	default:
		return nil, errors.New("unknown primitive")
	}
	return list, nil
}

func (r *runner) draw(table *vertices, mode string, first, count int, instance uint32) error {
	triangles, err := assemble(mode, count)
	if err := cmp.Or(err, r.setState(&r.vertex), r.setState(&r.fragment)); err != nil {
		return err
	}
	var shaded []vertex
	for start := first; start < first+count; start += Lanes {
		n := min(Lanes, first+count-start)
		for i, port := range r.vertex.Inputs {
			for lane := range n {
				r.vertex.Input(i)[lane] = r.attribute(table, port, start+lane, instance)
			}
		}
		if err := r.vertex.Run(r.ctx, n); err != nil {
			return err
		}
		for lane := range n {
			shaded = append(shaded, r.readVertex(lane))
		}
	}
	if mode == "GL_POINTS" {
		shaded = r.squares(shaded)
	}
	for _, t := range triangles {
		if err := r.rasterize(t, shaded); err != nil {
			return err
		}
	}
	return nil
}

// squares returns four corners for each point. A point whose centre is out of view has no area.
func (r *runner) squares(points []vertex) (corners []vertex) {
	for _, p := range points {
		size, w := 1.0, p.position[3]
		if r.programPointSize {
			size = max(p.pointSize, 1)
		}
		if max(math.Abs(p.position[0]), math.Abs(p.position[1])) > w {
			size = 0
		}
		for _, side := range [4][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
			corner := p
			corner.position[0] += side[0] * size * w / float64(r.target.width)
			corner.position[1] += side[1] * size * w / float64(r.target.height)
			corners = append(corners, corner)
		}
	}
	return corners
}

// attribute returns one scalar of a vertex's inputs. What the table lacks is taken from (0, 0, 0, 1).
func (r *runner) attribute(table *vertices, port Port, index int, instance uint32) uint32 {
	name := port.Var.Name
	i := slices.IndexFunc(table.columns, func(c column) bool { return c.name == name })
	switch {
	case name == "gl_VertexID":
		return uint32(index)
	case name == "gl_InstanceID":
		return instance
	case i >= 0 && port.Offset < table.columns[i].size:
		return table.columns[i].words[index*table.columns[i].size+port.Offset]
	case name == "gl_Color":
		return math.Float32bits(r.currentColor[port.Offset])
	case port.Offset != 3:
		return 0
	case port.Var.Type.Integer():
		return 1
	}
	return math.Float32bits(1)
}

// vertex is what the vertex stage has made of one.
type vertex struct {
	outputs []uint32
	// position is in clip space.
	position [4]float64
	// pointSize is in pixels.
	pointSize float64
	// distances holds one for each clip plane that is on.
	distances []float64
}

func (r *runner) readVertex(lane int) vertex {
	s := &r.vertex
	v := vertex{outputs: make([]uint32, len(s.outputs))}
	for port, i := range s.outputs {
		v.outputs[i] = s.Output(i)[lane]
		if port.Var.Builtin && strings.HasSuffix(port.Var.Name, "Color") {
			v.outputs[i] = math.Float32bits(saturate(math.Float32frombits(v.outputs[i])))
		}
	}
	read := func(name string, offset int) float64 {
		if i := s.output(s.global(name), offset); i >= 0 {
			return float64(math.Float32frombits(v.outputs[i]))
		}
		return 0
	}
	for i := range v.position {
		v.position[i] = read("gl_Position", i)
	}
	v.pointSize = read("gl_PointSize", 0)
	for plane, on := range r.clipping {
		if !on {
			continue
		}
		distance := read("gl_ClipDistance", plane) // a shader writes this or gl_ClipVertex, never both
		for i, factor := range r.planes[plane] {
			distance += float64(factor) * read("gl_ClipVertex", i)
		}
		v.distances = append(v.distances, distance)
	}
	return v
}
