package pages

import (
	"bytes"
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

func TestReadyMapsPagesAndKeepsTheirBytes(t *testing.T) {
	const count = 32
	size := os.Getpagesize()
	memory, err := unix.Mmap(-1, 0, count*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		t.Fatal(err)
	}
	defer unix.Munmap(memory) //nolint:errcheck // the test is over
	if err := unix.Madvise(memory[:size], unix.MADV_POPULATE_WRITE); err != nil {
		t.Skip("this kernel has no such call:", err)
	}
	memory[2*size] = 7
	Ready(memory[5:])
	var mapped [count]byte
	if _, _, errno := unix.Syscall(unix.SYS_MINCORE, uintptr(unsafe.Pointer(&memory[0])), uintptr(len(memory)), uintptr(unsafe.Pointer(&mapped))); errno != 0 {
		t.Fatal(errno)
	}
	if bytes.Contains(mapped[:], []byte{0}) || memory[2*size] != 7 {
		t.Errorf("the pages are %v, and the byte is %d", mapped, memory[2*size])
	}
}
