package conformance

import (
	"fmt"
	"image"
	"math"
	"os"
	"sync"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// backend is one of the renderers under test. Tests share one instance of it, and so its compiled shaders.
type backend struct {
	name         string
	open, shared func() (render.Renderer, error)
}

func newBackend(name string, open func() (render.Renderer, error)) backend {
	return backend{name, open, sync.OnceValues(open)}
}

var backends = []backend{
	newBackend("cpu", func() (render.Renderer, error) { return cpuref.New(cpuref.Options{}), nil }),
	newBackend("gpu", func() (render.Renderer, error) { return gpu.New(gpu.Options{}) }),
}

func TestMain(m *testing.M) {
	status := 1
	gpu.Main(func() { status = m.Run() })
	os.Exit(status)
}

// onBoth runs a subtest on each back end.
func onBoth(t *testing.T, test func(t *testing.T, r render.Renderer)) {
	t.Helper()
	for _, b := range backends {
		t.Run(b.name, func(t *testing.T) {
			t.Helper()
			r, err := b.shared()
			if err != nil {
				t.Fatal(err)
			}
			test(t, r)
		})
	}
}

// sized returns the options for a picture with one sample at the centre of each pixel.
func sized(width, height int) render.Options {
	return render.Options{Width: width, Height: height, AA: 1}
}

func draw(t *testing.T, r render.Renderer, s *scene.Scene, o render.Options) *render.Frame {
	t.Helper()
	f, err := r.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	if len(f.Warnings) > 0 {
		t.Errorf("warnings: %q", f.Warnings)
	}
	return f
}

const (
	// oneLevel is the usual tolerance, in levels of 255: half for rounding the output, and half for float32
	// arithmetic and for texels and samples that are stored with fewer bits.
	oneLevel = 1.0
	// exact allows only for rounding the output.
	exact = 0.501
	// snap is how far, in pixels, a sample may seem to move when vertices snap to 8 subpixel bits.
	snap = 1.0 / 256
)

// model gives the linear colour at a point of the picture, in pixels from its top left corner.
type model func(x, y float64) vec

// unknown is a model's answer where the documentation leaves the colour open.
var unknown = gray(math.NaN())

func uniform(c vec) model { return func(_, _ float64) vec { return c } }

// answer holds, for each pixel, the least and the greatest level that a model gives within snap of its centre.
type answer struct {
	width  int
	lo, hi []vec
}

func solve(o render.Options, m model) answer {
	a := answer{width: o.Width}
	for x, y := range pixels(o) {
		lo := m(centre(x, y))
		hi := lo
		for _, d := range [][2]float64{{-snap, -snap}, {snap, -snap}, {-snap, snap}, {snap, snap}} {
			c := m(float64(x)+0.5+d[0], float64(y)+0.5+d[1])
			for k := range c {
				lo[k], hi[k] = min(lo[k], c[k]), max(hi[k], c[k])
			}
		}
		a.lo, a.hi = append(a.lo, levels(lo, o.Gamma)), append(a.hi, levels(hi, o.Gamma))
	}
	return a
}

func (a answer) check(t *testing.T, img *image.NRGBA, tolerance float64) {
	t.Helper()
	judged, wrong, worst, where := 0, 0, 0.0, ""
	for i, lo := range a.lo {
		if math.IsNaN(lo.sum()) {
			continue
		}
		judged++
		x, y := i%a.width, i/a.width
		got, off := rgb(img, x, y), 0.0
		for k := range got {
			off = max(off, lo[k]-got[k], got[k]-a.hi[i][k])
		}
		if off > tolerance {
			wrong++
		}
		if off > worst {
			worst, where = off, fmt.Sprintf("(%d, %d) is %v, want %.1f", x, y, got, lo.mix(a.hi[i], 0.5))
		}
	}
	if judged*8 < len(a.lo) {
		t.Errorf("the model judges only %d of %d pixels", judged, len(a.lo))
	}
	if wrong > 0 {
		t.Errorf("%d of %d pixels are off by more than %g; the worst, by %.2f: %s", wrong, judged, tolerance, worst, where)
	}
}

// expect draws the scene on both back ends, and holds every pixel to the model.
func expect(t *testing.T, s *scene.Scene, o render.Options, tolerance float64, m model) {
	t.Helper()
	want := solve(o, m)
	onBoth(t, func(t *testing.T, r render.Renderer) {
		t.Helper()
		want.check(t, draw(t, r, s, o).Color, tolerance)
	})
}

// awayFromEdges leaves m open in the pixels that have a change of region within the radius.
func awayFromEdges[T comparable](radius float64, region func(x, y float64) T, m model) model {
	nearEdge := map[image.Point]bool{}
	return func(x, y float64) vec {
		pixel := image.Pt(int(x), int(y))
		near, known := nearEdge[pixel]
		if !known {
			here := region(x, y)
			for i := 0; i < 8 && !near; i++ {
				sin, cos := math.Sincos(float64(i) * math.Pi / 4)
				near = region(x+radius*cos, y+radius*sin) != here
			}
			nearEdge[pixel] = near
		}
		if near {
			return unknown
		}
		return m(x, y)
	}
}

// supersampled clamps m on an even n×n grid in each pixel, and averages it.
func supersampled(n int, m model) model {
	return func(x, y float64) (sum vec) {
		for i := range n * n {
			dx, dy := (float64(i%n)+0.5)/float64(n)-0.5, (float64(i/n)+0.5)/float64(n)-0.5
			sum = sum.add(m(x+dx, y+dy).each(saturate))
		}
		return sum.scale(1 / float64(n*n))
	}
}

func pixels(o render.Options) func(yield func(x, y int) bool) {
	return func(yield func(x, y int) bool) {
		for i := range o.Width * o.Height {
			if !yield(i%o.Width, i/o.Width) {
				return
			}
		}
	}
}

func centre(x, y int) (float64, float64) { return float64(x) + 0.5, float64(y) + 0.5 }

// rgb returns a pixel's stored levels.
func rgb(img *image.NRGBA, x, y int) vec {
	c := img.NRGBAAt(x, y)
	return vec{float64(c.R), float64(c.G), float64(c.B)}
}

// levels clamps and encodes a linear colour, without rounding it.
func levels(c vec, g render.Gamma) vec {
	c = c.each(saturate)
	if g == render.GammaSRGB {
		c = c.each(encode)
	}
	return c.scale(255)
}

// encode and decode are the sRGB curves of IEC 61966-2-1.
func encode(v float64) float64 {
	if v <= 0.0031308 {
		return 12.92 * v
	}
	return 1.055*math.Pow(v, 1/2.4) - 0.055
}

func decode(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

// differing counts the pixels in which some channel, alpha included, is more than one level apart.
func differing(a, b *image.NRGBA) (n int) {
	for i := 0; i < len(a.Pix); i += 4 {
		for k := i; k < i+4; k++ {
			if math.Abs(float64(a.Pix[k])-float64(b.Pix[k])) > oneLevel {
				n++
				break
			}
		}
	}
	return n
}
