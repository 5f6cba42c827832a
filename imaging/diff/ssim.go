package diff

import (
	"bytes"
	"image"
	"math"

	"github.com/glint/glint/internal/picture/pixels"
	"github.com/glint/glint/internal/system/parallel"
)

// The constants of Wang, Bovik, Sheikh and Simoncelli, "Image quality assessment: from error visibility to
// structural similarity" (2004).
const (
	windowSide  = 11
	windowSigma = 1.5
	c1          = (0.01 * 255) * (0.01 * 255)
	c2          = (0.03 * 255) * (0.03 * 255)
)

// bandRows is the number of rows of windows in one parallel job.
const bandRows = 96

// moments holds weighted sums of a, b, a² + b² and ab.
type moments struct{ a, b, squares, product float64 }

func (m moments) plus(n moments, weight float64) moments {
	return moments{
		m.a + float64(n.a*weight), m.b + float64(n.b*weight),
		m.squares + float64(n.squares*weight), m.product + float64(n.product*weight),
	}
}

func (m moments) similarity() float64 {
	squares, product := float64(m.a*m.a)+float64(m.b*m.b), float64(m.a*m.b)
	variances, covariance := m.squares-squares, m.product-product
	return (2*product + c1) * (2*covariance + c2) / ((squares + c1) * (variances + c2))
}

// ssim returns the mean similarity of every window that lies wholly in the pictures, over their first
// channels, with colour multiplied by alpha. The window shrinks to fit a smaller picture.
func ssim(p, q *image.NRGBA, channels int) float64 {
	if p.Rect.Empty() {
		return 1
	}
	across, down := gaussian(min(windowSide, p.Rect.Dx())), gaussian(min(windowSide, p.Rect.Dy()))
	columns, rows := p.Rect.Dx()-len(across)+1, p.Rect.Dy()-len(down)+1
	sums := make([]float64, (rows+bandRows-1)/bandRows*channels)
	parallel.For(0, len(sums), func(_, job int) {
		top := job / channels * bandRows
		sums[job] = ssimBand(p, q, job%channels, top, min(top+bandRows, rows)+len(down)-1, across, down)
	})
	total := 0.0
	for _, sum := range sums {
		total += sum
	}
	return total / (float64(columns) * float64(rows) * float64(channels))
}

// ssimBand sums the similarity of one channel over the windows within the rows [top, bottom).
func ssimBand(p, q *image.NRGBA, channel, top, bottom int, across, down []float64) float64 {
	columns := p.Rect.Dx() - len(across) + 1
	same := true
	for y := top; y < bottom && same; y++ {
		same = bytes.Equal(pixels.Row(p, y), pixels.Row(q, y))
	}
	if same {
		return float64(columns * (bottom - top - len(down) + 1))
	}
	line := make([]moments, p.Rect.Dx())
	blurred := make([][]moments, len(down)) // the latest rows, blurred across, oldest first
	for i := range blurred {
		blurred[i] = make([]moments, columns)
	}
	sum := 0.0
	for y := top; y < bottom; y++ {
		rowP, rowQ := pixels.Row(p, y), pixels.Row(q, y)
		for x := range line {
			a, b := shownValue(rowP[4*x:], channel), shownValue(rowQ[4*x:], channel)
			line[x] = moments{a, b, float64(a*a) + float64(b*b), a * b}
		}
		newest := blurred[0]
		blurred[copy(blurred, blurred[1:])] = newest
		for x := range newest {
			var m moments
			for k, n := range line[x:][:len(across)] {
				m = m.plus(n, across[k])
			}
			newest[x] = m
		}
		if y-top < len(down)-1 {
			continue
		}
		for x := range columns {
			var m moments
			for k, weight := range down {
				m = m.plus(blurred[k][x], weight)
			}
			sum += m.similarity()
		}
	}
	return sum
}

func shownValue(pixel []byte, channel int) float64 {
	if channel == 3 || pixel[3] == 255 {
		return float64(pixel[channel])
	}
	return float64(int(pixel[channel])*int(pixel[3])) / 255
}

// gaussian returns n weights that sum to 1.
func gaussian(n int) []float64 {
	weights, sum := make([]float64, n), 0.0
	for i := range weights {
		x := float64(2*i-n+1) / (2 * windowSigma)
		// Rounding hides the last bit of Exp, which differs between processors.
		weights[i] = float64(float32(math.Exp(-x * x / 2)))
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}
