//go:build cgo

package glcontext

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const childVariable = "GLINT_TEST_CHILD"

// inChild runs the calling test again in a new process, since libEGL and GLFW are set up once. The process has only the
// given environment.
func inChild(t *testing.T, env ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(env, childVariable+"=1")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func TestHonoursCUDAVisibleDevices(t *testing.T) {
	if os.Getenv(childVariable) != "" {
		var tried []int
		for _, c := range Candidates() {
			if _, err := c.Open(); !errors.Is(err, errHidden) {
				tried = append(tried, c.Device)
			}
		}
		if _, err := Device(0)[0].Open(); errors.Is(err, errHidden) {
			t.Error("a device that is asked for by its number is hidden")
		}
		fmt.Println(tried)
		return
	}
	dir := t.TempDir()
	if out, err := exec.Command("cc", "-shared", "-fPIC", "-o", filepath.Join(dir, "libEGL.so.1"), "testdata/egl.c").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	// Device 3 is software, and -1 stands for the surfaceless platform and the window, which could take any GPU.
	for env, want := range map[string]string{
		"ORDINALS=012":                             "[0 1 2 -1 3 -1]",
		"ORDINALS=--0 CUDA_VISIBLE_DEVICES=1":      "[2 3]", // CUDA's order is not EGL's
		"ORDINALS=1-0 CUDA_VISIBLE_DEVICES=2,0":    "[2 0 3]",
		"ORDINALS=210 CUDA_VISIBLE_DEVICES=2,1,0":  "[2 1 0 -1 3 -1]",
		"ORDINALS=201 CUDA_VISIBLE_DEVICES=2":      "[0 3]", // a driver whose numbers ignore the list
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=1":      "[1 3]", // no CUDA library
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=2,-1,0": "[2 3]",
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=3":      "[3]",
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=-1":     "[3]",
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=":       "[3]",

		"ORDINALS=--- CUDA_VISIBLE_DEVICES=GPU-aba1a1a1-a1a1-a1a1-a1a1-a1a1a1a1a1a1": "[1 3]",
		"ORDINALS=1-0 CUDA_VISIBLE_DEVICES=GPU-ABA2,GPU-aba0":                        "[2 0 3]",
		"ORDINALS=--- CUDA_VISIBLE_DEVICES=GPU-ab":                                   "[3]",
		"ORDINALS=-0- CUDA_VISIBLE_DEVICES=GPU-aba1 OLD_DRIVER=1":                    "[1 3]",
	} {
		if got, _, _ := strings.Cut(inChild(t, append(strings.Fields(env), "LD_LIBRARY_PATH="+dir)...), "\n"); got != want {
			t.Errorf("%s tries %s, want %s", env, got, want)
		}
	}
}
