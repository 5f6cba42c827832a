package budget

import (
	"math"
	"os"
	"path"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// arena is the step in which Go takes addresses for its heap.
const arena = 64 << 20

// rooms lists the caps that are in force.
func rooms() []room {
	addresses, data, group := limit(syscall.RLIMIT_AS), limit(syscall.RLIMIT_DATA), groupLimit()
	if addresses == 0 && data == 0 && group == 0 {
		return nil
	}
	used, err := Used()
	if err != nil {
		return nil
	}
	heap := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(heap)
	idle := int64(heap[0].Value.Uint64() + heap[1].Value.Uint64())
	var list []room
	if addresses > 0 {
		list = append(list, room{"ulimit -v", addresses, (addresses-used.Mapped)/arena*arena + idle})
	}
	if data > 0 {
		list = append(list, room{"ulimit -d", data, data - used.Data + idle})
	}
	if group > 0 {
		list = append(list, room{"the container's limit", group, group - (used.Resident - used.Shared)})
	}
	return list
}

// limit returns a resource limit, or zero if there is none.
func limit(resource int) int64 {
	var l syscall.Rlimit
	if syscall.Getrlimit(resource, &l) != nil || l.Cur > math.MaxInt64 {
		return 0
	}
	return int64(l.Cur)
}

// groupLimit returns the least limit of the process's control group and those above it, or zero. On a machine
// that can swap, a limit only slows the process down.
var groupLimit = sync.OnceValue(func() (least int64) {
	if swaps, _ := os.ReadFile("/proc/swaps"); strings.Count(string(swaps), "\n") > 1 {
		return 0
	}
	files := []string{"/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory.max"}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, own, _ := strings.Cut(string(groups), "0::")
	for dir := path.Clean("/" + strings.TrimSpace(own)); dir != "/"; dir = path.Dir(dir) {
		files = append(files, "/sys/fs/cgroup"+dir+"/memory.max")
	}
	for _, file := range files {
		text, _ := os.ReadFile(file)
		n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
		// The first version of control groups writes "no limit" as a huge number.
		if err == nil && n < 1<<60 && (least == 0 || n < least) {
			least = n
		}
	}
	return least
})
