package main

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/glint/glint/cmd/glint/internal/batch"
	"github.com/glint/glint/cmd/glint/internal/console"
	"github.com/glint/glint/imaging"
	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/internal/file/atomicfile"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/internal/verify/compare"
)

type differencer struct {
	out                 *console.Console
	limits              compare.Limits
	heatMap, sideBySide string
	json                bool
}

func diffCommand(out *console.Console) *cobra.Command {
	d := &differencer{out: out}
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Measure how two pictures differ",
		Long: `Compare two pictures of one size, pixel by pixel, alpha included. Exit with 1 if they differ.
By default every pixel counts: one that is off by more than the threshold is enough.`,
		Example: `  glint diff golden.png new.png
  glint diff golden.png new.png --threshold 0 --heatmap heat.png
  glint diff golden.png new.png --budget 0.5% --min-ssim 0.99 --json`,
		Args: takes(2, 2, "two pictures"),
		RunE: func(cmd *cobra.Command, args []string) error { return d.run(cmd.Context(), args[0], args[1]) },
	}
	addFlags(cmd, toleranceFlags(&d.limits)...)
	addFlags(cmd,
		outputOption[string]("draw both pictures and their heat map side by side").Into(&d.sideBySide),
		option.Path[string]("heatmap", "FILE", "draw the heat map alone, at the pictures' size").Into(&d.heatMap),
		option.Switch("json", "write the figures as JSON").Into(&d.json), threadsFlag(new(int)),
	)
	return cmd
}

func (d *differencer) run(ctx context.Context, nameA, nameB string) error {
	if err := checkPictures([]string{d.sideBySide, d.heatMap}, nameA, nameB); err != nil {
		return err
	}
	var (
		pictures [2]image.Image
		errs     [2]error
	)
	parallel.For(0, 2, func(_, i int) { pictures[i], errs[i] = imaging.Open([]string{nameA, nameB}[i]) })
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	a, b := pictures[0], pictures[1]
	verdict, err := d.limits.Judge(a, b)
	if err != nil {
		return fmt.Errorf("%s and %s: %w", nameA, nameB, err)
	}
	save := func(path string, draw func() (*image.NRGBA, error)) error {
		if path == "" {
			return nil
		}
		picture, err := draw()
		if err != nil {
			return err
		}
		return batch.SavePicture(ctx, path, atomicfile.Options{}, picture)
	}
	err = cmp.Or(
		save(d.heatMap, func() (*image.NRGBA, error) { return diff.HeatMap(a, b, d.limits.Threshold) }),
		save(d.sideBySide, func() (*image.NRGBA, error) {
			return diff.SideBySide(a, b, source.Name(filepath.ToSlash(nameA)), source.Name(filepath.ToSlash(nameB)), d.limits.Threshold)
		}),
	)
	switch {
	case err != nil:
	case d.json:
		err = d.out.JSON(verdict)
	case !verdict.Passed || !d.out.Quiet:
		d.out.Line("%s", verdictLine(nameA, nameB, verdict))
	}
	if err == nil && !verdict.Passed {
		return differ
	}
	return err
}

// checkPictures makes sure that the named outputs can be written, and replace neither each other nor an input.
func checkPictures(outputs []string, inputs ...string) error {
	var claims batch.Claims
	for _, path := range outputs {
		if path == "" {
			continue
		}
		if claims.Claim(path, "") != nil {
			return fmt.Errorf("two pictures would both be written to %s", path)
		}
		if err := cmp.Or(batch.Protect(path, inputs...), batch.CheckPicture(path, atomicfile.Options{})); err != nil {
			return err
		}
	}
	return nil
}

func verdictLine(a, b string, v compare.Verdict) string {
	if v.Passed {
		return fmt.Sprintf("%s and %s agree: %v", a, b, v)
	}
	return fmt.Sprintf("%s and %s differ: %v", a, b, v)
}
