// Package examples holds scenes that program the whole frame with passes: shadow maps, bloom, deferred shading and more.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed */*.yaml */*.vert */*.frag
var files embed.FS

// FS returns a folder for each example, which holds its scene.yaml and its shaders.
func FS() fs.FS { return files }
