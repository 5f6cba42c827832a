package span

import "github.com/glint/glint/internal/system/simd"

// A run is a row of samples with the same key, such as their triangle. What depends only on the key can be computed
// once a run, between Condense and Expand. It stays in the lanes of the runs, from which some kernels read it.
type runs struct {
	// A vector's worth after the last key may be overwritten.
	keys [Lanes + 16]uint32
	// of holds the run of each sample. It rises by at most 1 from lane to lane.
	of Index
	// samples is 0 unless the span has been condensed.
	samples int
}

// Counting holds the number of each lane. It must not be changed.
var Counting = func() (index Index) {
	for i := range index {
		index[i] = uint32(i)
	}
	return index
}()

// Packing holds, for each set of eight lanes, the numbers of those lanes in bytes.
var Packing = func() (table [256][8]uint8) {
	for set := range table {
		list := table[set][:0]
		for lane := range uint8(8) {
			if set>>lane&1 != 0 {
				list = append(list, lane)
			}
		}
	}
	return table
}()

// Condense gives the arena one lane for each run, and returns their keys.
func (a *Arena) Condense(keys *Index) []uint32 {
	r := &a.runs
	done, run, last := 0, uint32(0), keys[0]
	if r.keys[0] = last; simd.AVX2() && a.count >= 8 {
		done = a.count &^ 7
		run, last = condense(r, keys, done), keys[done-1]
	}
	for i := done; i < a.count; i++ {
		if keys[i] != last {
			run++
		}
		r.keys[run%Lanes], r.of[i], last = keys[i], run, keys[i]
	}
	for i := a.count; i < a.n; i++ {
		r.of[i] = run
	}
	r.samples = a.count
	a.Resize(int(run) + 1)
	return r.keys[:a.count]
}

// Expand gives the arena a lane for each sample again.
func (a *Arena) Expand() { a.Resize(a.runs.samples) }

// Runs returns the run of each sample. Without Condense, each is its own.
func (a *Arena) Runs() *Index { return simd.Choose(a.runs.samples > 0, &a.runs.of, &Counting) }
