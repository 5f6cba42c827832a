package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/glint/glint/cmd/glint/internal/batch"
	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/cmd/glint/internal/summary"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/sceneflags"
)

func infoCommand(out *console.Console) *cobra.Command {
	var (
		scene sceneflags.Overrides
		json  bool
	)
	cmd := &cobra.Command{
		Use:   "info [INPUT...]",
		Short: "List what a model or scene holds",
		Long: `List each input's triangles, area and bounds, its meshes, materials, textures, cameras, animations
and variants, and every warning. Places are in the file's own coordinates, whatever its up axis. For a
fragment shader, list its passes and what each one reads. For any shader, name its host and
the values that are guessed.`,
		Example: `  glint info model.glb
  glint info model.glb --animation Walk --time 0.5
  glint info models --json`,
		ValidArgsFunction: completeInputs,
		RunE: func(cmd *cobra.Command, args []string) error {
			inputs, warnings, err := batch.Inputs(cmd.Context(), orDemo(args))
			if err != nil {
				return err
			}
			loader, err := scene.Loader(cmd.Context())
			if err != nil {
				return err
			}
			out.Warn(warnings...)
			var failed error
			for i, in := range inputs {
				loaded, err := loadShown(cmd.Context(), out, loader, in.Path)
				switch {
				case cmd.Context().Err() != nil:
					return cmd.Context().Err()
				case err != nil && in.Optional:
					out.Warn(batch.PassedOver(err))
					continue
				case err != nil:
					out.Error(err)
					failed = trouble
					continue
				case json:
					err = out.JSON(summary.New(in.Path, loaded))
				default:
					if i > 0 {
						out.Line("")
					}
					err = summary.New(in.Path, loaded).WriteText(out)
				}
				if err != nil {
					return err
				}
				if out.Strict {
					out.Warn(loaded.Warnings...)
				}
			}
			return failed
		},
	}
	addFlags(cmd, option.Switch("json", "write a line of JSON for each input").Into(&json), rootFlag(&scene), threadsFlag(new(int)))
	// The axis changes only the line that names it, but a script may give render and info the same flags.
	// The shaders' flags change which files are read.
	for _, f := range sceneFlags(&scene) {
		if slices.Contains([]string{"up", "animation", "time", "variant", "vert", "frag", "uniform", "sampler", "include", "define", "host"}, f.Name) {
			f.Group = ""
			addFlags(cmd, f)
		}
	}
	return cmd
}
