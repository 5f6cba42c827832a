package raytrace

import "math"

// path names the random numbers of one ray. They are hashes of it, so they do not depend on who asks, or when.
type path struct {
	// key stands for the seed, the pixel and the bounces so far. The samples of a pixel share it.
	key uint32
	// sample is the ray's number within its pixel.
	sample uint8
}

// use is what a pair of random numbers is for.
type use uint32

const (
	usePixel use = iota
	useLens
	useGloss
	useReflection
	useRefraction
	useLights // and one more for each light
)

// mix is a hash with full avalanche: the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (p path) hash(u use) uint64 { return mix(uint64(p.key)<<32 | uint64(u+1)) }

// branch returns the path of a ray that p spawns.
func (p path) branch(u use) path { return path{uint32(p.hash(u)), p.sample} }

// sampler spreads the samples of a pixel over the unit square, one in each cell of a grid (Cook 1986). Each use
// deals the cells out in another order, so that the place on the lens says nothing of the place on a light.
type sampler struct {
	seed uint64
	// step is the side of a cell.
	step  float64
	deals [256][]struct{ x, y uint8 }
}

func newSampler(seed uint64, side int) *sampler {
	s := &sampler{seed: mix(seed + 0x9e3779b97f4a7c15), step: 1 / float64(side)}
	for d := range s.deals {
		deal := make([]struct{ x, y uint8 }, side*side)
		for i := range deal {
			j := mix(s.seed+uint64(d<<8|i)) % uint64(i+1)
			deal[i] = deal[j]
			deal[j].x, deal[j].y = uint8(i%side), uint8(i/side)
		}
		s.deals[d] = deal
	}
	return s
}

// start returns the path of one of a pixel's rays from the eye.
func (s *sampler) start(x, y, sample int) path {
	return path{uint32(mix(s.seed ^ uint64(y)<<32 ^ uint64(x))), uint8(sample)}
}

// square returns a point between 0 and 1 on both axes.
func (s *sampler) square(p path, u use) (x, y float64) {
	h := p.hash(u)
	cell, jitter := s.deals[uint8(h)][p.sample], mix(h+uint64(p.sample))
	within := func(cell uint8, bits uint64) float64 {
		return float64(float64(int64(cell)<<24|int64(bits&(1<<24-1))) * (s.step / (1 << 24)))
	}
	return within(cell.x, jitter), within(cell.y, jitter>>32)
}

// disc returns a point of the unit disc, by the concentric map of Shirley and Chiu (1997), which keeps cells
// compact and of equal area.
func (s *sampler) disc(p path, u use) (x, y float64) {
	x, y = s.square(p, u)
	x, y = float64(2*x)-1, float64(2*y)-1
	if math.Abs(x) > math.Abs(y) {
		return onRing(x, y)
	}
	y, x = onRing(y, x)
	return x, y
}

// onRing returns the point at the signed radius r and the angle (π/4)·along/r. The sine is Taylor's series,
// because math.Sin rounds differently from one processor to the next.
func onRing(r, along float64) (x, y float64) {
	if r == 0 {
		return 0, 0
	}
	a := math.Pi / 4 * along / r
	aa := a * a
	sin := a * (1 - float64(aa/6*(1-float64(aa/20*(1-aa/42)))))
	return float64(r * math.Sqrt(1-float64(sin*sin))), float64(r * sin)
}
