// Command runpiglit hands the engine to the runner in internal/verify/piglit, which cannot import it.
package main

import (
	"fmt"
	"os"

	"github.com/glint/glint/cpuref/internal/engine"
	"github.com/glint/glint/cpuref/internal/engine/texunit"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/verify/piglit"
)

func main() {
	ok, err := piglit.Run(compile, os.Args[1:], os.Stdout)
	if err != nil {
		fmt.Fprintln(os.Stderr, "piglit:", err)
		os.Exit(2)
	}
	if !ok {
		os.Exit(1)
	}
}

func compile(s *tree.Shader, outputs []piglit.Port) (piglit.Machine, piglit.Layout, error) {
	var ports []engine.Port
	for _, port := range outputs {
		ports = append(ports, engine.Port(port))
	}
	p, err := engine.Compile(s, ports)
	if err != nil {
		return nil, piglit.Layout{}, err
	}
	layout := piglit.Layout{Uniforms: p.Uniforms}
	for _, port := range p.Inputs {
		layout.Inputs = append(layout.Inputs, piglit.Port(port))
	}
	for _, sampler := range p.Samplers {
		layout.Samplers = append(layout.Samplers, piglit.Port(sampler.Port))
	}
	return machine{p.NewMachine()}, layout, nil
}

type machine struct{ *engine.Machine }

func (m machine) Bind(sampler int, t *piglit.Texture) {
	unit := &texunit.Unit{Sampler: t.Sampler, NearestLevel: t.NearestLevel}
	if t.Compare != nil { // piglit's depths are in fixed point
		unit.Compare = func(depth, texel float32) bool { return t.Compare(min(max(depth, 0), 1), texel) }
	}
	for _, l := range t.Levels {
		unit.Levels = append(unit.Levels, texunit.Level{Level: l.Level, Layers: l.Layers})
	}
	m.Machine.Bind(sampler, unit)
}
