// Package pages makes new memory ready in one call. The system would otherwise be asked for each page as it is first written, which
// takes twice as long in a virtual machine.
package pages

import (
	"os"
	"unsafe"
)

// least is the fewest bytes that are worth a call.
const least = 32 << 10

// Ready says that all of some memory is about to be written. It changes no byte, and does nothing where the system has no such call.
func Ready[T any](memory []T) {
	if len(memory) == 0 {
		return
	}
	first := unsafe.Pointer(&memory[0])
	if bytes := unsafe.Slice((*byte)(first), len(memory)*int(unsafe.Sizeof(memory[0]))); len(bytes) >= least {
		populate(bytes[min(-uintptr(first)%uintptr(os.Getpagesize()), uintptr(len(bytes))):])
	}
}
