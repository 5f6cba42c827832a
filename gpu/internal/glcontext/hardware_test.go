//go:build cgo

package glcontext

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestTellsSoftwareFromHardware(t *testing.T) {
	for renderer, want := range map[string]bool{
		"llvmpipe (LLVM 15.0.6, 256 bits)": true, "zink (SwiftShader Device (Subzero))": true, "Apple Software Renderer": true,
		"D3D12 (Microsoft Basic Render Driver)": true, "D3D12 (NVIDIA GeForce RTX 3060)": false, "Apple M2": false,
		"AMD Radeon RX 6600 (navi23, LLVM 15.0.6, DRM 3.49)": false,
	} {
		if IsSoftware(renderer) != want {
			t.Errorf("%s is software: %v", renderer, !want)
		}
	}
}

func TestPrefersDiscreteDevices(t *testing.T) {
	cards := map[string]map[string]string{
		"intel":   {"vendor": "0x8086", "uevent": "DRIVER=i915\nPCI_SLOT_NAME=0000:00:02.0"},
		"arc":     {"vendor": "0x8086", "uevent": "DRIVER=i915\nPCI_SLOT_NAME=0000:03:00.0"},
		"apu":     {"vendor": "0x1002", "mem_info_vram_total": "536870912"},
		"radeon":  {"vendor": "0x1002", "mem_info_vram_total": "8589934592"},
		"geforce": {"vendor": "0x10de"},
	}
	root := fstest.MapFS{}
	for card, files := range cards {
		for name, text := range files {
			root["sys/class/drm/"+card+"/device/"+name] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
	}
	for _, worseThenBetter := range [][2]string{{"intel", "arc"}, {"intel", "radeon"}, {"intel", "geforce"}, {"apu", "radeon"}, {"apu", "geforce"}} {
		devices := []device{{number: 0, class: software}}
		for i, card := range worseThenBetter {
			d := device{number: i + 1, class: unknown}
			d.describe(root, "/dev/dri/"+card)
			devices = append(devices, d)
		}
		bestFirst(devices)
		if order := []int{devices[0].number, devices[1].number, devices[2].number}; !slices.Equal(order, []int{2, 1, 0}) {
			t.Errorf("software and %v are tried in the order %v", worseThenBetter, order)
		}
	}
}
