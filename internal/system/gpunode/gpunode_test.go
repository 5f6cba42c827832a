package gpunode

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestSaysWhyAGPUIsUnused(t *testing.T) {
	const (
		mesa   = " usr/share/glvnd/egl_vendor.d/mesa.json"
		nvidia = " etc/glvnd/egl_vendor.d/nvidia.json"
		other  = "let this user open"
	)
	for _, c := range []struct{ files, variable, want string }{
		{"dev/dri/card0" + mesa, "", ""}, // a server's management chip, which renders nothing
		{"dev/nvidia3 dev/dri/renderD128" + mesa, "", "/dev/nvidia3: no EGL vendor file names NVIDIA's"},
		{"dev/nvidia3" + mesa + nvidia, "", other},
		{"dev/dri/renderD128", "", "/dev/dri/renderD128: there is no EGL vendor file"},
		{"dev/dxg" + mesa, "", other},
		{"dev/nvidia0 opt/nvidia.json", "__EGL_VENDOR_LIBRARY_DIRS=/none:/opt/", other},
		{"dev/nvidia0 opt/nvidia.json", "__EGL_VENDOR_LIBRARY_FILENAMES=/opt/nvidia.json", other},
		{"dev/nvidia0" + nvidia, "__EGL_VENDOR_LIBRARY_FILENAMES=/gone.json", "10_nvidia.json"},
		{"dev/nvidia0", "CUDA_VISIBLE_DEVICES=", ""},
		{"dev/nvidia0", "CUDA_VISIBLE_DEVICES=-1", ""},
		{"dev/nvidia0", "CUDA_VISIBLE_DEVICES=0", "10_nvidia.json"},
	} {
		root := fstest.MapFS{}
		for name := range strings.FieldsSeq(c.files) {
			root[name] = &fstest.MapFile{Data: []byte("libEGL_" + name[strings.LastIndex(name, "/")+1:])}
		}
		key, value, _ := strings.Cut(c.variable, "=")
		u := explain(root, func(name string) (string, bool) { return value, name == key })
		if (u == nil) != (c.want == "") || u != nil && !strings.Contains(u.Error(), c.want) {
			t.Errorf("%+v: got %v", c, u)
		}
	}
}
