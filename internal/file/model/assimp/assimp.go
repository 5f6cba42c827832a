// Package assimp reads the model formats that glint has no reader for. It has the assimp program convert a file
// to glTF, and mends what that conversion gets wrong.
package assimp

import (
	"fmt"
	"io/fs"
	"testing/fstest"

	"github.com/glint/glint/internal/file/model/asset"
	"github.com/glint/glint/internal/file/model/gltf"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/scene"
)

// turned holds the formats by extension, and says whether assimp turns and scales the root node of each to suit
// glTF. In the others that node is the file's own. Extensions such as .xml and .raw, which are seldom a model's,
// are left out, and so are the formats that glint reads.
var turned = map[string]bool{
	".fbx": true, ".dae": true, ".zae": true, ".3ds": true, ".ase": true, ".dxf": true, ".ifc": true, ".ifczip": true,
	".iqm": true, ".md2": true, ".md3": true, ".md5mesh": true, ".mdc": true, ".mdl": true, ".pk3": true,

	".3d": false, ".ac": false, ".ac3d": false, ".amf": false, ".assbin": false, ".b3d": false, ".bvh": false, ".cob": false,
	".csm": false, ".hmp": false, ".irr": false, ".irrmesh": false, ".lwo": false, ".lws": false, ".lxo": false,
	".mesh": false, ".ms3d": false, ".ndo": false, ".nff": false, ".ogex": false, ".pmx": false, ".q3o": false,
	".q3s": false, ".sib": false, ".smd": false, ".ter": false, ".x": false, ".x3d": false, ".xgl": false, ".zgl": false,
}

// Reads reports whether an extension, with its dot, is that of one of the formats.
func Reads(extension string) bool {
	_, known := turned[extension]
	return known
}

// Read reads a file on disk, which is in the format that has the extension. Errors and warnings name the file.
func Read(src *source.Source, name, extension string) (*asset.Asset, error) {
	data, up, err := convert(src, name, extension)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Clean(name), err)
	}
	// The result stands in the file's place, so textures are looked for beside that.
	result := fstest.MapFS{"glb": {Data: data}}
	a, err := gltf.Read(src.Replacing(name, func() (fs.File, error) { return result.Open("glb") }), name)
	if err != nil {
		return nil, err
	}
	a.Up = up
	finishMaterials(src, name, a.Objects)
	return a, nil
}

// convert returns a file as binary glTF, and its up axis.
func convert(src *source.Source, name, extension string) (_ []byte, up scene.Axis, _ error) {
	head, size, err := src.HeadAndSize(name, fbxHeadSize)
	if err != nil {
		return nil, 0, err
	}
	j := job{src.Context(), name, size}
	// assimp writes no mapping or texture transform to glTF, so those must go into the coordinates.
	data, err := j.export("glb2", "--gen-uvcoords", "--transform-uv-coords")
	if err != nil {
		return nil, 0, err
	}
	d, err := parse(data)
	if err != nil {
		return nil, 0, err
	}
	if err := d.partSkins(j); err != nil {
		return nil, 0, err
	}
	if turned[extension] {
		up = d.unturn()
	}
	if extension == ".fbx" {
		up = fbxUp(head, up)
	}
	d.mendMaterials(extension == ".fbx")
	data, err = d.pack()
	return data, up, err
}
