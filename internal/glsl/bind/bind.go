// Package bind gives a program's uniforms their values, in the same way for both back ends: glint's own from the
// plan, those of other hosts by their names, and a user's from the material.
package bind

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
)

// Uniform is a uniform, or a part of one that holds no struct.
type Uniform struct {
	// Leaf has the whole name as its path.
	types.Leaf
	// Var is nil for one that only the driver knows of.
	Var *tree.Var
	// Index is its place in Table.Uniforms.
	Index int
	// Stage is the one that reads it. Each has its own.
	Stage tree.Stage

	// own says that a user has declared it, and unread that the code names no field of its name.
	own, unread bool
	source      *source
	// given says that the user's value has taken the place of the source's, and guessed that the source is a stand-in.
	given, guessed bool
}

// Element returns the type of the uniform, or of its elements, and how many there are.
func (u *Uniform) Element() (t *types.Type, count int) {
	if u.Type.Kind == types.Array {
		return u.Type.Element, u.Type.Length
	}
	return u.Type, 1
}

// Sink is a back end's side of a program.
type Sink interface {
	// Write sets elements of a uniform, from the first on. It must not keep the words.
	Write(u *Uniform, first int, words []uint32)
	// Bind gives a texture to an element of a sampler.
	Bind(u *Uniform, element int, t Texture) error
}

// Table sets the uniforms of one program.
type Table struct {
	Program  *glsl.Program
	Uniforms []*Uniform
	sink     Sink
	// automatic holds those that have a source, by how often it changes.
	automatic [scopes][]*Uniform
	context
	words []uint32
}

// Block is one of the library's uniform blocks, whose memory a plan holds.
type Block uint8

// The blocks. NoBlock is any other uniform.
const (
	Lights Block = iota
	ShadowViews
	NoBlock
)

// BlockNames holds the name of each block.
var BlockNames = [NoBlock]string{"Lights", "ShadowViews"}

// BlockOf returns the library's block that a uniform belongs to.
func BlockOf(v *tree.Var) Block {
	if v.Block != nil && v.Pos.File.LibraryLike() && slices.Contains(BlockNames[:], v.Block.Name) {
		return Block(slices.Index(BlockNames[:], v.Block.Name))
	}
	return NoBlock
}

// NewTable lists the uniforms that a program reads. One of the library that nothing would set is an error. Call Guess
// before setting any.
func NewTable(p *glsl.Program, sink Sink) (*Table, error) {
	t := &Table{Program: p, sink: sink}
	t.matrices.viewNormals = p.Profile.ViewNormals
	for _, s := range t.stages() {
		for _, v := range s.Globals {
			if v.Storage == tree.Uniform {
				t.matrices.note(v)
			}
		}
		fields := fieldsRead(s)
		for _, v := range s.Usage.Vars {
			if v.Storage != tree.Uniform || BlockOf(v) != NoBlock {
				continue
			}
			for leaf := range v.Type.Leaves(v.Name) {
				_, field, isField := cutLast(leaf.Path, ".")
				u := &Uniform{Leaf: leaf, Var: v, Stage: s.Stage, own: !v.Pos.File.LibraryLike(), unread: isField && !fields[field]}
				if err := t.add(u); err != nil {
					return nil, err
				}
			}
		}
	}
	return t, nil
}

func cutLast(s, separator string) (before, after string, found bool) {
	if i := strings.LastIndex(s, separator); i >= 0 {
		return s[:i], s[i+len(separator):], true
	}
	return s, "", false
}

// fieldsRead returns the names of the fields that a stage names.
func fieldsRead(s *glsl.Stage) map[string]bool {
	names := map[string]bool{}
	walk(s, func(e *tree.Expr) {
		if e.Op == tree.Field {
			names[e.Field.Name] = true
		}
	})
	return names
}

func (t *Table) stages() [2]*glsl.Stage { return [2]*glsl.Stage{t.Program.Vertex, t.Program.Fragment} }

// walk visits every expression that a stage may run, those of a function before those of its callers.
func walk(s *glsl.Stage, visit func(*tree.Expr)) {
	for _, f := range append(slices.Clip(s.Usage.Funcs), s.Main) {
		f.Body.Walk(func(*tree.Stmt) {}, visit)
	}
}

// AddForeign lists a uniform that the driver has found in a source that only it can read.
func (t *Table) AddForeign(name string, typ *types.Type) (*Uniform, error) {
	u := &Uniform{Leaf: types.Leaf{Path: name, Type: typ}, own: true}
	t.matrices.note(&tree.Var{Name: name, Type: typ})
	return u, t.add(u)
}

func (t *Table) add(u *Uniform) error {
	u.Index, t.Uniforms = len(t.Uniforms), append(t.Uniforms, u)
	if element, _ := u.Element(); element.Kind == types.Sampler {
		return t.checkSampler(u)
	}
	u.source = t.sourceOf(u)
	switch {
	case u.source != nil && !u.unread:
		t.automatic[u.source.scope] = append(t.automatic[u.source.scope], u)
	case u.source == nil && u.Var != nil && u.Var.Pos.InLibrary():
		return token.Errorf(u.Var.Pos, "nothing in package bind sets the uniform %s", u.Path)
	}
	return nil
}

// where returns the start of a message about a uniform.
func (t *Table) where(u *Uniform) string {
	if u.Var == nil {
		return t.Program.Name()
	}
	return fmt.Sprintf("%s:%d", u.Var.Pos.File.Name, u.Var.Pos.Line)
}

// write converts numbers to a uniform's kind, and sets as many of its elements as they fill.
func (t *Table) write(u *Uniform, first int, values []float64) {
	element, count := u.Element()
	t.words = t.words[:0]
	for _, v := range values[:min(len(values), (count-first)*element.Size)] {
		word := uint32(int64(max(min(v, math.MaxUint32), math.MinInt32)))
		switch element.Kind {
		case types.Float:
			word = math.Float32bits(float32(v))
		case types.Bool:
			word = scalar.Bool(v != 0)
		}
		t.words = append(t.words, word)
	}
	t.sink.Write(u, first, t.words)
}

func (t *Table) set(s scope) {
	for _, u := range t.automatic[s] {
		if !u.given {
			t.values = t.values[:0]
			u.source.get(&t.context)
			if len(t.values) > 0 {
				t.write(u, 0, t.values)
			}
		}
	}
}

// SetPass sets the uniforms that hold for a whole pass.
func (t *Table) SetPass(ps *glsl.Pass) {
	t.Pass = ps
	t.set(perPass)
}

// SetObject sets those of a draw.
func (t *Table) SetObject(d *plan.Draw) {
	t.draw = d
	t.set(perObject)
}

// SetMaterial sets those of a material, which may be nil, and binds every texture. report, unless it is nil, is
// told what is amiss with a user's values.
func (t *Table) SetMaterial(m *plan.Material, report *Report) error {
	t.material = m
	if m != nil && m.Shader != nil {
		if err := t.setGiven(report); err != nil {
			return err
		}
	}
	if m != nil {
		t.set(perMaterial)
	}
	return t.bindTextures(report)
}
