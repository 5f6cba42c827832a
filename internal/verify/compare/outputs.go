package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Parting is the first output of a scene's passes on which two renderers disagree.
type Parting struct {
	Pass   string `json:"pass"`
	Output string `json:"output"`
	// Differing counts its texels that differ, of Texels. Worst is the one that differs most, from the top left.
	Differing int    `json:"differing"`
	Texels    int    `json:"texels"`
	Worst     [2]int `json:"worst"`
}

func (p *Parting) String() string {
	return fmt.Sprintf("the first pass that differs is %s: %d of the %d texels of its output %s", p.Pass, p.Differing, p.Texels, p.Output)
}

// FindParting draws a frame again, and returns the first output that is over a budget, or nil. Values differ as pixels do: by
// more than two 255ths, of 1 or of the larger one. If none is over it, the first that differs at all is taken.
func FindParting(ctx context.Context, a, b render.Renderer, s *scene.Scene, o render.Options, budget float64) (first *Parting, err error) {
	if o.Outputs, o.Into = plan.Outputs(s, true), nil; len(o.Outputs) == 0 {
		return nil, nil
	}
	if a, b, err = Following(ctx, a, b); err != nil {
		return nil, err
	}
	var frames [2]*render.Frame
	for i, r := range [2]render.Renderer{a, b} {
		if frames[i], err = r.Render(ctx, s, o); err != nil {
			return nil, err
		}
	}
	for _, name := range o.Outputs {
		p := part(frames[0].Outputs[name], frames[1].Outputs[name])
		if p.Pass, p.Output = name, name; len(s.Passes) > 0 {
			p.Pass, _, _ = strings.Cut(name, ".")
		}
		if float64(p.Differing) > budget*float64(p.Texels) {
			return p, nil
		}
		if p.Differing > 0 {
			first = cmp.Or(first, p)
		}
	}
	return first, nil
}

func part(a, b render.Output) *Parting {
	p, worst := &Parting{Texels: a.Width * a.Height}, 0.0
	for texel := range p.Texels {
		apart := 0.0
		for i := texel * a.Channels; i < (texel+1)*a.Channels; i++ {
			x, y := float64(a.Values[i]), float64(b.Values[i])
			if d := math.Abs(x-y) / max(math.Abs(x), math.Abs(y), 1); !math.IsNaN(d) {
				apart = max(apart, d)
			} else if x != y && (!math.IsNaN(x) || !math.IsNaN(y)) {
				apart = math.Inf(1)
			}
		}
		if apart > (diff.DefaultThreshold+0.5)/255 {
			p.Differing++
		}
		if apart > worst {
			worst, p.Worst = apart, [2]int{texel % a.Width, texel / a.Width}
		}
	}
	return p
}
