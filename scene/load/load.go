// Package load turns files into scenes: OBJ, STL, PLY, glTF, Draco, 3MF, OFF, PCD and XYZ models, also in gzip
// and ZIP files, fragment shaders, scene files in YAML or JSON, and the built-in scenes, which are named builtin:NAME.
//
// Formats are told by content where the extension does not say. Nothing is fetched from the network. A
// texture or material file that is missing gives a warning, and so does damage that costs only a part of a
// model; any other fault is an error of one line that names the file.
package load

import (
	"context"
	"errors"
	"io/fs"

	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Options says how to load. The zero value of every field is its default.
type Options struct {
	// Root, if set, is a folder that no read leaves, not even through a symbolic link. Set it for files from
	// strangers. FS takes none, as its reads stay in its file system.
	Root string
	// Progress, if set, is told how many bytes have been read of the files opened so far. Calls do not overlap.
	Progress func(done, total int64)
	// Variant chooses among a glTF model's sets of materials, by name or by number from 0.
	Variant string
}

// Result is a loaded file.
type Result struct {
	Scene *scene.Scene
	// Options and Dither are how the file asks to be drawn.
	Options render.Options
	Dither  dither.Options
	// Cameras lists the cameras that the models hold. Any of them can become Scene.Camera.
	Cameras []scene.Camera
	// Warnings lists what was missing or left out.
	Warnings []string
	// Files lists the files that were read or looked for: those to watch for changes.
	Files []string
	// Clips lists the animations of the models, for Pose, and Variants the names that Options.Variant takes.
	Clips    []Clip
	Variants []string

	animation *scenefile.Animation
	player    *scenefile.Player
}

// File loads a model, a scene file or builtin:NAME. A fragment shader becomes the scene's Canvas, with the images
// and the passes that it names.
func File(ctx context.Context, path string, o Options) (*Result, error) {
	return onDisk(ctx, o, func(src *source.Source) (*Result, error) { return read(src, path, o) })
}

// FS is File for a file in fsys, such as an archive or an embedded folder. The files that it names are read
// from fsys too.
func FS(ctx context.Context, fsys fs.FS, name string, o Options) (*Result, error) {
	if o.Root != "" {
		return nil, errors.New("load.FS takes no Root: narrow the file system with fs.Sub")
	}
	src := source.FS(ctx, fsys)
	src.Progress = o.Progress
	return read(src, name, o)
}

// Image loads a PNG, JPEG, GIF, BMP, TIFF, WebP, TGA, DDS, OpenEXR, PFM or Radiance HDR file, or builtin:NAME.
func Image(ctx context.Context, path string, o Options) (*scene.Image, error) {
	return onDisk(ctx, o, func(src *source.Source) (*scene.Image, error) {
		return scenefile.ReadImage(src, path, scenefile.ForMap)
	})
}

// Shader loads a vertex stage, a fragment stage or both, with the files that they include. An empty path
// keeps the built-in stage, and builtin:NAME gives a stage together with its twin in Go.
func Shader(ctx context.Context, vertPath, fragPath string, o Options) (*scene.Shader, error) {
	return onDisk(ctx, o, func(src *source.Source) (*scene.Shader, error) {
		return scenefile.ReadShader(src, vertPath, fragPath)
	})
}

func onDisk[T any](ctx context.Context, o Options, use func(*source.Source) (*T, error)) (*T, error) {
	src, err := source.OS(ctx, o.Root)
	if err != nil {
		return nil, err
	}
	defer func() { _ = src.Close() }() // nothing was written
	src.Progress = o.Progress
	return use(src)
}

func read(src *source.Source, name string, o Options) (*Result, error) {
	doc, err := scenefile.Open(src, name)
	if err != nil {
		return nil, err
	}
	doc.Choose("", o.Variant)
	built, err := scenefile.Build(src, doc)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Scene: built.Scene, Options: built.Settings.Options, Dither: built.Settings.Dither,
		Cameras: built.Cameras, Warnings: src.Warnings(), Files: src.Files(),
		Variants: built.Variants, animation: built.Animation,
	}
	for _, clip := range built.Animation.Clips {
		r.Clips = append(r.Clips, Clip(clip))
	}
	return r, nil
}
