package main

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"syscall"
)

// Go lets garbage double the heap, and dies if ulimit -v then refuses it addresses. Under such a cap, the
// collector is told to keep the heap within half of what is still free; threads and the driver need the rest.
func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	var pages int64
	statm, _ := os.ReadFile("/proc/self/statm") // without /proc there is nothing to scan
	if _, err := fmt.Sscan(string(statm), &pages); err != nil {
		return
	}
	if free := int64(limit.Cur) - pages*int64(os.Getpagesize()); free > 0 {
		debug.SetMemoryLimit(free / 2)
	}
}
