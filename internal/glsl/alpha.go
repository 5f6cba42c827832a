package glsl

import (
	"slices"

	"github.com/glint/glint/internal/glsl/host"
	"github.com/glint/glint/internal/glsl/tree"
)

// dropsAlpha reports whether the alpha that a user's fragment stage writes is to be taken for 1, and adds the notes on
// its colour.
func (s *Stage) dropsAlpha(u *userUnit) bool {
	p, name := s.program, displayName(s.program.Frag)
	varies := func() bool { return s.Output != nil && s.Output.Type.Size == 4 && newFlow(s).mayNotBe1(s.Output, 3) }
	if p.Canvas || p.InPass { // a pass keeps its alpha
		if p.Shown && varies() {
			p.Notes = append(p.Notes, name+" writes an alpha, which a canvas ignores: the picture is opaque")
		}
		return false
	}
	if p.Profile.Respells && p.Coded {
		p.Notes = append(p.Notes, name+" gets sRGB coding, which its host does not apply: if it looks washed out, add --gamma none")
	}
	isEntry := func(f *tree.Func) bool { return f.Name == p.Profile.Entry }
	rule := p.Profile.Alpha
	switch {
	case !slices.Contains(u.Vars, s.Output) && slices.ContainsFunc(u.usage.Funcs, isEntry):
		if varies() {
			p.Notes = append(p.Notes, name+" writes an alpha, which its host ignores: the surface is opaque")
		}
		return true
	case p.AsksBlend || rule == host.Blends || s.Output == nil:
		return false
	case rule == host.Refused:
		return true
	case rule == host.Ignored || newFlow(s).scaled(variable(s.Output)):
		if varies() {
			p.Notes = append(p.Notes, name+" is opaque, as it is in its host with blending off: if it is transparent there, add -D TRANSPARENT")
		}
		return true
	case rule == host.WarnsOfBlending && p.Kind == Surface && varies():
		p.Warnings = append(p.Warnings, name+
			": the alpha that this shader writes blends here, where OpenGL starts with blending off: if the model is see-through, add -D OPAQUE")
	}
	return false
}
