//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestStoppedBatchResumesToTheSameFiles(t *testing.T) {
	const models = 300
	dir := t.TempDir()
	for i := range models {
		obj := fmt.Sprintf("v 0 0 0\nv 1 0 0\nv %g 1 0\nf 1 2 3\n", float64(i)/100)
		// Long names make lines that fill the pipe, so the batch cannot end while nobody reads them.
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%0200d.obj", i)), []byte(obj), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	batch := func(out string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "glint", "render", dir, "-o", filepath.Join(out, "{name}.png"),
			"--backend", "cpu", "--size", "24x24", "--json", "--skip-existing")
	}
	whole := t.TempDir()
	if err := batch(whole).Run(); err != nil {
		t.Fatal(err)
	}
	want := contents(t, whole)
	if len(want) != models {
		t.Fatalf("%d files, want %d", len(want), models)
	}

	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			out := t.TempDir()
			cmd := batch(out)
			stderr := stopMidway(t, cmd, signal)
			left := contents(t, out)
			if signal != syscall.SIGKILL && (cmd.ProcessState.ExitCode() != int(trouble) || stderr != "glint: interrupted\n") {
				t.Errorf("%v, with %q", cmd.ProcessState, stderr)
			}
			finished := 0
			for name, data := range left {
				if data == want[name] && data != "" {
					finished++
				} else if signal != syscall.SIGKILL || !strings.HasPrefix(name, ".glint-") {
					t.Errorf("%s is partial", name)
				}
			}
			if finished == 0 || finished == models {
				t.Fatalf("%d files were finished, which is not midway", finished)
			}
			lines, err := batch(out).Output()
			if skipped := strings.Count(string(lines), `"status":"skipped"`); err != nil || skipped != finished {
				t.Errorf("skipped %d of %d finished files: %v", skipped, finished, err)
			}
			if !maps.Equal(contents(t, out), want) {
				t.Error("the files differ from those of one run")
			}
		})
	}
}

// stopMidway signals cmd after its twentieth line, and returns its standard error.
func stopMidway(t *testing.T, cmd *exec.Cmd, signal os.Signal) string {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	lines := bufio.NewReader(stdout)
	for i := 0; i < 20 && err == nil; i++ {
		_, err = lines.ReadString('\n')
	}
	if err == nil {
		err = cmd.Process.Signal(signal)
	}
	if err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, lines)
	_ = cmd.Wait() // the caller looks at the status
	return stderr.String()
}

func contents(t *testing.T, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	files := map[string]string{}
	for i := 0; i < len(entries) && err == nil; i++ {
		var data []byte
		data, err = os.ReadFile(filepath.Join(dir, entries[i].Name()))
		files[entries[i].Name()] = string(data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return files
}
