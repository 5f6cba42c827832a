package main

import (
	"os"
	"runtime/debug"

	"github.com/glint/glint/internal/system/budget"
)

// Go lets garbage double the heap, and dies if ulimit -v then refuses it addresses. Under such a cap, the
// collector is told to keep the heap within half of what is still free; threads and the driver need the rest.
func init() {
	if free := budget.FreeAddresses(); free > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(free / 2)
	}
}
