package glsl

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/glint/glint/scene"
)

// Stage is a programmable stage of the pipeline, named by its file extension.
type Stage string

// The stages.
const (
	Vertex   Stage = "vert"
	Geometry Stage = "geom"
	Fragment Stage = "frag"
)

// files names the vertex and fragment shader of each kind.
var files = [...][2]string{
	Surface:    {"surface.vert", "surface.frag"},
	Depth:      {"surface.vert", "depth.frag"},
	Mask:       {"surface.vert", "mask.frag"},
	Data:       {"surface.vert", "data.frag"},
	Background: {"screen.vert", "background.frag"},
	Volume:     {"volume.vert", "volume.frag"},
	Lit:        {"screen.vert", "volume.frag"},
	Layer:      {"screen.vert", "layer.frag"},
	Resolve:    {"screen.vert", "resolve.frag"},
	Dither:     {"screen.vert", "dither.frag"},
}

// Name returns what to call the program in an error.
func (v *Variant) Name() string {
	var user []string
	for _, stage := range [...]*scene.GLSL{v.Vert, v.Frag} {
		if stage != nil {
			user = append(user, displayName(stage))
		}
	}
	return cmp.Or(strings.Join(user, " and "), files[v.Kind][1])
}

// Units returns the shader objects that link into the variant's program.
func (v *Variant) Units() ([]*Unit, error) {
	var geometry, vertWrapper, fragWrapper string
	if v.Kind <= Data {
		vertWrapper = "wrapper.vert"
	}
	if v.Peel {
		fragWrapper = "wrapper.frag"
	}
	if v.Stroke {
		geometry = "stroke.geom"
	} else if v.corners() {
		geometry = "corners.geom"
	}

	defines := v.defines()
	out, in := defines+"#define VARYING out\n", defines+"#define VARYING in\n"
	vertDefines := out
	if geometry != "" {
		for _, name := range [...]string{"Position", "Normal", "ObjectPosition", "UV", "UV2", "AffineUVs", "Color", "Tangent"} {
			vertDefines += "#define v" + name + " g" + name + "\n"
		}
	}
	units := v.stage(Vertex, vertDefines, files[v.Kind][0], v.Vert, vertWrapper)
	if geometry != "" {
		units = append(units, v.stage(Geometry, out, geometry, nil, "")...)
	}
	units = append(units, v.stage(Fragment, in, files[v.Kind][1], v.Frag, fragWrapper)...)
	for _, u := range units {
		if u.err != nil {
			return nil, u.err
		}
	}
	return units, checkInputs(units)
}

// input finds a plain declaration of one input.
var input = regexp.MustCompile(`^\s*(?:(?:flat|smooth|noperspective|centroid)\s+)*in\s+\w+\s+(\w+)\s*;`)

// checkInputs refuses a user's fragment shader that reads an input which no stage before it names. OpenGL says
// that this must not link, but Mesa feeds it zeros.
func checkInputs(units []*Unit) error {
	var before string
	for _, u := range units {
		text := u.body.String()
		if u.Stage != Fragment {
			before += text
			continue
		}
		if u.user == nil {
			continue
		}
		for i, line := range strings.Split(text, "\n") {
			m := input.FindStringSubmatch(line)
			if m == nil || u.conditional(i) {
				continue
			}
			if name := regexp.MustCompile(`\b` + m[1] + `\b`); !name.MatchString(before) && len(name.FindAllString(text, 2)) > 1 {
				return fmt.Errorf("%s:%d: no vertex stage writes %s; the built-in one writes vPosition, vNormal, vObjectPosition, vUV, vUV2 and vColor",
					u.origins[i].file, u.origins[i].line, m[1])
			}
		}
	}
	return nil
}

// stage returns the units of one stage: the user's file or else the built-in one, inside a wrapper if one is
// named.
func (v *Variant) stage(stage Stage, defines, builtin string, user *scene.GLSL, wrapper string) []*Unit {
	u := v.newUnit(stage, defines)
	if wrapper != "" {
		u.generate("#define main stageMain\n")
	}
	if user != nil {
		u.addUser(user)
	} else {
		u.addBuiltin(builtin)
	}
	if wrapper == "" {
		return []*Unit{u}
	}
	if user == nil {
		u.generate("#undef main\n")
		u.addBuiltin(wrapper)
		return []*Unit{u}
	}
	// A user may declare glint's inputs by hand or include them, and may name functions freely. So the wrapper
	// is a shader object of its own: the linker merges declarations that appear in both, and the wrapper's
	// functions and constants get private names.
	w := v.newUnit(stage, defines)
	w.addBuiltin(wrapper)
	for _, match := range definition.FindAllStringSubmatch(w.body.String(), -1) {
		if function, constant := match[1], match[2]; constant != "" {
			w.private = append(w.private, constant+`\b`)
		} else if function != "main" {
			w.private = append(w.private, function+`\(`) // not a field of the same name
		}
	}
	return []*Unit{u, w}
}

// definition finds the functions and constants of the built-in library.
var definition = regexp.MustCompile(`(?m)^(?:\w+ (\w+)\(.*\) \{$|const \w+ (\w+) =)`)
