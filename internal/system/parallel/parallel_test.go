package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestEveryJobRunsOnceOnAFreeWorker(t *testing.T) {
	for _, threads := range []int{-1, 0, 1, 3, 64} {
		for _, jobs := range []int{0, 1, 2, 500} {
			runs, busy := make([]atomic.Int32, jobs), make([]atomic.Bool, Threads(threads))
			For(threads, jobs, func(worker, job int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d has two jobs at once", worker)
				}
				runtime.Gosched()
				runs[job].Add(1)
				busy[worker].Store(false)
			})
			for job := range runs {
				if n := runs[job].Load(); n != 1 {
					t.Fatalf("%d threads: job %d of %d ran %d times", threads, job, jobs, n)
				}
			}
		}
	}
}

// Each job waits for the others, so this ends only if they run at the same time.
func TestJobsOverlap(t *testing.T) {
	var (
		all     sync.WaitGroup
		workers atomic.Int32
	)
	all.Add(4)
	For(4, 4, func(worker, _ int) {
		workers.Or(1 << worker)
		all.Done()
		all.Wait()
	})
	if workers.Load() != 0b1111 {
		t.Errorf("the workers were %04b", workers.Load())
	}
}
