package shade

import (
	"math/rand/v2"
	"testing"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene/geom"
)

func TestKernelsReadEachSamplesRun(t *testing.T) {
	r, arena := rand.New(rand.NewPCG(3, 4)), new(span.Arena)
	on, wide := simd.On, simd.Wide
	for round := range 600 {
		simd.On, simd.Wide = on && round%3 > 0, wide && round%3 == 2
		count, longest := 1+r.IntN(span.Lanes), 1+r.IntN(30)
		var keys span.Index
		for i := 1; i < span.Lanes; i++ {
			keys[i] = keys[i-1] + simd.Choose[uint32](r.IntN(longest) == 0, 3, 0)
		}
		arena.Reset(count)
		runs, condensed := keys[:count], round%5 > 0
		if condensed {
			runs = arena.Condense(&keys)
		}
		once := arena.New()
		for i, key := range runs {
			once.V[i] = float32(key)
		}
		corners := v3(once, once.Scale(2), arena.Const(7))
		if condensed {
			arena.Expand()
		}
		alone, blended := spread(once), blend(corners, arena.Const3(geom.V3(1, 10, 100)))
		for i, key := range keys[:count] {
			if alone.V[i] != float32(key) || blended.V[i] != float32(21*key+700) {
				t.Fatalf("round %d: sample %d of %v has %v and %v", round, i, keys[:count], alone.V[i], blended.V[i])
			}
		}
	}
}
