package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestAHangUpEndsAVideoUnlessItIsIgnored(t *testing.T) {
	// This ffmpeg says when it has got a frame, and holds the video up until it is told to go on.
	const ffmpeg = `#!/bin/sh
for last; do :; done
case "$*" in *-vf*)
	head -c 1 >/dev/null; touch "$0.started"
	while [ ! -e "$0.go" ]; do sleep 0.02 2>&-; done
esac
cat >/dev/null; echo video >"${last#file:}"
`
	for starter, want := range map[string]int{"env": int(trouble), "nohup": 0} {
		t.Run(starter, func(t *testing.T) {
			bin, scratch, out := t.TempDir(), t.TempDir(), t.TempDir()
			if err := os.WriteFile(filepath.Join(bin, "ffmpeg"), []byte(ffmpeg), 0o755); err != nil {
				t.Fatal(err)
			}
			// The tests themselves may run under nohup.
			cmd := exec.CommandContext(t.Context(), "env", "--default-signal=HUP", starter,
				"glint", "render", "--backend", "cpu", "--size", "8x8", "--turntable", "2", "-o", filepath.Join(out, "a.mp4"))
			var stderr strings.Builder
			cmd.Env, cmd.Stderr = append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"), "TMPDIR="+scratch), &stderr
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			for end := time.Now().Add(time.Minute); len(contents(t, bin)) < 2; time.Sleep(10 * time.Millisecond) {
				if time.Now().After(end) {
					t.Fatal("ffmpeg gets no frame")
				}
			}
			if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
				t.Fatal(err)
			}
			goOn := func() { _ = os.WriteFile(filepath.Join(bin, "ffmpeg.go"), nil, 0o666) }
			defer time.AfterFunc(2*grace, goOn).Stop()
			err := cmd.Wait()
			goOn()
			if cmd.ProcessState.ExitCode() != want {
				t.Errorf("%v, with %q", err, &stderr)
			}
			files := contents(t, out)
			if want == 0 && files["a.mp4"] != "video\n" {
				t.Error("there is no video")
			} else if want == 0 {
				delete(files, "a.mp4")
			}
			if left, _ := os.ReadDir(scratch); len(left) > 0 || len(files) > 0 {
				t.Errorf("%v and %v are left", left, files)
			}
		})
	}
}
