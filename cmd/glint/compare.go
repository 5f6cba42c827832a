package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glint/glint/cmd/glint/internal/backend"
	"github.com/glint/glint/cmd/glint/internal/batch"
	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/cmd/glint/internal/crosscheck"
	"github.com/glint/glint/internal/file/atomicfile"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/verify/compare"
	"github.com/glint/glint/internal/verify/report"
	"github.com/glint/glint/internal/verify/suite"
	"github.com/glint/glint/render"
)

const maxRandom = 1_000_000

type comparer struct {
	out     *console.Console
	scene   sceneflags.Overrides
	kinds   []backend.Kind
	options backend.Options
	check   crosscheck.Options
	// typed holds the flags that glint trace needs to draw the same frame.
	typed commandLine

	suite    bool
	patterns []string
	random   int
	seed     *uint64

	html, junit string
	json        bool
}

func compareCommand(out *console.Console) *cobra.Command {
	c := &comparer{out: out, kinds: []backend.Kind{backend.GPU, backend.CPU}, check: crosscheck.Options{FPS: defaultFPS}}
	cmd := &cobra.Command{
		Use:   "compare [INPUT...]",
		Short: "Draw with two back ends and measure where they differ",
		Long: `Draw each input with OpenGL and in pure Go, and exit with 1 unless the pictures agree.
A pixel differs if a channel is more than 2 levels of 255 off. Pictures agree if at most 0.1% of
the pixels that either one covers differ; 0.5% on softpipe.`,
		Example: `  glint compare model.glb -o side-by-side.png
  glint compare model.glb --shading gouraud --json
  glint compare toy.frag --frames 100
  glint compare --suite --report report.html
  glint compare --case 'shadow*'
  glint compare --random 20 --seed 7
  glint compare model.glb --backend cpu,ray --shading unlit`,
		ValidArgsFunction: completeInputs,
		RunE: func(cmd *cobra.Command, args []string) error {
			c.suite = c.suite || len(c.patterns) > 0
			if err := cmp.Or(needs(cmd, "random", "save"), needs(cmd, "frames", "fps"), c.checkFlags(cmd)); err != nil {
				return err
			}
			return c.run(cmd.Context(), args)
		},
	}
	var names []string
	for _, builtin := range suite.Cases() {
		names = append(names, builtin.Name)
	}
	anyText := func(text string) (string, error) { return text, nil }
	addFlags(cmd,
		option.Switch("suite", "run every built-in case").Into(&c.suite),
		option.Text("case", "PATTERN", "run the built-in cases that match, as in 'shadow*'; glint list cases names them", anyText).
			Offering(names...).IntoList(&c.patterns).CommaSeparated(),
		option.Integer("random", "run N random scenes", 1, maxRandom).Into(&c.random),
		option.Uint64("seed", "seed of the random scenes, or else of distributed sampling").WithDefault("0").IntoPointer(&c.seed),
		option.Path[string]("save", "DIR", "folder for the scene files of random scenes that fail").WithDefault(".").Into(&c.check.SaveDir),
		option.Integer("frames", "draw N frames from --time on, and judge the last", 1, maxFrames).Into(&c.check.Frames),
		fpsOption("frames a second of --frames").Into(&c.check.FPS),
		// Auto could pick the other one of the two.
		backendOption("the two that draw, among {values}").Hiding(backend.Auto.String()).WithDefault("gpu,cpu").IntoList(&c.kinds).CommaSeparated(),
		budgetOption("share of the covered pixels that may differ in every case").IntoPointer(&c.check.Budget),
		outputOption[batch.Template]("draw both pictures and their heat map side by side; for several cases, put {name} in it").
			Into(&c.check.SideBySide),
		option.Path[string]("report", "FILE", "write one HTML page with every case, worst first").Into(&c.html),
		option.Path[string]("junit", "FILE", "write JUnit XML").Into(&c.junit),
		option.Switch("json", "write the figures as JSON").Into(&c.json),
		deviceFlag(&c.options), threadsFlag(&c.options.Threads),
	)
	addFlags(cmd, sceneFlags(&c.scene, "seed", string(settings.Dithering))...)
	c.typed.watch(cmd, traceCommand(out), "backend", "report", "json")
	return cmd
}

func (c *comparer) checkFlags(cmd *cobra.Command) (err error) {
	if len(c.kinds) != 2 || slices.Contains(c.kinds, backend.Auto) {
		return errors.New("--backend takes two of gpu, cpu and ray, as in gpu,ray")
	}
	cmd.Flags().Visit(func(f *pflag.Flag) {
		group := f.Annotations[groupKey]
		changesScene := f.Name == "frames" || len(group) > 0 && group[0] != string(settings.Drawing)
		if (c.suite || c.random > 0) && changesScene {
			err = fmt.Errorf("--%s does not go with --suite, --case or --random, whose scenes are fixed", f.Name)
		}
	})
	return cmp.Or(err, c.options.Check(c.kinds...))
}

func (c *comparer) cases(ctx context.Context, args []string) ([]crosscheck.Case, error) {
	if c.seed != nil && c.random == 0 {
		key, _ := settings.Find("seed")
		if err := c.scene.Set(key, strconv.FormatUint(*c.seed, 10)); err != nil {
			return nil, err
		}
	}
	if !c.suite && c.random == 0 {
		args = orDemo(args)
	}
	inputs, warnings, err := batch.Inputs(ctx, args)
	if err != nil {
		return nil, err
	}
	loader, err := c.scene.Loader(ctx)
	if err != nil {
		return nil, err
	}
	c.out.Warn(warnings...)
	inputs = c.withoutYielding(ctx, loader, inputs)
	var builtin []crosscheck.Case
	if c.suite {
		builtin, err = crosscheck.Suite(c.patterns, &c.scene)
	}
	random := crosscheck.Random(*cmp.Or(c.seed, new(uint64)), c.random, &c.scene)
	return slices.Concat(crosscheck.Files(inputs, loader), builtin, random), err
}

// withoutYielding drops the inputs that yield their name to another, and the optional ones that cannot be read.
func (c *comparer) withoutYielding(ctx context.Context, loader *sceneflags.Loader, inputs []batch.Input) []batch.Input {
	taken := map[string]bool{}
	for _, in := range inputs {
		taken[in.Name] = taken[in.Name] || !in.Yields
	}
	return slices.DeleteFunc(inputs, func(in batch.Input) bool {
		var err error
		if in.Yields && taken[in.Name] {
			err = fmt.Errorf("%s: another input has the name %s", in.Path, in.Name)
		} else if in.Optional {
			_, err = loader.Load(ctx, in.Path, nil)
		}
		if err != nil {
			c.out.Warn(batch.PassedOver(err))
			return true
		}
		taken[in.Name] = true
		return false
	})
}

func (c *comparer) run(ctx context.Context, args []string) error {
	startA, startB := backend.Start(c.kinds[0], c.options), backend.Start(c.kinds[1], c.options)
	cases, err := c.cases(ctx, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(c.check.Check(cases), c.checkReports(args)); err != nil {
		return err
	}
	a, errA := startA()
	b, errB := startB()
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	r := &report.Report{
		Title: fmt.Sprintf("glint compare: %v against %v", c.kinds[0], c.kinds[1]), Version: buildVersion(),
		A: report.Renderer{Name: a.Info().Backend, Driver: a.Info().Driver}, B: report.Renderer{Name: b.Info().Backend, Driver: b.Info().Driver},
	}
	if r.Habits, err = compare.HabitsOf(ctx, a, b); errors.Is(err, habit.ErrDrawsNothing) {
		c.out.Warn(err.Error())
	} else if err != nil {
		return err
	}
	worst, err := c.runCases(ctx, a, b, cases, r)
	if err != nil {
		return err
	}
	write := func(path string, content func(io.Writer) error) error {
		if path == "" {
			return nil
		}
		return atomicfile.Write(ctx, path, atomicfile.Options{}, content)
	}
	err = cmp.Or(write(c.html, r.WriteHTML), write(c.junit, r.WriteJUnit))
	if c.json {
		err = cmp.Or(err, c.out.JSONFrom(r.WriteJSON))
	}
	if err != nil || worst == done {
		return err
	}
	return worst
}

func (c *comparer) checkReports(inputs []string) error {
	var claims batch.Claims
	for i, path := range []string{c.html, c.junit, string(c.check.SideBySide)} {
		if path == "" {
			continue
		}
		err := cmp.Or(claims.Claim(path, []string{"--report", "--junit", "-o"}[i]), batch.Protect(path, inputs...))
		if err == nil && path != string(c.check.SideBySide) {
			err = atomicfile.Check(path, atomicfile.Options{})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *comparer) runCases(ctx context.Context, a, b render.Renderer, cases []crosscheck.Case, r *report.Report) (status, error) {
	c.check.KeepPictures = c.html != ""
	if !c.json && !c.out.Quiet {
		c.out.Line("%s: %s", r.A.Name, r.A.Driver)
		c.out.Line("%s: %s", r.B.Name, r.B.Driver)
		if r.Habits != nil && slices.Contains(c.kinds, backend.CPU) {
			c.out.Line("the driver's habits, which cpu follows: %v", r.Habits)
		}
	}
	width := 0
	for _, each := range cases {
		width = max(width, utf8.RuneCountInString(each.Path))
	}
	bar := c.out.Progress("comparing", console.Items, workDelay)
	defer bar.Stop()
	worst, agreed := done, 0
	for i, each := range cases {
		bar.Count(i, len(cases))
		result := c.check.Run(ctx, a, b, each)
		if err := ctx.Err(); err != nil {
			return trouble, err
		}
		r.Cases = append(r.Cases, result.Case)
		s := c.show(&result, width)
		if worst = max(worst, s); s == done {
			agreed++
		}
	}
	if !c.json && len(cases) > 1 && (worst != done || !c.out.Quiet) {
		c.out.Line("%d of %d cases agree", agreed, len(cases))
	}
	if worst == differ && slices.Contains(c.kinds, backend.Ray) && !c.out.Quiet {
		c.out.Note("only ray always draws shadows, mirrors and exact spheres; --shading unlit leaves the shadows out")
	}
	return worst, nil
}

// show prints a result, with its name padded to width.
func (c *comparer) show(r *crosscheck.Result, width int) (s status) {
	c.out.Warn(r.Warnings...)
	switch {
	case r.Error != "":
		c.out.Error(errors.New(r.Error))
		s = trouble
	case !r.Passed:
		s = differ
	}
	if !c.json && (s == differ || s == done && !c.out.Quiet) {
		c.out.Line("%-4s  %-*s  %s", [...]string{done: "ok", differ: "FAIL"}[s], width, r.Name, r.Figures)
	}
	if r.Parting != nil && !c.json {
		c.out.Line("      %v", r.Parting)
	}
	if s == differ && r.Lead != nil {
		c.showLead(r.Name, r.Lead, r.Parting)
	}
	if r.Saved != "" {
		c.out.Note(fmt.Sprintf("saved %s; its first line is the command that reproduces this", r.Saved))
	}
	return s
}
