package piglit

import (
	"image"
	"math"

	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/types"
)

// sample is a pixel's centre, seen from a triangle.
type sample struct {
	x, y int
	// weights are the barycentric ones in clip space, and inverseW is 1/w.
	weights         [3]float64
	inverseW, depth float64
	// covered is false for a quad's helper.
	covered bool
}

// scan draws one triangle. It works in homogeneous coordinates (Olano and Greer, 1997), and so clips pixel by
// pixel and never cuts the triangle.
type scan struct {
	*runner
	corners   [3]*vertex
	provoking *vertex
	primitive uint32
	front     bool
	// edges holds a, b and c of each corner's weight over w, which is (ax + by + c) * scale.
	edges [3][3]float64
	scale float64
	// samples holds the quads that wait to be shaded.
	samples []sample
}

func (r *runner) rasterize(t triangle, shaded []vertex) error {
	s := scan{runner: r, provoking: &shaded[t.last], primitive: uint32(t.primitive), samples: make([]sample, 0, Lanes)}
	if r.provokingFirst {
		s.provoking = &shaded[t.first]
	}
	for i, corner := range t.corners {
		s.corners[i] = &shaded[corner]
	}
	box := s.setUp()
	for y := box.Min.Y &^ 1; y < box.Max.Y; y += 2 {
		for x := box.Min.X &^ 1; x < box.Max.X; x += 2 {
			n, covered := len(s.samples), false
			for i := range 4 {
				e := s.weigh(x+i%2, y+i/2)
				covered = covered || s.inside(e)
			}
			if !covered {
				continue
			}
			s.samples = s.samples[:n+4]
			for i := range 4 {
				s.locate(&s.samples[n+i], x+i%2, y+i/2)
			}
			if n+4 == Lanes {
				if err := s.shade(); err != nil {
					return err
				}
			}
		}
	}
	return s.shade()
}

// setUp finds the edges, and returns the pixels that the triangle may cover.
func (s *scan) setUp() image.Rectangle {
	width, height := float64(s.target.width), float64(s.target.height)
	var (
		p   [3][3]float64
		box image.Rectangle
	)
	whole := image.Rect(0, 0, s.target.width, s.target.height)
	for i, v := range s.corners {
		w := v.position[3]
		p[i] = [3]float64{(v.position[0] + w) * width / 2, (v.position[1] + w) * height / 2, w}
		x, y := int(min(max(p[i][0]/w, 0), width)), int(min(max(p[i][1]/w, 0), height))
		box = box.Union(image.Rect(x, y, x+1, y+1))
		if !(w > 0) {
			box = whole
		}
	}
	for i := range s.edges {
		a, b := p[(i+1)%3], p[(i+2)%3]
		for j := range 3 {
			// Unfused, two triangles get exactly opposite functions for the edge that they share.
			s.edges[i][j] = float64(a[(j+1)%3]*b[(j+2)%3]) - float64(a[(j+2)%3]*b[(j+1)%3])
		}
	}
	determinant := s.edges[0][0]*p[0][0] + s.edges[0][1]*p[0][1] + s.edges[0][2]*p[0][2]
	s.front, s.scale = determinant > 0, 1/math.Abs(determinant)
	if !(math.Abs(determinant) > 0) {
		return image.Rectangle{}
	}
	if !s.front {
		for i, e := range s.edges {
			s.edges[i] = [3]float64{-e[0], -e[1], -e[2]}
		}
	}
	return box.Intersect(whole)
}

// weigh returns the edge functions at a pixel's centre.
func (s *scan) weigh(x, y int) (e [3]float64) {
	for i := range e {
		e[i] = s.edges[i][0]*(float64(x)+0.5) + s.edges[i][1]*(float64(y)+0.5) + s.edges[i][2]
	}
	return e
}

// inside gives ties to left and bottom edges.
func (s *scan) inside(e [3]float64) bool {
	for i, value := range e {
		if value < 0 || value == 0 && (s.edges[i][0] < 0 || s.edges[i][0] == 0 && s.edges[i][1] < 0) {
			return false
		}
	}
	return true
}

func (s *scan) locate(p *sample, x, y int) {
	e := s.weigh(x, y)
	sum := e[0] + e[1] + e[2]
	p.x, p.y, p.inverseW = x, y, sum*s.scale
	p.weights = [3]float64{e[0] / sum, e[1] / sum, e[2] / sum}
	a, b, c := s.corners[0], s.corners[1], s.corners[2]
	z := mix(a.position[2], b.position[2], c.position[2], &p.weights)
	w := mix(a.position[3], b.position[3], c.position[3], &p.weights)
	p.depth = (z/w + 1) / 2
	p.covered = s.inside(e) && x < s.target.width && y < s.target.height && math.Abs(z) <= w
	for i := range a.distances {
		p.covered = p.covered && mix(a.distances[i], b.distances[i], c.distances[i], &p.weights) >= 0
	}
}

// mix is exact where the three values are the same.
func mix(a, b, c float64, weights *[3]float64) float64 {
	return a + (b-a)*weights[1] + (c-a)*weights[2]
}

// shade runs the fragment stage on the waiting quads, and writes them.
func (s *scan) shade() error {
	f := &s.fragment
	if len(s.samples) == 0 {
		return nil
	}
	for i, port := range f.Inputs {
		s.fill(f.Input(i), port, s.feeds[i])
	}
	if err := f.Run(s.ctx, len(s.samples)); err != nil {
		return err
	}
	read := func(output int) *[Lanes]float32 {
		if output < 0 {
			return nil
		}
		return floats(f.Output(output))
	}
	var channels [4]*[Lanes]float32
	for i := range channels {
		channels[i] = read(f.output(s.color, i))
	}
	depths, discarded := read(f.output(f.global("gl_FragDepth"), 0)), f.Discarded()
	for lane := range s.samples {
		p := &s.samples[lane]
		if !p.covered || discarded[lane] != 0 {
			continue
		}
		at, depth := p.y*s.target.width+p.x, float32(p.depth)
		if depths != nil {
			depth = saturate(depths[lane])
		}
		if s.depthTest {
			if depth >= s.target.depth[at] {
				continue
			}
			s.target.depth[at] = depth
		}
		for i, channel := range channels {
			if channel != nil {
				s.target.color[at][i] = toByte(channel[lane])
			}
		}
	}
	s.samples = s.samples[:0]
	return nil
}

// fill sets one input of the fragment stage.
func (s *scan) fill(in *Register, port Port, f feed) {
	output := f.front
	if s.twoSided && !s.front {
		output = f.back
	}
	a, b, c := s.corners[0], s.corners[1], s.corners[2]
	var constant uint32
	switch name := port.Var.Name; {
	case name == "gl_FragCoord":
		for lane := range s.samples {
			floats(in)[lane] = float32(s.fragCoord(&s.samples[lane])[port.Offset])
		}
		return
	case name == "gl_FrontFacing" && s.front:
		constant = scalar.True
	case name == "gl_PrimitiveID":
		constant = s.primitive
	case output < 0:
	case f.interpolation == types.Flat:
		constant = s.provoking.outputs[output]
	case a.outputs[output] == b.outputs[output] && a.outputs[output] == c.outputs[output]:
		constant = a.outputs[output]
	default:
		s.interpolate(floats(in), output, f.interpolation)
		return
	}
	for lane := range s.samples {
		in[lane] = constant
	}
}

func (s *scan) interpolate(in *[Lanes]float32, output int, how types.Interpolation) {
	var v [3]float64
	for i, corner := range s.corners {
		v[i] = float64(math.Float32frombits(corner.outputs[output]))
	}
	for lane := range s.samples {
		p := &s.samples[lane]
		weights := p.weights
		if how == types.NoPerspective {
			for i, corner := range s.corners {
				weights[i] *= corner.position[3] * p.inverseW
			}
		}
		in[lane] = float32(mix(v[0], v[1], v[2], &weights))
	}
}

func (s *scan) fragCoord(p *sample) [4]float64 {
	y, centre := p.y, 0.5
	if s.fragment.UpperLeft {
		y = s.target.height - 1 - y
	}
	if s.fragment.IntegerCenter {
		centre = 0
	}
	return [4]float64{float64(p.x) + centre, float64(y) + centre, p.depth, p.inverseW}
}
