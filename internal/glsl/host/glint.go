package host

import (
	"regexp"

	"github.com/glint/glint/scene"
)

// glint itself has the shaders that include its library or declare its matrices, and as unmarked those with no host's signs.
var (
	glint    = host{name: scene.HostGlint, wrote: func(s *signs) bool { return s.native[vertex] || s.native[fragment] }, rule: ruleGlint}
	unmarked = host{name: scene.HostGlint, wrote: func(*signs) bool { return true }, rule: ruleGlint}
)

var glintMatrix = regexp.MustCompile(`^u(Clip|View|World|Normal)From(View|World|Object)$`)

func ruleGlint(p *Profile, s *signs) {
	p.Respells, p.Guesses, p.Alpha = p.Respells && s.Canvas, false, Blends
}
