package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/glint/glint/cmd/glint/internal/backend"
	"github.com/glint/glint/cmd/glint/internal/batch"
	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/cmd/glint/internal/passfile"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/render"
)

var errPictureOnTerminal = errors.New("-o - would write a picture to the terminal: redirect it, or name a file")

type renderer struct {
	out     *console.Console
	scene   sceneflags.Overrides
	spec    batch.Spec
	kind    backend.Kind
	options backend.Options
	json    bool
	show    render.Show
}

func renderCommand(out *console.Console) *cobra.Command {
	r := &renderer{out: out, spec: batch.Spec{FPS: defaultFPS}}
	cmd := &cobra.Command{
		Use:   "render [INPUT...] -o OUT",
		Short: "Draw models, scenes or shaders to pictures",
		Long: `Draw each input: a model, a scene file, builtin:NAME, a folder of models and scene files, or a fragment
shader, which fills the picture as on Shadertoy. With no input, draw the demo scene. A flag wins over
the scene file.

OUT ends in .png, .jpg or .gif, for numbers in .npy or .pfm, or with ffmpeg in .mp4 or .webm. It may
hold {name}, {ext} and {parent} of the input, {pass} and {frame}; missing folders are then made.`,
		Example: `  glint render model.glb -o model.png
  glint render part.stl --view top --color orange --background transparent -o top.png
  glint render builtin:demo --backend ray -o traced.png
  glint render model.glb --pass color,depth,id -o 'passes/{pass}.npy'
  glint render models -o 'thumbs/{name}.png' --size 256x256 --skip-existing
  glint render model.glb --turntable 60 --size 480x480 -o spin.gif
  glint render model.glb --animation Walk --frames 50 --size 480x480 -o walk.gif
  glint render toy.frag --frames 50 --size 480x270 -o toy.gif
  glint render model.glb --reference model.png`,
		ValidArgsFunction: completeInputs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := needs(cmd, "reference", "threshold", "budget", "min-ssim", "min-psnr"); err != nil {
				return err
			}
			if cmd.Flags().Changed("fps") && r.spec.Turntable == 0 && r.spec.Frames == 0 {
				return errors.New("--fps needs --turntable or --frames")
			}
			r.spec.Strict = out.Strict
			return r.run(cmd.Context(), orDemo(args))
		},
	}
	s := &r.spec
	addFlags(cmd,
		outputOption[batch.Template]("file to write, or - for standard output; give one, or one for each pass").
			WithPlaceholder("OUT").IntoList(&s.Outputs),
		option.Choice[passfile.Format]("format", "file format, whatever the extension").IntoPointer(&s.Format),
		option.Text("pass", "NAME", "pictures to make: color, depth, normal, id, or an output of one of the scene's passes", batch.ParsePass).
			Offering(render.PassColor.Names()...).WithDefault("color").IntoList(&s.Passes).CommaSeparated(),
		option.Number[float64]("depth-scale", "write depth times this as a 16-bit PNG; 1000 turns metres into millimetres", option.Between(1e-9, 1e9)).
			Into(&s.DepthScale),
		showFlag(&r.show),
		backendOption("what draws").WithDefault(autoBackend).Into(&r.kind),
		deviceFlag(&r.options), threadsFlag(&r.options.Threads),
		option.Switch("json", "write a line of JSON about each input").Into(&r.json),
	)
	addFlags(cmd, sceneFlags(&r.scene)...)
	addFlags(cmd, option.InGroup("Batches and animations",
		option.Switch("skip-existing", "leave out what an earlier run has finished").Into(&s.SkipExisting),
		option.Text("shard", "I/N", "do only part I of N of the inputs, counted from 1", option.Unmarshal[batch.Shard]).Into(&s.Shard),
		option.Integer("turntable", "go once around the scene in N frames: numbered files, or one .gif, .mp4 or .webm", 1, maxFrames).Into(&s.Turntable),
		option.Integer("frames", "draw N frames from --time on: numbered files, or one .gif, .mp4 or .webm", 1, maxFrames).Into(&s.Frames),
		fpsOption("frames a second of --frames, of a video, and of an animated GIF, which takes up to 50").Into(&s.FPS),
	)...)
	addFlags(cmd, option.InGroup("Checking against a reference", append([]option.Flag{
		option.Path[batch.Template]("reference", "IMAGE", "exit with 1 unless the picture matches this one; -o is then optional").Into(&s.Reference),
		option.Path[batch.Template]("heatmap", "FILE", "draw where they differ").Into(&s.HeatMap),
	}, toleranceFlags(&s.Limits)...)...)...)
	return cmd
}

func (r *renderer) run(ctx context.Context, args []string) error {
	if err := cmp.Or(r.options.Check(r.kind), checkShow(r.show, r.spec.Passes)); err != nil {
		return err
	}
	r.options.Note = r.out.Note
	tools := batch.Tools{Renderer: backend.Start(r.kind, r.options), Stdout: r.out}
	plan, err := r.plan(ctx, args)
	if err != nil {
		return err
	}
	loader, err := r.scene.Loader(ctx)
	if err != nil {
		return err
	}

	r.out.Warn(plan.Warnings...)

	// A batch counts files. One input shows its loading, then its drawing.
	var files, drawing *console.Progress
	defer func() { files.Stop(); drawing.Stop() }()
	if len(plan.Inputs) > 1 {
		files = r.out.Progress("rendering", console.Items, workDelay)
		files.Count(0, len(plan.Inputs))
	}
	tools.Load = func(ctx context.Context, input string) (*sceneflags.Loaded, error) {
		if len(plan.Inputs) > 1 {
			return loader.Load(ctx, input, nil)
		}
		defer func() { drawing = r.out.Progress("drawing", console.Percent, workDelay) }()
		return loadShown(ctx, r.out, loader, input)
	}
	tools.Load = showing(r.show, tools.Load)
	tools.Drawing = func(done, total int) { drawing.Count(done, total) }
	worst, finished, unread, noted := done, 0, 0, map[string]bool{}
	tools.Report = func(result batch.Result) {
		drawing.Stop()
		for _, note := range result.Notes {
			if !noted[note] && result.Status != batch.Failed && !r.out.Quiet {
				noted[note] = true
				r.out.Note("note: " + note)
			}
		}
		finished++
		if result.Unread {
			unread++
		}
		files.Count(finished, len(plan.Inputs))
		worst = max(worst, r.report(result, plan.UsesStdout()))
	}
	err = plan.Run(ctx, tools)
	if err == nil && unread > 0 && len(plan.Inputs) > 1 {
		r.out.Note(fmt.Sprintf("%s of %d could not be read", batch.ModelFiles(unread), len(plan.Inputs)))
	}
	if err != nil || worst == done {
		return err
	}
	return worst
}

func (r *renderer) plan(ctx context.Context, args []string) (*batch.Plan, error) {
	if err := checkImagesAfterShader(args); err != nil {
		return nil, err
	}
	inputs, warnings, err := batch.Inputs(ctx, args)
	if err != nil {
		return nil, err
	}
	plan, err := batch.NewPlan(inputs, r.spec)
	if err == nil {
		plan.Warnings = append(warnings, plan.Warnings...)
	}
	switch {
	case err != nil || !plan.UsesStdout():
	case r.json:
		err = errors.New("--json and -o - would share the standard output: write the picture to a file")
	case console.IsTerminal(r.out.Stdout):
		err = errPictureOnTerminal
	}
	return plan, err
}

func (r *renderer) report(result batch.Result, stdoutTaken bool) status {
	r.out.Warn(result.Warnings...)
	for _, c := range result.Checks {
		switch line := verdictLine(result.Input, c.Reference, c.Verdict); {
		case r.json || c.Passed && r.out.Quiet:
		case stdoutTaken:
			r.out.Note(line)
		default:
			r.out.Line("%s", line)
		}
	}
	if r.json {
		if err := r.out.JSON(result); err != nil {
			r.out.Error(err)
			return trouble
		}
	}
	switch result.Status {
	case batch.Failed:
		r.out.Error(errors.New(result.Error))
		return trouble
	case batch.Differs:
		return differ
	}
	return done
}
