package model

import (
	"github.com/glint/glint/internal/file/model/assimp"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/system/fault"
)

// NeedsAssimp reports whether a name is that of a model in a format that is read through assimp.
func NeedsAssimp(name string) bool { return assimp.Reads(extension(name)) }

// readConverted reads a file through assimp, if that may and can run.
func readConverted(src *source.Source, name string, head []byte) (*Model, error) {
	// The content goes before the name, but IFC is written as STEP is.
	f := foreignByContent(head)
	if f == nil || !NeedsAssimp(f.extensions[0]) {
		f = foreignByName(name)
	}
	if f == nil {
		f = &foreignFormat{what: "a " + extension(name) + " file", extensions: []string{extension(name)}}
	}
	var obstacle string
	switch {
	case !src.Assimp:
		obstacle = "that does not run on a packed file, under --root, or in a Go program without load.Options.Assimp"
	case assimp.Path() == "":
		obstacle = "that is not in the PATH: " + assimp.Install
	}
	if obstacle != "" {
		return nil, fault.Unsupported("%s: this is %s, and %s", source.Clean(name), f.remedy(name), obstacle)
	}
	a, err := assimp.Read(src, name, f.extensions[0])
	if err != nil {
		return nil, err
	}
	return newModel(Assimp, name, a), nil
}
