package obj

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glint/glint/internal/model/asset"
	"github.com/glint/glint/internal/model/lex"
	"github.com/glint/glint/internal/normals"
	"github.com/glint/glint/internal/source"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// The three lists that a corner refers to, in the order of v/vt/vn.
const (
	position = iota
	texcoord
	normal
)

var listNames = [3]string{"vertex", "texture coordinate", "normal"}

// relative is subtracted from an index that counts from the start of its chunk, to tell it from one that
// counts from the start of the file. No index is as large.
const relative = 1 << 30

// elements holds the corners of one kind of primitive.
type elements struct {
	// refs holds, for each list, an index from 1, or 0 for none, or a relative index. The last two slices
	// stop at the last corner that has one.
	refs [3][]int32
	// sizes holds the number of corners of each face.
	sizes []uint32
}

// setting is a name that stays in force until it is set again.
type setting struct {
	name string
	set  bool
}

// run is a stretch of primitives with the same settings. Those that it does not set carry over.
type run struct {
	object, group, material setting
	smoothing               uint32
	setsSmoothing           bool
	counts                  [3]int // triangles, lines and points
}

// reach is the index that goes furthest in one direction, which can be checked only once all chunks are in.
type reach struct{ index, written, line int }

// chunk is what one block of lines says. Line numbers count from 0 at its start.
type chunk struct {
	positions [][3]float64
	colors    []scene.RGBA // stops at the last vertex that has one; the others have a negative alpha
	uvs       []geom.Vec2
	normals   []geom.Vec3
	bounds    asset.Bounds
	elements  [3]elements // by scene.Primitive
	runs      []run
	libraries []string
	ignored   []string // at most one message of each kind
	ahead     [3]reach
	behind    [3]reach
	lines     int
	err       error
	errLine   int
}

var noColor = scene.RGBA{A: -1}

// parser fills a chunk in memory that it keeps from block to block.
type parser struct {
	chunk
	text      []byte
	statement int // the offset of the current one; reach.line holds offsets until the block is done
}

func (p *parser) parse(text []byte) *chunk {
	lex.Join(text)
	old := p.chunk
	p.text, p.chunk = text, chunk{
		positions: old.positions[:0], colors: old.colors[:0], uvs: old.uvs[:0], normals: old.normals[:0], runs: []run{{}},
	}
	for i, e := range old.elements {
		p.elements[i] = elements{[3][]int32{e.refs[0][:0], e.refs[1][:0], e.refs[2][:0]}, e.sizes[:0]}
	}
	for at := 0; at < len(text) && p.err == nil; at++ {
		p.statement = lex.SkipBlanks(text, at)
		if at = p.parseStatement(p.statement); at < len(text) && text[at] != '\n' {
			at = lex.LineEnd(text, at)
		}
	}
	c := p.chunk
	c.positions, c.colors, c.uvs, c.normals = own(c.positions), own(c.colors), own(c.uvs), own(c.normals)
	for i, e := range c.elements {
		c.elements[i] = elements{[3][]int32{own(e.refs[0]), own(e.refs[1]), own(e.refs[2])}, own(e.sizes)}
	}
	c.bounds.Extend(c.positions...)
	c.lines = lex.Lines(text)
	if c.err != nil {
		c.errLine = lex.Lines(text[:p.statement])
	}
	for list := range 3 {
		c.ahead[list].line, c.behind[list].line = lex.Lines(text[:c.ahead[list].line]), lex.Lines(text[:c.behind[list].line])
	}
	return &c
}

// own copies a slice out of the parser's memory.
func own[T any](s []T) []T { return append([]T(nil), s...) }

// parseStatement returns an offset in the statement's line, or of the line's end.
func (p *parser) parseStatement(at int) int {
	end := lex.WordEnd(p.text, at)
	keyword := p.text[at:end]
	if len(keyword) == 0 || keyword[0] == '#' {
		return end
	}
	var v [7]float64
	switch string(keyword) {
	case "v":
		n, end := p.numbers(end, v[:], 3)
		p.addPosition(&v, n)
		return end
	case "vt":
		_, end = p.numbers(end, v[:3], 1)
		p.uvs = append(p.uvs, geom.V2(asset.Finite(v[0]), asset.Finite(v[1])))
	case "vn":
		_, end = p.numbers(end, v[:3], 3)
		p.normals = append(p.normals, geom.V3(float32(v[0]), float32(v[1]), float32(v[2])))
	case "f", "fo":
		return p.face(end)
	case "l":
		return p.polyline(end)
	case "p":
		n, end := p.corners(end, &p.elements[scene.Points])
		p.runs[len(p.runs)-1].counts[scene.Points] += n
		return end
	default:
		if bytes.ContainsFunc(keyword, func(r rune) bool { return r >= 'A' && r <= 'Z' }) {
			for i, c := range keyword {
				if c >= 'A' && c <= 'Z' {
					keyword[i] |= 0x20
				}
			}
			return p.parseStatement(at)
		}
		// Files that were joined end to end have byte-order marks in the middle.
		if mark := "\ufeff"; bytes.HasPrefix(keyword, []byte(mark)) && !bytes.HasPrefix(keyword[len(mark):], []byte(mark)) {
			return p.parseStatement(at + len(mark))
		}
		p.directive(keyword, lex.Trim(p.text[end:lex.LineEnd(p.text, end)]))
	}
	return end
}

// numbers reads up to len(v) numbers, and sets the error if there are fewer than least.
func (p *parser) numbers(at int, v []float64, least int) (n, end int) {
	text := p.text
	for ; n < len(v); n++ {
		if at = lex.SkipBlanks(text, at); at == len(text) || text[at] == '\n' || text[at] == '#' {
			break
		}
		value, end, ok := lex.Number(text, at)
		if !ok {
			p.err = lex.NotNumber(text[at:lex.WordEnd(text, at)])
			return n, at
		}
		v[n], at = value, end
	}
	if n < least {
		p.err = fmt.Errorf("the line has %d of its %d numbers", n, least)
	}
	return n, at
}

// addPosition takes x y z, x y z w, x y z r g b or x y z r g b a. The weight w matters only to curves.
func (p *parser) addPosition(v *[7]float64, n int) {
	if n >= 6 {
		for len(p.colors) < len(p.positions) {
			p.colors = append(p.colors, noColor)
		}
		alpha := float32(1)
		if n == 7 {
			alpha = max(asset.Finite(v[6]), 0)
		}
		p.colors = append(p.colors, scene.RGBA{R: asset.Finite(v[3]), G: asset.Finite(v[4]), B: asset.Finite(v[5]), A: alpha})
	}
	point := [3]float64{v[0], v[1], v[2]}
	if p.err == nil {
		p.err = asset.CheckPosition(point)
	}
	p.positions = append(p.positions, point)
}

func (p *parser) face(at int) int {
	e := &p.elements[scene.Triangles]
	n, end := p.corners(at, e)
	switch {
	case n >= 3:
		e.sizes = append(e.sizes, uint32(n))
		p.runs[len(p.runs)-1].counts[scene.Triangles] += n - 2
	case p.err != nil:
	case end == len(p.text):
		p.err = fmt.Errorf("the last face has %d of its 3 corners; the file may be truncated", n)
	default:
		e.drop(n)
		p.ignore("faces with fewer than three corners are left out")
	}
	return end
}

// polyline stores each segment as a pair of corners.
func (p *parser) polyline(at int) int {
	e := &p.elements[scene.Lines]
	first := len(e.refs[position])
	n, end := p.corners(at, e)
	if n < 2 {
		e.drop(n)
		p.ignore("lines with fewer than two vertices are left out")
		return end
	}
	for list, refs := range e.refs {
		if len(refs) > first {
			refs = append(refs, make([]int32, first+2*(n-1)-len(refs))...)
			for i := 2*(n-1) - 1; i > 0; i-- {
				refs[first+i] = refs[first+(i+1)/2]
			}
			e.refs[list] = refs
		}
	}
	p.runs[len(p.runs)-1].counts[scene.Lines] += n - 1
	return end
}

// drop removes the last n corners.
func (e *elements) drop(n int) {
	keep := len(e.refs[position]) - n
	for list, refs := range e.refs {
		e.refs[list] = refs[:min(keep, len(refs))]
	}
}

// corners appends the v, v/vt, v//vn or v/vt/vn words up to the end of the line.
func (p *parser) corners(at int, e *elements) (n, end int) {
	text := p.text
	for ; ; n++ {
		if at = lex.SkipBlanks(text, at); at == len(text) || text[at] == '\n' || text[at] == '#' {
			return n, at
		}
		word := at
		for list := position; ; list++ {
			negative := at < len(text) && text[at] == '-'
			if negative || at < len(text) && text[at] == '+' {
				at++
			}
			index := 0
			for ; at < len(text) && text[at]-'0' < 10 && index < relative/10; at++ {
				index = index*10 + int(text[at]-'0')
			}
			if index == 0 && list == position {
				return n, p.badCorner(word)
			}
			if index != 0 {
				if negative {
					index = p.fromEnd(list, index)
				} else if index > p.ahead[list].index {
					p.ahead[list] = reach{index, index, p.statement}
				}
				if list != position && len(e.refs[list]) < len(e.refs[position])-1 {
					e.refs[list] = append(e.refs[list], make([]int32, len(e.refs[position])-1-len(e.refs[list]))...)
				}
				e.refs[list] = append(e.refs[list], int32(index))
			}
			if at == len(text) || text[at] <= ' ' || text[at] == '#' {
				break
			}
			if text[at] != '/' || list == normal {
				return n, p.badCorner(word)
			}
			at++
		}
	}
}

// fromEnd returns the relative index of the entry that lies back entries before the end of a list.
func (p *parser) fromEnd(list, back int) int {
	index := [...]int{len(p.positions), len(p.uvs), len(p.normals)}[list] - back
	if index < p.behind[list].index {
		p.behind[list] = reach{index, -back, p.statement}
	}
	return max(index-relative, math.MinInt32)
}

func (p *parser) badCorner(at int) int {
	word := p.text[at:lex.WordEnd(p.text, at)]
	vertex, _, _ := bytes.Cut(word, []byte("/"))
	switch v, _, ok := lex.Number(vertex, 0); {
	case ok && v == 0:
		p.err = errors.New("face uses vertex 0, but OBJ counts from 1")
	case ok && math.Abs(v) >= relative:
		p.err = fmt.Errorf("face uses vertex %s, which is out of range", lex.Quote(vertex))
	default:
		p.err = fmt.Errorf("%s is not a corner such as 7, 7/2, 7//3 or 7/2/3", lex.Quote(word))
	}
	return at
}

// directive handles the statements that are no geometry.
func (p *parser) directive(keyword, rest []byte) {
	switch string(keyword) {
	case "o":
		p.newRun().object = setting{source.String(rest), true}
	case "g":
		p.newRun().group = setting{source.String(rest), true}
	case "usemtl":
		p.newRun().material = setting{source.String(rest), true}
	case "s":
		r := p.newRun()
		r.smoothing, r.setsSmoothing = 1, true
		if v, _, ok := lex.Number(rest, 0); ok && v >= 0 && v < float64(normals.ByCrease) {
			r.smoothing = uint32(v)
		} else if bytes.EqualFold(rest, []byte("off")) {
			r.smoothing = normals.Flat
		}
	case "mtllib":
		if name := source.String(rest); name != "" && len(p.libraries) <= int(libraries.Max) && !slices.Contains(p.libraries, name) {
			p.libraries = append(p.libraries, name)
		}
	case "vp", "cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm", "trim", "hole", "scrv", "sp", "end", "con",
		"mg", "ctech", "stech":
		p.ignore("free-form curves and surfaces are not drawn; export them as polygons")
	default:
		if len(p.ignored) < maxIgnored {
			p.ignore("the statement " + lex.Quote(keyword) + " is ignored")
		}
	}
}

// maxIgnored is how many kinds of unknown statement are named.
const maxIgnored = 8

func (p *parser) ignore(message string) {
	if !slices.Contains(p.ignored, message) {
		p.ignored = append(p.ignored, message)
	}
}

// newRun returns a run that has no primitives yet.
func (p *parser) newRun() *run {
	if p.runs[len(p.runs)-1].counts != [3]int{} {
		p.runs = append(p.runs, run{})
	}
	return &p.runs[len(p.runs)-1]
}
