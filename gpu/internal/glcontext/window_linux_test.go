//go:build cgo

package glcontext

import (
	"bufio"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
)

func TestTheHiddenWindowLeavesGLFWAsItWas(t *testing.T) {
	if os.Getenv(childVariable) == "" {
		inChild(t, append(os.Environ(), "DISPLAY="+startXvfb(t))...)
		return
	}
	runtime.LockOSThread()
	if err := initGLFW(false); err != nil {
		t.Fatal(err)
	}
	if hadWindow.Load() {
		t.Error("Wake is enabled before there is a window")
	}
	if _, err := NewHidden(nil); err != nil {
		t.Fatal(err)
	}
	if !hadWindow.Load() {
		t.Error("Wake is not enabled by a window")
	}
	callers, err := glfw.CreateWindow(8, 8, "the caller's", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	if callers.GetAttrib(glfw.Visible) != glfw.True || callers.GetAttrib(glfw.OpenGLProfile) == glfw.OpenGLCoreProfile {
		t.Error("the caller's next window is invisible, or has glint's profile")
	}
}

func startXvfb(t *testing.T) (display string) {
	cmd := exec.CommandContext(t.Context(), "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset")
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // so that it removes its socket
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		t.Cleanup(func() { _ = cmd.Wait() })
		display, err = bufio.NewReader(out).ReadString('\n')
	}
	if err != nil {
		t.Fatalf("this test needs Xvfb (Debian and Ubuntu: apt-get install xvfb): %v", err)
	}
	return ":" + strings.TrimSpace(display)
}
