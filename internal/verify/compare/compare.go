// Package compare judges whether two renderers agree on a scene, and whether a picture is close enough to its
// reference.
package compare

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// The share of covered pixels that may differ by more than diff.DefaultThreshold.
const (
	Budget = 0.001
	// SoftpipeBudget is for Mesa's softpipe, which does not snap vertices to a subpixel grid.
	SoftpipeBudget = 0.005
	// MaxBudget is the most that a case built on a hard threshold may claim.
	MaxBudget = 0.01
)

// BudgetFor returns the budget between two renderers, or own if that is larger.
func BudgetFor(a, b render.Info, own float64) float64 {
	if strings.Contains(a.Driver+b.Driver, "softpipe") {
		return max(SoftpipeBudget, own)
	}
	return max(Budget, own)
}

// Picture is one renderer's side of a comparison.
type Picture struct {
	Color *image.NRGBA
	// ID is the id pass, which says where surfaces are.
	ID       []uint32
	Warnings []string
}

// Draw renders what Judge needs.
func Draw(ctx context.Context, r render.Renderer, s *scene.Scene, o render.Options) (Picture, error) {
	o.Passes, o.Into = []render.Pass{render.PassColor, render.PassID}, nil
	frame, err := r.Render(ctx, s, o)
	if err != nil {
		return Picture{}, fmt.Errorf("%s: %w", r.Info().Backend, err)
	}
	// The ids do not say what a pass covers.
	drawnOver := s.Picture != "" || slices.ContainsFunc(s.Passes, func(p scene.Pass) bool { return p.Onto != "" })
	for i := 0; drawnOver && i < len(frame.ID); i++ {
		frame.ID[i] = max(frame.ID[i], 1)
	}
	return Picture{frame.Color, frame.ID, frame.Warnings}, nil
}

// Outcome is a judged comparison. Its figures are over the pixels that either picture covers: those with a
// surface at their centre, and any others that differ.
type Outcome struct {
	diff.Result
	A, B   Picture
	Budget float64
}

// Agree reports whether the share of differing pixels is within the budget.
func (o *Outcome) Agree() bool { return o.Share <= o.Budget }

// String returns the figures in one line.
func (o *Outcome) String() string {
	return fmt.Sprintf("%d of %d covered pixels differ (%.3f%%, budget %.3g%%), max error %d, mean %.3f, PSNR %v",
		o.Differing, o.Pixels, 100*o.Share, 100*o.Budget, o.MaxError, o.MeanError, o.PSNR)
}

// Judge compares two pictures.
func Judge(a, b Picture, budget float64) (*Outcome, error) {
	covered := make([]bool, min(len(a.ID), len(b.ID)))
	for i := range covered {
		covered[i] = a.ID[i] != 0 || b.ID[i] != 0
	}
	result, err := diff.Compare(a.Color, b.Color, diff.Options{Mask: covered, SkipSSIM: true})
	return &Outcome{result, a, b, budget}, err
}

// Scene draws a scene with both renderers and judges the pictures. The software back end follows the driver's
// habits. budget is the case's own, or 0.
func Scene(ctx context.Context, a, b render.Renderer, s *scene.Scene, o render.Options, budget float64) (*Outcome, error) {
	a, b, err := Following(ctx, a, b)
	if err != nil {
		return nil, err
	}
	first, err := Draw(ctx, a, s, o)
	if err != nil {
		return nil, err
	}
	second, err := Draw(ctx, b, s, o)
	if err != nil {
		return nil, err
	}
	return Judge(first, second, BudgetFor(a.Info(), b.Info(), budget))
}
