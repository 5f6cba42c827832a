//go:build cgo

package glcontext

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// softwareRenderers are the parts of GL_RENDERER that give away a driver which draws on the CPU.
var softwareRenderers = []string{
	"llvmpipe", "softpipe", "swiftshader", "software rasterizer", "software renderer", "microsoft basic render", "gdi generic",
}

// IsSoftware reports whether the driver with some GL_RENDERER draws on the CPU.
func IsSoftware(renderer string) bool {
	renderer = strings.ToLower(renderer)
	return slices.ContainsFunc(softwareRenderers, func(name string) bool { return strings.Contains(renderer, name) })
}

// class says what kind of device something is. A higher one is better.
type class uint8

const (
	software class = iota
	integrated
	// unknown is hardware that may be either.
	unknown
	discrete
)

// device is an EGL device.
type device struct {
	number int
	class  class
	// memory is the bytes of its own, or zero if that is not known.
	memory uint64
	// hidden says that CUDA_VISIBLE_DEVICES leaves it out.
	hidden bool
}

// bestFirst sorts devices by class and then by memory, which tells AMD's cards from its integrated GPUs.
func bestFirst(devices []device) {
	slices.SortStableFunc(devices, func(a, b device) int {
		return cmp.Or(cmp.Compare(b.class, a.class), cmp.Compare(b.memory, a.memory))
	})
}

// describe adds what the kernel knows of the device with some DRM file, such as /dev/dri/card0.
func (d *device) describe(root fs.FS, file string) {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, path.Join("sys/class/drm", path.Base(file), "device", name)) // each is optional
		return strings.TrimSpace(string(text))
	}
	d.memory, _ = strconv.ParseUint(read("mem_info_vram_total"), 10, 64)
	const nvidia, intel = "0x10de", "0x8086"
	switch vendor := read("vendor"); {
	case d.class != unknown:
	case vendor == intel && strings.Contains(read("uevent"), "PCI_SLOT_NAME=0000:00:"): // on the processor's own bus
		d.class = integrated
	case vendor == intel, vendor == nvidia:
		d.class = discrete
	}
}
