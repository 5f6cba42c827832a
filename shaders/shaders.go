// Package shaders holds glint's GLSL 330 core source: stages in .vert, .geom and .frag files, and the library
// that they and users' shaders include in .glsl files. Each function that holds an equation has a twin of the
// same name in cpuref.
//
// The files are not complete on their own. The gpu back end resolves #include, and defines the upper-case
// feature switches for each material, so that the compiler drops whatever a scene does not use.
package shaders

import (
	"embed"
	"io/fs"
)

//go:embed *.vert *.geom *.frag *.glsl
var files embed.FS

// FS returns the source files.
func FS() fs.FS { return files }
