package piglit

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

const clipPlanes = 8

// runner is the OpenGL state of one test.
type runner struct {
	*program
	ctx    context.Context
	script *script
	target *framebuffer

	clearColor, currentColor            [4]float32
	clearDepth                          float32
	projection                          matrix
	planes                              [clipPlanes][4]float32
	clipping                            [clipPlanes]bool
	twoSided, depthTest, provokingFirst bool
	programPointSize                    bool

	// textures holds the texture of each unit, and unitOf the unit of each sampler. latest is the last one made.
	textures map[int]*Texture
	unitOf   map[Port]int
	latest   *Texture
}

// run returns nil if the test passes.
func (s *script) run(ctx context.Context, compile Compiler) error {
	p, err := s.link()
	switch expected := s.has("link error"); {
	case expected && err == nil:
		return errors.New("the program links, and should not")
	case expected:
		return nil
	case err != nil:
		return err
	}
	if err := p.compile(compile); err != nil {
		return err
	}
	r := &runner{
		program: p, ctx: ctx, script: s, target: newFramebuffer(s.width, s.height),
		currentColor: [4]float32{1, 1, 1, 1}, clearDepth: 1, projection: identity,
		textures: map[int]*Texture{}, unitOf: map[Port]int{},
	}
	for _, c := range s.commands {
		if err := r.do(c); err != nil {
			return fmt.Errorf("line %d: %s: %w", c.line, c.text, err)
		}
	}
	return nil
}

func (p *program) stages() [2]*stage { return [2]*stage{&p.vertex, &p.fragment} }

// handler runs the commands that start with a phrase, given the words after it.
type handler struct {
	phrase string
	run    func(r *runner, args []string) error
}

// numeric returns a handler's function for a command that takes n numbers.
func numeric(n int, run func(r *runner, v []float32) error) func(*runner, []string) error {
	return func(r *runner, args []string) error {
		v, err := numbers(args, n)
		if err != nil {
			return err
		}
		return run(r, v)
	}
}

// setting is numeric for a command that cannot fail.
func setting(n int, set func(r *runner, v []float32)) func(*runner, []string) error {
	return numeric(n, func(r *runner, v []float32) error {
		set(r, v)
		return nil
	})
}

// nothing serves a command that asks for what is so already.
func nothing(*runner, []string) error { return nil }

// handlers is searched in order, so a phrase comes before those that start it.
var handlers = []handler{
	{"uniform", (*runner).uniform},
	{"draw rect ortho", numeric(4, (*runner).drawPixels)},
	{"draw rect tex", numeric(8, (*runner).drawRect)},
	{"draw rect", numeric(4, (*runner).drawRect)},
	{"draw arrays instanced", func(r *runner, args []string) error { return r.drawArrays(args, true) }},
	{"draw arrays", func(r *runner, args []string) error { return r.drawArrays(args, false) }},
	{"probe", func(r *runner, args []string) error { return r.target.probe(args, false) }},
	{"relative probe", func(r *runner, args []string) error { return r.target.probe(args, true) }},
	{"tolerance", setting(4, func(r *runner, v []float32) { r.target.tolerance = [4]float32(v) })},
	{"clear color", setting(4, func(r *runner, v []float32) { r.clearColor = [4]float32(v) })},
	{"clear depth", setting(1, func(r *runner, v []float32) { r.clearDepth = v[0] })},
	{"clear", setting(0, func(r *runner, _ []float32) { r.target.clear(r.clearColor, r.clearDepth) })},
	{"color", setting(4, func(r *runner, v []float32) { r.currentColor = [4]float32(v) })},
	{"ortho", (*runner).ortho},
	{"frustum", setting(6, func(r *runner, v []float32) { r.projection = frustum(v[0], v[1], v[2], v[3], v[4], v[5]) })},
	{"clip plane", numeric(5, (*runner).clipPlane)},
	{"enable", func(r *runner, args []string) error { return r.enable(strings.Join(args, " "), true) }},
	{"disable", func(r *runner, args []string) error { return r.enable(strings.Join(args, " "), false) }},
	{"provoking vertex first", setting(0, func(r *runner, _ []float32) { r.provokingFirst = true })},
	{"texture checkerboard", numeric(12, (*runner).checkerboard)},
	{"texture miptree", setting(1, (*runner).miptree)},
	{"texture rgbw 1D", setting(1, func(r *runner, v []float32) { r.bind(v[0], stripes()) })},
	{"texture rgbw 3D", setting(1, func(r *runner, v []float32) { r.bind(v[0], cube()) })},
	{"texture rgbw", numeric(3, (*runner).quarters)},
	{"texture shadow1D", numeric(2, func(r *runner, v []float32) error { return r.depthRamp(append(v, 1)) })},
	{"texture shadow2D", numeric(3, (*runner).depthRamp)},
	{"texture shadowRect", numeric(3, (*runner).depthRamp)},
	{"texparameter", (*runner).textureParameter},
	{"link success", nothing},
	{"shade model smooth", nothing},
	{"hint", nothing},
}

func (r *runner) do(c command) error {
	for _, h := range handlers {
		if args, ok := c.after(h.phrase); ok {
			return h.run(r, args)
		}
	}
	return errors.New("unknown command")
}

func (r *runner) ortho(args []string) (err error) {
	v := []float32{0, float32(r.target.width), 0, float32(r.target.height)}
	if len(args) > 0 {
		if v, err = numbers(args, 4); err != nil {
			return err
		}
	}
	r.projection = ortho(v[0], v[1], v[2], v[3])
	return nil
}

func (r *runner) clipPlane(v []float32) error {
	if !(v[0] >= 0 && v[0] < clipPlanes) {
		return errors.New("there is no such plane")
	}
	r.planes[int(v[0])] = [4]float32(v[1:])
	return nil
}

func (r *runner) enable(name string, on bool) error {
	plane, err := strconv.Atoi(strings.TrimPrefix(name, "GL_CLIP_PLANE"))
	switch {
	case err == nil && plane >= 0 && plane < clipPlanes:
		r.clipping[plane] = on
	case name == "GL_VERTEX_PROGRAM_TWO_SIDE":
		r.twoSided = on
	case name == "GL_PROGRAM_POINT_SIZE":
		r.programPointSize = on
	case name == "GL_DEPTH_TEST":
		r.depthTest = on
	default:
		return errors.New("unknown state")
	}
	return nil
}
