package host

import (
	"regexp"

	"github.com/glint/glint/internal/glsl/types"

	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/scene"
)

// OpenGL tutorials, and programs for OpenGL 2. They set lights and materials from outside, and start with blending off.
var tutorial = host{name: scene.HostTutorial, wrote: (*signs).drawsModel, rule: func(p *Profile, s *signs) {
	p.OwnAttributes, p.Respells, p.Guesses, p.Alpha = true, true, !s.Canvas, max(p.Alpha, BlendsUnlessLit)
}}

var fixedFunction = regexp.MustCompile(`^(ftransform|gl_(Vertex|Normal|Color|TexCoord|MultiTexCoord\d|LightSource|(ModelView|Projection|Normal)\w*Matrix))$`)

// lookForOpenGL notes the signs of tutorials and of old versions in a stage.
func (s *signs) lookForOpenGL(source *pre.Output, isVertex bool) {
	version, code := source.Version, source.Tokens
	s.legacy = s.legacy || !version.Unstated && (version.ES || version.Number < 330)
	s.openGL2 = s.openGL2 || !version.Unstated && !version.ES && version.Number <= 120
	s.tutorial = s.tutorial || isVertex && len(uniformMatrices(source)) > 0
	uses := map[string]int{}
	for _, t := range code {
		uses[t.Text]++
	}
	for word := range uses {
		s.openGL2 = s.openGL2 || version.Unstated && fixedFunction.MatchString(word)
	}
	s.legacy = s.legacy || uses["gl_FragColor"]+uses["gl_FragData"] > 0
	if isVertex {
		return
	}
	s.tutorial = s.tutorial || uses["gl_Color"]+uses["gl_TexCoord"] > 0
	// A fragment stage by itself may read the varyings of a tutorial's vertex stage.
	varying, typ, depth := false, "", 0
	for _, t := range code {
		switch depth += nesting[t.Text]; {
		case depth > 0 || t.Text == ";":
			varying, typ = false, ""
		case t.Text == "in" || t.Text == "varying":
			varying = true
		case varying && typ == "" && types.Named(t.Text) != nil:
			typ = t.Text
		case typ != "" && uses[t.Text] > 1 && s.Vert == nil && s.StandsIn(typ, t.Text):
			s.tutorial = true
		}
	}
}
