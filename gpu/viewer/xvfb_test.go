//go:build cgo && linux

package viewer

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/glint/glint/imaging"
)

// inputVariable turns the test binary into a viewer of the input that it names.
const inputVariable = "GLINT_TEST_VIEW"

// raceVariable lets that viewer draw with cpuref.
const raceVariable = "GLINT_TEST_RACE"

// patience is how long a condition may take to come true. It only decides how soon a broken test fails.
const patience = 90 * time.Second

func TestMain(m *testing.M) {
	if input := os.Getenv(inputVariable); input != "" {
		say := func(text string) { fmt.Fprintln(os.Stderr, text) }
		if err := Run(context.Background(), Options{Input: input, Log: say, AlwaysOpenGL: os.Getenv(raceVariable) == ""}); err != nil {
			say(err.Error())
			os.Exit(2)
		}
		return
	}
	if name := os.Getenv(programVariable); name != "" {
		runTestProgram(name)
		return
	}
	m.Run()
	server.stop()
}

// xvfb is the tests' own X server. It has no window manager, so a window lies at the screen's top left corner.
type xvfb struct {
	once         sync.Once
	err          error
	process      *exec.Cmd
	dir, display string
}

var server xvfb

func display(t *testing.T) string {
	t.Helper()
	server.once.Do(func() { server.err = server.start() })
	if server.err != nil {
		t.Fatalf("these tests need Xvfb and xdotool (Debian and Ubuntu: apt-get install xvfb xdotool): %v", server.err)
	}
	return server.display
}

func (x *xvfb) start() (err error) {
	if x.dir, err = os.MkdirTemp("", "xvfb"); err != nil {
		return err
	}
	cmd := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-screen", "0", "1280x800x24", "-fbdir", x.dir)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return err
	}
	x.process = cmd
	number, err := bufio.NewReader(out).ReadString('\n')
	x.display = ":" + strings.TrimSpace(number)
	return err
}

func (x *xvfb) stop() {
	if x.process != nil {
		_ = x.process.Process.Signal(syscall.SIGTERM)
		_ = x.process.Wait()
	}
	_ = os.RemoveAll(x.dir)
}

// grab returns part of the screen, from the XWD file that the server draws into.
func grab(t *testing.T, area image.Rectangle) *image.NRGBA {
	t.Helper()
	data := must(os.ReadFile(filepath.Join(server.dir, "Xvfb_screen0")))
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	header, byteOrder, bits, stride, colors := field(0), field(7), field(11), field(12), field(19)
	if bits != 32 || byteOrder != 0 || field(14) != 0xff0000 {
		t.Fatalf("the screen has %d bits a pixel, byte order %d and the red mask %#x", bits, byteOrder, field(14))
	}
	img := image.NewNRGBA(area)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			p := data[header+12*colors+y*stride+4*x:]
			img.SetNRGBA(x, y, color.NRGBA{p[2], p[1], p[0], 255})
		}
	}
	return img
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// session is a viewer in a process of its own, with dir as its working folder.
type session struct {
	t        *testing.T
	dir, log string
	process  *exec.Cmd
	ended    chan struct{}
	window   string
}

func launch(t *testing.T, dir, input, display string) *session {
	t.Helper()
	return launchProgram(t, must(os.Executable()), dir, input, display)
}

func launchProgram(t *testing.T, program, dir, input, display string) *session {
	t.Helper()
	s := &session{t: t, dir: dir, log: filepath.Join(t.TempDir(), "log"), ended: make(chan struct{})}
	log := must(os.Create(s.log))
	s.process = exec.Command(program)
	s.process.Dir, s.process.Stdout, s.process.Stderr = dir, log, log
	s.process.Env = append(os.Environ(), "DISPLAY="+display, inputVariable+"="+input)
	if err := errors.Join(s.process.Start(), log.Close()); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(s.ended)
		_ = s.process.Wait() // status reads the outcome
	}()
	t.Cleanup(func() {
		_ = s.process.Process.Kill() // it may have ended
		<-s.ended
	})
	return s
}

// view starts a viewer, waits for its window and puts the pointer in it.
func view(t *testing.T, dir, input string) *session {
	t.Helper()
	s := launch(t, dir, input, display(t))
	s.findWindow()
	// A window that is still loading has the default size. The tests' scenes all ask for another.
	s.until("the scene's size", func() error {
		if geometry := s.do("getwindowgeometry", s.window); strings.Contains(geometry, "1280x720") {
			return errors.New(geometry)
		}
		return nil
	})
	s.focus()
	return s
}

func (s *session) findWindow() {
	s.t.Helper()
	s.findTitled("glint")
}

func (s *session) findTitled(title string) {
	s.t.Helper()
	s.until("a window", func() error {
		out, err := s.try("search", "--all", "--onlyvisible", "--pid", strconv.Itoa(s.process.Process.Pid), "--name", title)
		s.window = out
		return err
	})
}

func (s *session) focus() {
	s.t.Helper()
	s.do("windowmove", s.window, "0", "0", "mousemove", "150", "100", "windowfocus", s.window)
}

func (s *session) try(args ...string) (string, error) {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = append(os.Environ(), "DISPLAY="+server.display)
	out, err := cmd.CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		s.t.Fatal(err)
	} else if err != nil {
		err = fmt.Errorf("xdotool %v: %w: %s", args, err, out)
	}
	return strings.TrimSpace(string(out)), err
}

// do runs xdotool.
func (s *session) do(args ...string) string {
	s.t.Helper()
	out, err := s.try(args...)
	if err != nil {
		s.t.Fatal(err)
	}
	return out
}

func (s *session) keys(keys ...string) {
	s.t.Helper()
	s.do(append([]string{"key"}, keys...)...)
}

func (s *session) drag(button string, from, to image.Point) {
	s.t.Helper()
	n := strconv.Itoa
	s.do("mousemove", n(from.X), n(from.Y), "mousedown", button, "mousemove", n(to.X), n(to.Y), "mouseup", button)
}

func (s *session) logged() string { return string(must(os.ReadFile(s.log))) }

// until waits for check to return nil. If it never does, the screen is kept as a PNG.
func (s *session) until(what string, check func() error) {
	s.t.Helper()
	deadline := time.After(patience)
	for err := check(); err != nil; err = check() {
		select {
		case <-time.After(20 * time.Millisecond):
			continue
		case <-s.ended:
			err = fmt.Errorf("the viewer ended: %w", err)
		case <-deadline:
		}
		name := filepath.Join(s.t.ArtifactDir(), "screen.png")
		err = errors.Join(err, imaging.Save(name, grab(s.t, image.Rect(0, 0, 1280, 800))))
		s.t.Fatalf("waiting for %s: %v\nwith -artifacts, the screen stays in %s\nlog:\n%s", what, err, name, s.logged())
	}
}

func (s *session) untilLogged(text string) {
	s.t.Helper()
	s.until(text, func() error {
		if !strings.Contains(s.logged(), text) {
			return errors.New("it is not in the log")
		}
		return nil
	})
}

// untilShown waits for an area of the screen to equal that of want, to the byte.
func (s *session) untilShown(what string, want *image.NRGBA, area image.Rectangle) {
	s.t.Helper()
	s.until(what, func() error {
		if n := differing(grab(s.t, area), want, 0); n > 0 {
			return fmt.Errorf("%d pixels differ", n)
		}
		return nil
	})
}

// untilCounted waits for at least so many pixels in an area of the screen to match.
func (s *session) untilCounted(what string, area image.Rectangle, least int, match func(color.NRGBA) bool) {
	s.t.Helper()
	s.until(what, func() error {
		if n := matching(grab(s.t, area), match); n < least {
			return fmt.Errorf("%d pixels match, of the %d expected", n, least)
		}
		return nil
	})
}

// untilIdle waits for half a second in which the viewer is given no time on any processor.
func (s *session) untilIdle() {
	s.t.Helper()
	last, since := "", time.Now()
	s.until("no use of the CPU", func() error {
		stat := string(must(os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.process.Process.Pid))))
		fields := strings.Fields(stat[strings.LastIndex(stat, ")")+1:])
		// Waking takes less than the 10 ms that these times count in, so each thread's wakings count too.
		used := fields[11] + " " + fields[12]
		for _, name := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", s.process.Process.Pid))) {
			status, _ := os.ReadFile(name) // a thread may end
			_, switches, _ := strings.Cut(string(status), "voluntary_ctxt_switches")
			used += switches
		}
		if used != last {
			last, since = used, time.Now()
		}
		if time.Since(since) < time.Second/2 {
			return errors.New("it keeps running")
		}
		return nil
	})
}

// status waits for the viewer to end.
func (s *session) status() int {
	s.t.Helper()
	select {
	case <-s.ended:
	case <-time.After(patience):
		s.t.Fatalf("the viewer does not end; log:\n%s", s.logged())
	}
	return s.process.ProcessState.ExitCode()
}

func (s *session) quit(key string) {
	s.t.Helper()
	s.keys(key)
	if status := s.status(); status != 0 {
		s.t.Fatalf("%s quits with status %d; log:\n%s", key, status, s.logged())
	}
}

// differing counts the pixels of a that are more than tolerance from those of b.
func differing(a, b *image.NRGBA, tolerance uint8) (n int) {
	apart := func(p, q uint8) uint8 { return max(p, q) - min(p, q) }
	for y := a.Rect.Min.Y; y < a.Rect.Max.Y; y++ {
		for x := a.Rect.Min.X; x < a.Rect.Max.X; x++ {
			if p, q := a.NRGBAAt(x, y), b.NRGBAAt(x, y); max(apart(p.R, q.R), apart(p.G, q.G), apart(p.B, q.B), apart(p.A, q.A)) > tolerance {
				n++
			}
		}
	}
	return n
}

func matching(img *image.NRGBA, match func(color.NRGBA) bool) (n int) {
	for p := img.Pix; len(p) > 0; p = p[4:] {
		if match(color.NRGBA{p[0], p[1], p[2], p[3]}) {
			n++
		}
	}
	return n
}
