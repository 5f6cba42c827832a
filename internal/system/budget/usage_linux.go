package budget

import (
	"fmt"
	"os"
	"syscall"
)

// Usage is the memory of the whole process, a driver's included, in bytes.
type Usage struct {
	// Mapped counts against ulimit -v, and Data against ulimit -d. Shared is the part of Resident that files back.
	Mapped, Data, Resident, Shared int64
}

// Used returns what the process has now. It fails without /proc.
func Used() (Usage, error) {
	statm, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return Usage{}, err
	}
	var mapped, resident, shared, text, unused, data int64
	_, err = fmt.Sscan(string(statm), &mapped, &resident, &shared, &text, &unused, &data)
	page := int64(os.Getpagesize())
	return Usage{Mapped: mapped * page, Data: data * page, Resident: resident * page, Shared: shared * page}, err
}

// FreeAddresses returns how many bytes ulimit -v leaves, or zero if there is no such cap.
func FreeAddresses() int64 {
	addresses := limit(syscall.RLIMIT_AS)
	if addresses == 0 {
		return 0
	}
	used, err := Used()
	if err != nil {
		return 0
	}
	return max(addresses-used.Mapped, 0)
}
