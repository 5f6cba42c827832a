// Package suite holds the cases on which the back ends must agree: one for each technique, small enough for
// a software driver. They are both `glint compare --suite` and the Go diff tests.
package suite

import (
	"context"
	"fmt"
	"slices"

	"github.com/glint/glint/internal/verify/suite/builtin"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Case is a built-in scene, drawn so that one technique decides much of the picture.
type Case struct {
	Name, Description string
	// Budget is the share of pixels that may differ, for a case built on a hard threshold, and Reason names
	// that threshold. Zero is the usual budget.
	Budget float64
	Reason string

	// scene names the built-in scene or the example, and keys replaces some of its render keys, as in "aa=2 cull=true".
	scene, keys string
	// edit, if set, changes the loaded scene.
	edit builtin.Change
	// off switches the technique off. Doing so on one back end alone must fail the case.
	off builtin.Change
}

// defaultKeys come before a case's own. Shadows are slow on software drivers, so only their own cases pay.
const defaultKeys = "size=256x192 aa=1 shadows=off "

// Cases returns every case. Neighbours tend to share shaders and textures, so keep their order.
func Cases() []Case {
	return slices.Concat(pipelineCases, shadingCases, finishCases, lightCases, textureCases, visibilityCases, shaderCases, exampleCases)
}

// Load returns a new copy of the case's scene, and how to draw it.
func (c Case) Load(ctx context.Context) (*scene.Scene, render.Options, error) {
	s, o, err := builtin.Load(ctx, c.scene, defaultKeys+c.keys)
	if err != nil {
		return nil, render.Options{}, fmt.Errorf("case %s: %w", c.Name, err)
	}
	if c.edit != nil {
		c.edit(s, &o.Options)
	}
	return s, o.Options, nil
}
