// Command povray times glint's ray tracer against POV-Ray, whole process, on one scene: a reflective model on a
// reflective floor, with one light, five bounces and one ray a pixel.
//
//	go run ./internal/bench/povray -glint bin/glint bunny.obj
//
// It runs the two in turn and prints one row of a Markdown table, with median wall-clock and processor times.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

type settings struct {
	model, glint, keep           string
	width, height, threads, runs int
}

func main() {
	var s settings
	flag.StringVar(&s.glint, "glint", filepath.Join("bin", "glint"), "the glint `program`")
	flag.StringVar(&s.keep, "keep", "", "keep the scenes and the pictures in this `folder`")
	flag.IntVar(&s.width, "width", 1920, "of the picture")
	flag.IntVar(&s.height, "height", 1080, "of the picture")
	flag.IntVar(&s.threads, "threads", 2, "for each program")
	flag.IntVar(&s.runs, "runs", 5, "of each program")
	flag.Parse()
	s.model = flag.Arg(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	row, err := race(ctx, &s)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "povray:", err)
		os.Exit(2)
	}
	fmt.Println(row)
}

// race returns the row of the table.
func race(ctx context.Context, s *settings) (row string, err error) {
	if s.model == "" || min(s.width, s.height, s.threads, s.runs) < 1 {
		return "", errors.New("give one OBJ file, and a positive width, height, threads and runs")
	}
	glint, err := exec.LookPath(s.glint)
	if err == nil {
		glint, err = filepath.Abs(glint)
	}
	if err != nil {
		return "", fmt.Errorf("%w: run make build", err)
	}
	folder := s.keep
	if folder == "" {
		if folder, err = os.MkdirTemp("", "glint-povray-"); err != nil {
			return "", err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	}
	if err := writeScenes(ctx, s, folder); err != nil {
		return "", err
	}

	threads := strconv.Itoa(s.threads)
	ours := &runner{command: []string{glint, "render", "scene.yaml", "--backend", "ray", "--threads", threads, "--quiet", "-o", "glint.png"}}
	theirs := &runner{command: []string{
		"povray", "+Iscene.pov", "+Opovray.png", "+FN", "-A", "-D", "-V", "+WT" + threads,
		"+W" + strconv.Itoa(s.width), "+H" + strconv.Itoa(s.height),
	}}
	runners := []*runner{ours}
	if _, err := exec.LookPath("povray"); err == nil {
		runners = append(runners, theirs)
	}
	for range s.runs {
		for _, r := range runners {
			if err := r.run(ctx, folder); err != nil {
				return "", err
			}
		}
	}
	row = fmt.Sprintf("| %s, %d×%d, %d threads | glint %v | ", filepath.Base(s.model), s.width, s.height, s.threads, ours)
	if len(runners) == 1 {
		return row + "povray is not on PATH | |", nil
	}
	return row + fmt.Sprintf("POV-Ray %v | %.1f× (%.1f× CPU) |", theirs,
		median(theirs.wall)/median(ours.wall), median(theirs.processor)/median(ours.processor)), nil
}

// runner times one program, in seconds.
type runner struct {
	command         []string
	wall, processor []float64
}

func (r *runner) run(ctx context.Context, folder string) error {
	cmd, start := exec.CommandContext(ctx, r.command[0], r.command[1:]...), time.Now()
	cmd.Dir = folder
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", r.command[0], err, output)
	}
	r.wall = append(r.wall, time.Since(start).Seconds())
	r.processor = append(r.processor, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return nil
}

func (r *runner) String() string {
	return fmt.Sprintf("%.2f s (%.2f s CPU)", median(r.wall), median(r.processor))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
