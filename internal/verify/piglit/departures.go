package piglit

import (
	"slices"
	"strings"
)

// departures lists where glslangValidator contradicts the GLSL 3.30 specification. Each is known by a part of the
// message of whichever compiler rejects the source.
var departures = []struct{ message, rule string }{
	// glslangValidator rejects what is valid.
	{"array size must be a constant integer expression", "a built-in function of constants is a constant expression"},
	{"array size must be a positive integer", "== and != on constant vectors and matrices give one constant bool"},
	{"name too long", "an identifier may have any length"},
	{"__VERSION__ not defined", "__VERSION__ is a macro"},
	// It accepts what is invalid.
	{"an input that holds integers must be flat", "a fragment shader's integer inputs are flat, in blocks too"},
	{"an out parameter cannot be const, or a sampler", "a sampler is no l-value, in a struct either"},
	{"a function cannot return a", "a sampler is only a uniform or a parameter, in a struct too"},
	{"names that start with gl_ are reserved", "names that start with gl_ are reserved"},
	{"a void has no value to use", "unary + takes a number, a vector or a matrix"},
	{"+ does not apply to a", "unary + takes a number, a vector or a matrix"},
	{"an array's length must be a constant integer", "an array's length is a scalar"},
	{"must come before highp", "a precision is the last qualifier"},
	{"has no precision", "a bool has no precision"},
	{"a member of this block can only be", "attribute and varying are not allowed in a block"},
	{"layout cannot be used on a parameter", "layouts are declared only at global scope"},
	{"and cannot be shorter", "an array cannot be given a length that an index has already passed"},
	{"must be a constant expression", "the index of an array of uniform blocks is constant"},
}

// departure returns the rule that glslangValidator breaks on a test, or "". piglit must be on glint's side. That
// alone would not do, since piglit speaks of the file's own version.
func (t *compileTest) departure() string {
	if t.crashed || t.noVerdict || t.glint.accepts() != t.valid || t.glslang.accepts() == t.valid {
		return ""
	}
	for _, d := range departures {
		if strings.Contains(string(t.glint+t.glslang), d.message) {
			return d.rule
		}
	}
	return ""
}

// forgiven lists, by glslangValidator's message, what glint takes at 330 on purpose: Mesa does, so shaders that
// glint has always drawn may have it. The printer hands neither to a driver.
var forgiven = []string{"'line continuation' : not supported", "'built-in block redeclaration' : not supported"}

func (t *compileTest) forgiven() bool {
	return t.glint.accepts() && !t.crashed && slices.ContainsFunc(forgiven, func(m string) bool { return strings.Contains(string(t.glslang), m) })
}
