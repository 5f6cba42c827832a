package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// Mesa's softpipe runs this for ever, where llvmpipe would give up. Only the driver can read it, so it has no guard.
const hangingShader = `#version 330 core
#extension GL_ARB_texture_gather : enable
uniform sampler2D none;
out vec4 c;
void main() { c = textureGather(none, vec2(0)); while (c.r >= -gl_FragCoord.x) c.r = fract(c.r + 0.25); }`

func TestOneSignalEndsAHungDriver(t *testing.T) {
	if !hasCgo() {
		t.Skip("this build has no OpenGL")
	}
	shader, out := filepath.Join(t.TempDir(), "hang.frag"), t.TempDir()
	if err := os.WriteFile(shader, []byte(hangingShader), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, kill := context.WithCancel(t.Context())
	defer kill()
	// An animation's file is open while its frames are drawn.
	cmd := exec.CommandContext(ctx, "glint", "render", shader, "--backend", "gpu", "--size", "2x2", "--frames", "2", "-o", filepath.Join(out, "x.gif"))
	var stderr strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), "GALLIUM_DRIVER=softpipe", "LIBGL_ALWAYS_SOFTWARE=1"), &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for spun := false; !spun; time.Sleep(20 * time.Millisecond) {
		ticks, ended := cpuTicks(t, cmd.Process.Pid)
		if ended {
			t.Fatalf("the driver did not hang: %v, with %q", cmd.Wait(), &stderr)
		}
		spun = ticks > 70
	}
	if len(contents(t, out)) != 1 {
		t.Error("no temporary file is open")
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(2*time.Second, kill).Stop()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != int(trouble) || stderr.String() != "glint: interrupted\n" {
		t.Errorf("two seconds after the signal: %v, with %q", err, &stderr)
	}
	for name := range contents(t, out) {
		t.Errorf("%s is left", name)
	}
}

// cpuTicks returns the hundredths of a second for which a child has run its own code.
func cpuTicks(t *testing.T, pid int) (ticks int, ended bool) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		t.Fatal(err)
	}
	_, afterName, _ := strings.Cut(string(stat), ") ")
	fields := strings.Fields(afterName)
	if ticks, err = strconv.Atoi(fields[11]); err != nil {
		t.Fatal(err)
	}
	return ticks, fields[0] == "Z"
}
