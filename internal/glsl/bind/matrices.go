package bind

import (
	"slices"

	"github.com/glint/glint/internal/glsl/meaning"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/scene/geom"
)

// This file gives the scene's matrices to uniforms whose names say which they are.

// pulledProjection is the projection with the pull that lets a line win against the faces that it borders.
func (c *context) pulledProjection() geom.Mat4 {
	m := c.clipFromView()
	if c.ShadowView == nil {
		m[14] += c.Plan.ClipPull(c.draw)
	}
	return m
}

func (c *context) viewFromObject() geom.Mat4 { return c.viewFromWorld().Mul(c.draw.WorldFromObject) }

func inverse(m geom.Mat4) geom.Mat4 {
	inverse, _ := m.Inverse()
	return inverse
}

// between returns the matrix from one space to a later one.
func (c *context) between(from, to meaning.Space) geom.Mat4 {
	m, steps := geom.Identity(), [...]geom.Mat4{c.draw.WorldFromObject, c.viewFromWorld(), c.pulledProjection()}
	if objects := c.Plan.Objects; objects != nil {
		steps[1], steps[2] = objects.Camera.ViewFromWorld, objects.Camera.ClipFromView
	} else if from == meaning.ObjectSpace && to == meaning.ClipSpace {
		return c.clipFromObject()
	}
	for _, step := range steps[from:to] {
		m = step.Mul(m)
	}
	return m
}

func (c *context) matrix(named meaning.Matrix) geom.Mat4 {
	if named.Open() && !named.Moves() {
		named.To = c.matrices.lightingSpace()
	}
	m := c.between(named.From, named.To)
	if named.Inverse {
		m = inverse(m)
	}
	if named.Transpose {
		m = m.Transpose()
	}
	return m
}

func isTransform(t *types.Type) bool { return t == types.Matrix(4, 4) || t == types.Matrix(3, 3) }

// matrixSource returns the source for a mat3 or a mat4, or an array of them.
func matrixSource(named meaning.Matrix, u *Uniform) *source {
	element, count := u.Element()
	return &source{scope: perObject, size: u.Type.Size, get: func(c *context) {
		m := c.matrix(named)
		for i := range count * element.Size {
			column, row := i/element.Rows%element.Columns, i%element.Rows
			c.put(m[4*column+row])
		}
	}}
}

// namedMatrix returns the source of a uniform whose name leaves no doubt, or nil.
func namedMatrix(u *Uniform) *source {
	if !isTransform(u.Type) {
		return nil
	}
	if named, known := meaning.MatrixNamed(u.Path); known && (!named.Open() || !named.Moves()) {
		return matrixSource(named, u)
	}
	return nil
}

// matrices says which matrices a program declares, and so in which space it lights.
type matrices struct{ model, modelView, viewNormals bool }

func (m *matrices) note(v *tree.Var) {
	if v.Pos.File.LibraryLike() {
		return
	}
	for leaf := range v.Type.Leaves(v.Name) {
		if isTransform(leaf.Type) {
			named, _ := meaning.MatrixNamed(leaf.Path)
			m.model = m.model || named == meaning.Matrix{To: meaning.WorldSpace}
			m.modelView = m.modelView || named == meaning.Matrix{To: meaning.ViewSpace} || leaf.Path == "gl_ModelViewMatrix"
		}
	}
}

// lightingSpace is where a matrix that is only called the normal matrix leads.
func (m matrices) lightingSpace() meaning.Space {
	if m.model && !m.modelView && !m.viewNormals {
		return meaning.WorldSpace
	}
	return meaning.ViewSpace
}

// bridge finds the steps from the object to the picture for which the vertex stage has no matrix. It returns the
// uniform that should take the last run of them, and what that then holds: one whose name is open, as "u_matrix" is,
// or else a projection that has no view before it, and no inverse that the stage might undo.
func (t *Table) bridge() (u *Uniform, holds meaning.Matrix) {
	var (
		covered          [meaning.ClipSpace]bool
		open, projection *Uniform
		inverts          bool
	)
	for _, u := range t.Uniforms {
		if !u.own || u.unread || u.Stage == tree.Fragment || u.Type != types.Matrix(4, 4) {
			continue
		}
		switch named, known := meaning.MatrixNamed(u.Path); {
		case !known && u.source != nil:
			return nil, holds // OpenGL 2's
		case !known:
		case !named.Moves():
			inverts = inverts || !named.Transpose
		case named.Open() && open == nil && u.source == nil:
			open = u
		default:
			copy(covered[named.From:named.To], slices.Repeat([]bool{true}, len(covered)))
			if named.From == meaning.ViewSpace {
				projection = u
			}
		}
	}
	for step := meaning.ClipSpace; step > meaning.ObjectSpace && (holds.Open() || !covered[step-1]); step-- {
		if !covered[step-1] {
			holds.From, holds.To = step-1, max(holds.To, step)
		}
	}
	if open == nil && projection != nil && !inverts && holds.To == meaning.ViewSpace {
		return projection, meaning.Matrix{From: holds.From, To: meaning.ClipSpace}
	}
	return open, holds
}
