package batch

import (
	"cmp"
	"image"
	"strings"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// Pass is a picture to make: one of every frame's, or if Output is set, what one of the scene's own passes has drawn. That
// is saved like the colour or the depth.
type Pass struct {
	Kind   render.Pass
	Output string
}

// Color is the picture itself.
var Color = Pass{Kind: render.PassColor}

func (p Pass) String() string { return cmp.Or(p.Output, p.Kind.String()) }

// ParsePass reads a word of --pass. Whether there is such an output is known only with the input.
func ParsePass(word string) (p Pass, err error) {
	if err = p.Kind.UnmarshalText([]byte(word)); err == nil || word == "" {
		return p, err
	}
	if p = (Pass{render.PassColor, word}); strings.HasSuffix(word, ".depth") {
		p.Kind = render.PassDepth
	}
	return p, nil
}

// ask makes options ask for the passes.
func ask(o *render.Options, passes []Pass) {
	o.Passes, o.Outputs = nil, nil
	for _, p := range passes {
		if p.Output == "" {
			o.Passes = append(o.Passes, p.Kind)
		} else {
			o.Outputs = append(o.Outputs, p.Output)
		}
	}
}

// in returns a frame that has the pass as its picture of that kind. An output's bytes are opaque, and not sRGB coded.
func (p Pass) in(frame *render.Frame) *render.Frame {
	if p.Output == "" {
		return frame
	}
	o := frame.Outputs[p.Output]
	out := &render.Frame{Width: o.Width, Height: o.Height}
	if o.Channels == 1 {
		out.Depth = o.Values
		return out
	}
	out.Color, out.Float = image.NewNRGBA(image.Rect(0, 0, o.Width, o.Height)), make([]geom.Vec4, 0, o.Width*o.Height)
	for i, v := range o.Values {
		if i%4 == 3 {
			out.Float, v = append(out.Float, geom.V4(o.Values[i-3], o.Values[i-2], o.Values[i-1], v)), 1
		}
		if v > 0 {
			out.Color.Pix[i] = uint8(float32(min(v, 1)*255) + 0.5)
		}
	}
	return out
}
