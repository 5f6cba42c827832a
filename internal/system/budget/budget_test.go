package budget

import (
	"errors"
	"runtime"
	"testing"
)

func TestCheck(t *testing.T) {
	capped := func() []room { return []room{{"wide", 1 << 40, 1 << 39}, {"ulimit -v", 2 << 30, 500<<20 + slack}} }
	if err := check("the mesh", 500<<20, capped); err != nil {
		t.Error(err)
	}
	const want = "the mesh would take about 501 MiB, but the memory cap of 2048 MiB (ulimit -v) leaves 500 MiB"
	if err := check("the mesh", 501<<20, capped); !errors.Is(err, ErrOverCap) || err.Error() != want {
		t.Errorf("error %v, want %q", err, want)
	}
}

func TestGarbageDoesNotCount(t *testing.T) {
	forced := func() uint32 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return stats.NumForcedGC
	}
	before := forced()
	collected := func() []room {
		return []room{{"ulimit -v", 2 << 30, int64(forced()-before) << 30}}
	}
	if err := check("the mesh", 100<<20, collected); err != nil {
		t.Error(err)
	}
}
