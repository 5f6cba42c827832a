package pages

import "golang.org/x/sys/unix"

func populate(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_POPULATE_WRITE) // before Linux 5.14 it fails, and the pages come one by one
}
