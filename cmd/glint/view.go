package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/gpu/viewer"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/render"
)

func viewCommand(out *console.Console) *cobra.Command {
	var scene sceneflags.Overrides
	var show render.Show
	o := viewer.Options{Log: out.Note}
	cmd := &cobra.Command{
		Use:   "view [INPUT]",
		Short: "Show a model, scene or shader in a window",
		Long: `Show a model, a scene file, a fragment shader or builtin:NAME in a window, and reload it when its files
are saved. Drag to orbit, right-drag to pan, and use the wheel to zoom. h lists the keys, and q quits.`,
		Example: `  glint view model.glb
  glint view toy.frag -I lib -D STEPS=64
  glint view model.glb --frag mine.frag --uniform tint=1,0,0`,
		Args:              cobra.MatchAll(func(_ *cobra.Command, args []string) error { return checkImagesAfterShader(args) }, takes(0, 1, "one input")),
		ValidArgsFunction: completeInputs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := scene.Check(); err != nil {
				return err
			}
			o.Input = orDemo(args)[0]
			return scenefile.RunViewer(cmd.Context(), o, func(ctx context.Context, input string) (*source.Source, *scenefile.Document, error) {
				src, doc, err := scene.Open(ctx, input)
				if err == nil {
					doc.Render.Show = show
				}
				return src, doc, err
			})
		},
	}
	addFlags(cmd, threadsFlag(&o.Threads), showFlag(&show),
		option.Switch("opengl", "draw with OpenGL even where there is no GPU and the CPU back end is faster").Into(&o.AlwaysOpenGL))
	addFlags(cmd, sceneFlags(&scene, "aperture", "focus", "ray-depth", "ray-attenuation", "sampling")...)
	return cmd
}
