// Package gpunode finds the files through which Linux reaches a GPU, and says why OpenGL may be unable to use one. It
// loads no driver.
package gpunode

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Visible is the environment variable that lists the NVIDIA GPUs which a process is to use.
const Visible = "CUDA_VISIBLE_DEVICES"

const nvidiaNodes = "dev/nvidia[0-9]*"

// patterns are NVIDIA's files, DRM's, WSL's, and those of some boards. NVIDIA's GPUs have DRM files too.
var patterns = []string{nvidiaNodes, "dev/dri/renderD*", "dev/dxg", "dev/nvhost-gpu", "dev/nvgpu", "dev/mali*", "dev/kgsl-3d*"}

// MayExist is false if no context can be a hardware one.
func MayExist() bool { return runtime.GOOS != "linux" || first(os.DirFS("/")) != "" }

// first returns a GPU's file, or "".
func first(root fs.FS) string {
	for _, pattern := range patterns {
		if found, _ := fs.Glob(root, pattern); len(found) > 0 { // the patterns are valid
			return found[0]
		}
	}
	return ""
}

// Unused is the error for a GPU that the system shows, and on which no context opens.
type Unused struct{ Node, Remedy string }

func (u *Unused) Error() string { return "OpenGL cannot use the GPU at " + u.Node + ": " + u.Remedy }

// Explain is for a caller that has found no hardware context. It returns nil if there is no GPU, or if the user has
// hidden them all.
func Explain() *Unused {
	if runtime.GOOS != "linux" {
		return nil
	}
	return explain(os.DirFS("/"), os.LookupEnv)
}

func explain(root fs.FS, env func(string) (string, bool)) *Unused {
	node := first(root)
	nvidia, _ := path.Match(nvidiaNodes, node)
	if list, set := env(Visible); node == "" || nvidia && set && (list == "" || list[0] == '-') {
		return nil
	}
	u, vendors := &Unused{Node: "/" + node}, vendorFiles(root, env)
	switch {
	case nvidia && !slices.ContainsFunc(vendors, func(text []byte) bool { return bytes.Contains(text, []byte("libEGL_nvidia")) }):
		u.Remedy = "no EGL vendor file names NVIDIA's driver; install its OpenGL libraries, or in a container set " +
			"NVIDIA_DRIVER_CAPABILITIES=graphics and write " +
			`{"file_format_version":"1.0.0","ICD":{"library_path":"libEGL_nvidia.so.0"}} to /usr/share/glvnd/egl_vendor.d/10_nvidia.json`
	case len(vendors) == 0:
		u.Remedy = "there is no EGL vendor file; install the GPU's EGL driver (Debian and Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri)"
	default:
		u.Remedy = "install libEGL.so.1 and the GPU's driver, and let this user open that file; glint doctor lists what was tried"
	}
	return u
}

// vendorFiles returns the texts of the files from which libglvnd learns of EGL drivers.
func vendorFiles(root fs.FS, env func(string) (string, bool)) (texts [][]byte) {
	inRoot := func(name string) string {
		if !path.IsAbs(name) {
			name, _ = filepath.Abs(name) // without a working folder, nothing is found
		}
		return strings.TrimPrefix(path.Clean(name), "/")
	}
	var names []string
	if list, set := env("__EGL_VENDOR_LIBRARY_FILENAMES"); set {
		for name := range strings.SplitSeq(list, ":") {
			names = append(names, inRoot(name))
		}
	} else {
		folders, set := env("__EGL_VENDOR_LIBRARY_DIRS")
		if !set {
			folders = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d"
		}
		for folder := range strings.SplitSeq(folders, ":") {
			found, _ := fs.Glob(root, path.Join(inRoot(folder), "*.json"))
			names = append(names, found...)
		}
	}
	for _, name := range names {
		if text, err := fs.ReadFile(root, name); err == nil {
			texts = append(texts, text)
		}
	}
	return texts
}
