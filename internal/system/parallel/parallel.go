// Package parallel spreads independent jobs over goroutines.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns n, or the number of usable cores if n is not positive.
func Threads(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// For calls do once for each job in [0, jobs) and waits for all of them. At most Threads(threads) calls run
// at a time, each with a different worker number below that, so a worker may keep scratch memory.
func For(threads, jobs int, do func(worker, job int)) {
	workers := min(Threads(threads), jobs)
	if workers <= 1 {
		for job := range jobs {
			do(0, job)
		}
		return
	}
	var (
		next atomic.Int64
		wg   sync.WaitGroup
	)
	run := func(worker int) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			do(worker, job)
		}
	}
	for worker := 1; worker < workers; worker++ {
		wg.Go(func() { run(worker) })
	}
	run(0)
	wg.Wait()
}
