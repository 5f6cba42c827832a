package plan

import "github.com/glint/glint/internal/system/budget"

// Sums holds a summed-area table for each mip level of a texture.
//
// Sums in float32 would lose the texels to rounding, so the values are scaled to 16-bit integers and added
// modulo 2³². The sum over a box is then exact while the box holds at most 2¹⁶ texels; a larger footprint
// is read from a smaller level.
type Sums struct {
	// Levels has the sizes of the texture's. Entry (x, y) is the sum of the texels up to and including it.
	Levels [][][4]uint32
	// A mean m stands for the value Offset + m·Scale.
	Offset, Scale float32
}

// MaxBoxSide is the longest side, in texels, of a box that is read from one table.
const MaxBoxSide = 250

// summedArea returns the texture's tables, which it builds the first time.
func (t *Texture) summedArea() (*Sums, error) {
	if t.sums != nil {
		return t.sums, nil
	}
	// A texel has four sums of four bytes, and the smaller levels add a third.
	if err := budget.Check("a summed-area table", 16*int64(t.Levels[0].Width)*int64(t.Levels[0].Height)*4/3); err != nil {
		return nil, err
	}
	lo, hi := float32(0), float32(1)
	for _, v := range t.Levels[0].Float {
		lo, hi = min(lo, v.X, v.Y, v.Z), max(hi, v.X, v.Y, v.Z)
	}
	t.sums = &Sums{Offset: lo, Scale: (hi - lo) / 65535}
	for _, l := range t.All() {
		table := make([][4]uint32, l.Width*l.Height)
		for y := range l.Height {
			var row [4]uint32
			for i := y * l.Width; i < (y+1)*l.Width; i++ {
				v := l.At(i)
				for c, value := range [4]float32{v.X, v.Y, v.Z, v.W} {
					row[c] += uint32((value-lo)/t.sums.Scale + 0.5)
					table[i][c] = row[c]
					if y > 0 {
						table[i][c] += table[i-l.Width][c]
					}
				}
			}
		}
		t.sums.Levels = append(t.sums.Levels, table)
	}
	return t.sums, nil
}
