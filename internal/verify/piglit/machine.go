package piglit

import (
	"context"
	"unsafe"

	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/plan"
)

// Compiler returns a machine that computes some outputs of a stage.
type Compiler func(s *tree.Shader, outputs []Port) (Machine, Layout, error)

// Machine is the engine under test, with one stage compiled. It runs an invocation in each lane.
type Machine interface {
	// SetUniform writes words from a place on, which Layout.Uniforms gives.
	SetUniform(at int, words []uint32)
	// Bind gives a texture to one of Layout.Samplers.
	Bind(sampler int, t *Texture)
	// Input returns the register of one of Layout.Inputs, and Output that of one of the compiler's outputs.
	Input(i int) *Register
	Output(i int) *Register
	// Discarded is not zero in the lanes that were discarded.
	Discarded() *Register
	// Run runs the first lanes. In a fragment stage, each four are a quad.
	Run(ctx context.Context, lanes int) error
}

// Layout lists what a machine reads.
type Layout struct {
	Inputs, Samplers []Port
	Uniforms         map[*tree.Var]int
}

// Port is one scalar of a variable.
type Port struct {
	Var    *tree.Var
	Offset int
}

// Lanes is the most invocations in one run.
const Lanes = 128

// Register holds a word for each lane.
type Register = [Lanes]uint32

func floats(r *Register) *[Lanes]float32 { return (*[Lanes]float32)(unsafe.Pointer(r)) }

// Texture is mip levels with the state of their sampler.
type Texture struct {
	Levels []Level
	plan.Sampler
	// NearestLevel reads one mip level in place of two.
	NearestLevel bool
	// Compare, if set, is a shadow sampler's test of a depth against a texel.
	Compare func(depth, texel float32) bool
}

// Level is a mip level whose layers follow each other.
type Level struct {
	plan.Level
	Layers int
}
