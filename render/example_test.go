package render_test

import (
	"fmt"

	"github.com/glint/glint/render"
)

func ExampleOptions() {
	o := render.Options{Shadows: render.ShadowsMap, Passes: []render.Pass{render.PassColor, render.PassDepth}}
	o = o.WithDefaults()
	fmt.Println(o.Width, o.Height, o.AA, o.Wants(render.PassDepth))

	o.AA = 100
	fmt.Println(o.Validate())
	// Output:
	// 1280 720 2 true
	// aa is 100, but must be from 1 to 16
}
