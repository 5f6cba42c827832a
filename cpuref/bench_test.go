package cpuref_test

import (
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/load"
)

// BenchmarkFrame is for profiling; make bench gives the comparisons.
func BenchmarkFrame(b *testing.B) {
	for _, name := range []string{"demo", "shader-ripple"} {
		b.Run(name, func(b *testing.B) {
			loaded, err := load.File(b.Context(), "builtin:"+name, load.Options{})
			if err != nil {
				b.Fatal(err)
			}
			r, o := cpuref.New(cpuref.Options{}), loaded.Options
			o.Width, o.Height, o.AA, o.Into = 1920, 1080, 1, new(render.Frame)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := r.Render(b.Context(), loaded.Scene, o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
