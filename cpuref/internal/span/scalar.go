package span

import "math"

// lesser and greater treat NaN as x86's MINPS and MAXPS do, which Go's min and max do not.
func lesser(a, b float32) float32 { return choose(a < b, a, b) }

func greater(a, b float32) float32 { return choose(a > b, a, b) }

func choose(condition bool, a, b float32) float32 {
	if condition {
		return a
	}
	return b
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func floor(x float32) float32 { return float32(math.Floor(float64(x))) }

// log2 splits x into 2^e·m with m between √½ and √2, and sums the series of the area tangent for m. Its error
// is about one rounding.
func log2(x float32) float32 {
	bits := int32(math.Float32bits(x))
	e := (bits - 0x3f3504f3) >> 23
	m := math.Float32frombits(uint32(bits - e<<23))
	t := (m - 1) / (m + 1)
	s := t * t
	p := float32(2 / (7 * math.Ln2))
	p = float32(p*s) + 2/(5*math.Ln2)
	p = float32(p*s) + 2/(3*math.Ln2)
	p = float32(p*s) + 2/math.Ln2
	return float32(p*t) + float32(e)
}

// exp2 sums Taylor's series for the distance to the nearest whole number, and adds that number to the
// exponent. The bounds on x keep later products away from subnormal numbers, which are slow.
func exp2(x float32) float32 {
	const ln = math.Ln2
	x = lesser(greater(x, -60), 60)
	whole := floor(x + 0.5)
	f := x - whole
	p := float32(ln * ln * ln * ln * ln * ln / 720)
	p = float32(p*f) + ln*ln*ln*ln*ln/120
	p = float32(p*f) + ln*ln*ln*ln/24
	p = float32(p*f) + ln*ln*ln/6
	p = float32(p*f) + ln*ln/2
	p = float32(p*f) + ln
	p = float32(p*f) + 1
	return math.Float32frombits(math.Float32bits(p) + uint32(int32(whole)<<23))
}
