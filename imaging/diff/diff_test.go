package diff

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func row(colors ...color.NRGBA) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, len(colors), 1))
	for x, c := range colors {
		m.SetNRGBA(x, 0, c)
	}
	return m
}

func reds(values ...uint8) *image.NRGBA {
	var colors []color.NRGBA
	for _, v := range values {
		colors = append(colors, color.NRGBA{R: v, A: 255})
	}
	return row(colors...)
}

func compare(t *testing.T, a, b image.Image, o Options) Result {
	t.Helper()
	r, err := Compare(a, b, o)
	if err != nil {
		t.Fatal(err)
	}
	if back, _ := Compare(b, a, o); back != r {
		t.Errorf("one way gives %+v, the other %+v", r, back)
	}
	return r
}

func TestFigures(t *testing.T) {
	a, b := reds(10, 10, 10, 10, 10), reds(10, 11, 8, 13, 0)
	psnr := func(squares, pixels float64) Decibels { return Decibels(10 * math.Log10(65025*3*pixels/squares)) }
	for name, c := range map[string]struct {
		o    Options
		want Result
	}{
		"default":    {Options{}, Result{5, 2, 0.4, 10, 16.0 / 15, psnr(114, 5), 0}},
		"exact":      {Options{Threshold: new(0)}, Result{5, 4, 0.8, 10, 16.0 / 15, psnr(114, 5), 0}},
		"masked":     {Options{Mask: []bool{true, false, true, true, false}}, Result{4, 2, 0.5, 10, 15.0 / 12, psnr(113, 4), 0}},
		"empty mask": {Options{Mask: make([]bool, 5), Threshold: new(10)}, Result{PSNR: Decibels(math.Inf(1))}},
	} {
		c.o.SkipSSIM = true
		if got := compare(t, a, b, c.o); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAlpha(t *testing.T) {
	for _, c := range []struct {
		a, b color.NRGBA
		want int
	}{
		{color.NRGBA{255, 0, 9, 0}, color.NRGBA{0, 255, 0, 0}, 0},
		{color.NRGBA{255, 0, 0, 1}, color.NRGBA{}, 1},
		{color.NRGBA{255, 0, 0, 2}, color.NRGBA{0, 0, 0, 2}, 2},
		{color.NRGBA{1, 0, 0, 1}, color.NRGBA{0, 0, 0, 1}, 1},
		{color.NRGBA{100, 0, 0, 51}, color.NRGBA{0, 0, 0, 51}, 20},
		{color.NRGBA{0, 0, 0, 255}, color.NRGBA{}, 255},
	} {
		got := compare(t, row(c.a), row(c.b), Options{})
		if got.MaxError != c.want || got.MeanError != float64(c.want)/4 || (got.SSIM == 1) != (c.want == 0) {
			t.Errorf("%v against %v: got %+v, want an error of %d", c.a, c.b, got, c.want)
		}
	}
}

func TestTypesAndOriginsDoNotMatter(t *testing.T) {
	gray, wide := image.NewGray(image.Rect(7, 7, 9, 8)), row(color.NRGBA{}, color.NRGBA{5, 5, 5, 255}, color.NRGBA{0, 0, 0, 255})
	gray.Pix[0] = 5
	r := compare(t, gray, wide.SubImage(image.Rect(1, 0, 3, 1)), Options{})
	text, err := json.Marshal(r)
	if want := `{"pixels":2,"differing":0,"share":0,"max_error":0,"mean_error":0,"psnr":null,"ssim":1}`; string(text) != want {
		t.Errorf("got %s, %v; want %s", text, err, want)
	}
	for _, r := range []Result{r, {PSNR: 31.5}} {
		var back Result
		if text, _ := json.Marshal(r); json.Unmarshal(text, &back) != nil || back != r {
			t.Errorf("%+v came back from JSON as %+v", r, back)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, c := range map[string]struct {
		b image.Image
		o Options
	}{
		"1x1 and 2x1": {reds(0, 0), Options{}}, "mask has 0": {reds(0), Options{Mask: []bool{}}},
		"threshold is -1": {reds(0), Options{Threshold: new(-1)}}, "threshold is 256": {reds(0), Options{Threshold: new(256)}},
	} {
		if _, err := Compare(reds(0), c.b, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// plainSSIM is the paper's definition, window by window.
func plainSSIM(a, b *image.NRGBA) float64 {
	sum, windows := 0.0, 0
	for i := range 3 * (a.Rect.Dx() - 10) * (a.Rect.Dy() - 10) {
		channel, left, top := i%3, i/3%(a.Rect.Dx()-10), i/3/(a.Rect.Dx()-10)
		mean := func(f func(x, y float64) float64) float64 {
			total, weights := 0.0, 0.0
			for k := range 121 {
				dx, dy, at := float64(k%11-5), float64(k/11-5), a.PixOffset(left+k%11, top+k/11)+channel
				w := math.Exp(-(dx*dx + dy*dy) / (2 * 1.5 * 1.5))
				total, weights = total+w*f(float64(a.Pix[at]), float64(b.Pix[at])), weights+w
			}
			return total / weights
		}
		mx, my := mean(func(x, _ float64) float64 { return x }), mean(func(_, y float64) float64 { return y })
		variances := mean(func(x, y float64) float64 { return (x-mx)*(x-mx) + (y-my)*(y-my) })
		covariance := mean(func(x, y float64) float64 { return (x - mx) * (y - my) })
		sum += (2*mx*my + 6.5025) * (2*covariance + 58.5225) / ((mx*mx + my*my + 6.5025) * (variances + 58.5225))
		windows++
	}
	return sum / float64(windows)
}

func TestSSIMMatchesItsDefinition(t *testing.T) {
	r, rect := rand.New(rand.NewPCG(1, 1)), image.Rect(0, 0, 19, 3*bandRows)
	a, b := image.NewNRGBA(rect), image.NewNRGBA(rect)
	for i := range a.Pix {
		a.Pix[i] = uint8(i%76 + r.IntN(40))
		b.Pix[i] = a.Pix[i]
		if i%4 == 3 {
			a.Pix[i], b.Pix[i] = 255, 255
		} else if i > len(a.Pix)/2 { // the first band stays equal
			b.Pix[i] += uint8(r.IntN(50))
		}
	}
	if got, want := compare(t, a, b, Options{}).SSIM, plainSSIM(a, b); math.Abs(got-want) > 1e-7 || want > 0.9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHeatMapTellsTheThreeKindsApart(t *testing.T) {
	black, ramp := make([]uint8, 256), make([]uint8, 256)
	for i := range ramp {
		ramp[i] = uint8(i)
	}
	for _, threshold := range []int{0, 1, 2, 40, 254, 255} {
		heat, err := HeatMap(reds(black...), reds(ramp...), threshold)
		if err != nil {
			t.Fatal(err)
		}
		for e := range 256 {
			c, before := heat.NRGBAAt(e, 0), heat.NRGBAAt(e-1, 0)
			grey, blue, hot := c.R == c.B && c.R < 80, c.B > 2*c.R, c.R >= 240
			if grey != (e == 0) || blue != (e > 0 && e <= threshold) || hot != (e > threshold) || c.A != 255 ||
				e != threshold+1 && c.G < before.G {
				t.Fatalf("threshold %d: the error %d is %v, after %v", threshold, e, c, before)
			}
		}
	}
}

func TestSideBySide(t *testing.T) {
	a, b := reds(200, 200), reds(200, 90)
	sheet, err := SideBySide(a, b, "gpu", "cpu", 2)
	if err != nil {
		t.Fatal(err)
	}
	w, y := sheet.Rect.Dx(), sheet.Rect.Dy()/2
	heat, _ := HeatMap(a, b, 2)
	for i, m := range []*image.NRGBA{a, b, heat} {
		if got := sheet.NRGBAAt(w*i/3+w/4, y); got != m.NRGBAAt(1, 0) {
			t.Errorf("panel %d shows %v, want %v", i, got, m.NRGBAAt(1, 0))
		}
	}
	if renamed, _ := SideBySide(a, b, "gpu", "ray", 2); bytes.Equal(sheet.Pix, renamed.Pix) || !sheet.Opaque() {
		t.Error("the names do not show, or the sheet is not opaque")
	}
}
