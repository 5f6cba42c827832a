//go:build cgo

package glcontext

import (
	"slices"
	"strconv"
	"strings"
)

// cudaDevice is what EGL knows of a device of NVIDIA's driver.
type cudaDevice struct {
	// number is EGL's.
	number int
	// uuid is in hexadecimal digits, or empty for a driver without EGL_EXT_device_persistent_id.
	uuid string
	// ordinal returns CUDA's number for it, or -1. That starts CUDA, which is slow.
	ordinal func() int
}

// visible returns EGL's numbers of the devices that a value of CUDA_VISIBLE_DEVICES names, in its order. As in CUDA,
// the list ends before the first entry that does not name exactly one device.
func visible(devices []cudaDevice, list string) (numbers []int) {
	entries := strings.Split(list, ",")
	for place, entry := range entries {
		entry = strings.TrimSpace(entry)
		var named []cudaDevice
		if uuid, ok := strings.CutPrefix(entry, "GPU-"); ok && len(devices) > 0 && devices[0].uuid == "" {
			named = where(devices, func(d cudaDevice) bool { return d.ordinal() == place }) // only CUDA can tell
		} else if ok {
			digits := strings.ToLower(strings.ReplaceAll(uuid, "-", ""))
			named = where(devices, func(d cudaDevice) bool { return digits != "" && strings.HasPrefix(d.uuid, digits) })
		} else if index, err := strconv.Atoi(entry); err == nil && index >= 0 {
			named = withIndex(devices, index, place, len(entries))
		}
		if len(named) != 1 {
			break
		}
		numbers = append(numbers, named[0].number)
	}
	return numbers
}

// withIndex returns the device that an index names, which stands at some place in a list of some length.
func withIndex(devices []cudaDevice, index, place, length int) []cudaDevice {
	known := where(devices, func(d cudaDevice) bool { return d.ordinal() >= 0 })
	switch {
	case len(known) == 0 && index < len(devices): // there is no CUDA library, which leaves EGL's order
		return devices[index : index+1]
	case len(known) <= length: // CUDA has applied the list, and counts what is left from 0
		index = place
	}
	return where(known, func(d cudaDevice) bool { return d.ordinal() == index })
}

func where(devices []cudaDevice, keep func(cudaDevice) bool) []cudaDevice {
	return slices.DeleteFunc(slices.Clone(devices), func(d cudaDevice) bool { return !keep(d) })
}

// restrict puts the devices that a value of CUDA_VISIBLE_DEVICES names first, and hides NVIDIA's others.
func restrict(all []device, nvidia []cudaDevice, list string) {
	named := visible(nvidia, list)
	rank := func(d device) int { return slices.Index(append(slices.Clip(named), d.number), d.number) }
	slices.SortStableFunc(all, func(a, b device) int { return rank(a) - rank(b) })
	for i, d := range all {
		all[i].hidden = rank(d) == len(named) && slices.ContainsFunc(nvidia, func(c cudaDevice) bool { return c.number == d.number })
	}
}
