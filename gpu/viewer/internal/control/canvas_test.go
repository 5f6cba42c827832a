package control

import (
	"errors"
	"image"
	"slices"
	"testing"
	"time"

	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func canvas(reads content.Inputs) *content.Content {
	return &content.Content{Input: "a.frag", Scene: &scene.Scene{Canvas: new(scene.Shader)}, Reads: reads}
}

func showingCanvas(reads content.Inputs) *State {
	s := New()
	s.Size = image.Pt(200, 100)
	s.Offer(canvas(reads))
	s.Draw(succeed)
	return s
}

// next does what the window does for a frame.
func (s *State) next() View {
	s.Advance(time.Second)
	return s.typed("")
}

func TestShadertoysMouse(t *testing.T) {
	s := showingCanvas(content.Clock | content.Drag | content.Pointer)
	s.Scale = 2
	for _, step := range []struct {
		what string
		do   func()
		want geom.Vec4
	}{
		{"a move", func() { s.Move(10.5, 20.5) }, geom.Vec4{}},
		{"the press", func() { s.Press(Left, false) }, geom.V4(10, 79, 10, 79)},
		{"the frame after", func() {}, geom.V4(10, 79, 10, -79)},
		{"a drag of one pixel", func() { s.Move(11, 21) }, geom.V4(11, 79, 10, -79)},
		{"a drag out of the window", func() { s.Move(-5, 500) }, geom.V4(0, 0, 10, -79)},
		{"the release", func() { s.Move(30, 40); s.Release(Left, time.Now()); s.Move(50, 60) }, geom.V4(30, 60, -10, -79)},
		{"the right button", func() { s.Press(Right, false) }, geom.V4(30, 60, -10, -79)},
		{"a click within a frame", func() { s.Press(Left, true); s.Release(Left, time.Now()) }, geom.V4(50, 40, 50, 40)},
		{"the frame after that", func() {}, geom.V4(50, 40, -50, -40)},
	} {
		if step.do(); s.next().Settings.Mouse.Drag != step.want {
			t.Errorf("after %s iMouse is %v, want %v", step.what, s.View().Settings.Mouse.Drag, step.want)
		}
	}
	if s.Move(7.5, 0.5); s.next().Settings.Mouse.Position != geom.V2(7.5, 99.5) {
		t.Errorf("the pointer is at %v", s.View().Settings.Mouse.Position)
	}
}

func TestMouseDrawsOnlyWhatReadsIt(t *testing.T) {
	for reads, want := range map[content.Inputs]bool{
		0: false, content.Drag: false, content.Pointer: true,
		content.Pointer | content.Clock: true, content.Pointer | content.Feedback: false,
	} {
		s := showingCanvas(reads)
		s.Key(' ')
		if s.Move(5, 5); s.Stale() != want {
			t.Errorf("paused, with the inputs %04b, a move makes the view stale: %v", reads, !want)
		}
	}
}

func TestStepsAreDrawnOneByOne(t *testing.T) {
	s := showingCanvas(content.Feedback)
	if o := s.next().Settings; o.Frame != 1 || o.Time != 1 || o.FrameTime != 1 || time.Since(o.Date) > time.Hour {
		t.Errorf("the second frame has the options %+v", o.Options)
	}
	for _, key := range ".0..." {
		s.Key(key)
	}
	var frames []int
	for range 6 {
		frames = append(frames, s.next().Settings.Frame)
	}
	if got := s.View().Settings.Time; !slices.Equal(frames, []int{0, 1, 2, 3, 3, 3}) || got < 0.0499 || got > 0.0501 {
		t.Errorf("the frames are %v, and the time %v", frames, got)
	}
}

func TestOnlyFeedbackRestarts(t *testing.T) {
	for what, change := range map[string]func(*State){
		"a reload":     func(s *State) { s.Offer(canvas(s.content.Reads)) },
		"a new size":   func(s *State) { s.Size.X++ },
		"a comparison": func(s *State) { s.Key('c') },
	} {
		for reads, want := range map[content.Inputs]int{content.Clock: 2, content.Feedback: 0} {
			s := showingCanvas(reads)
			s.next()
			if change(s); s.next().Settings.Frame != want {
				t.Errorf("after %s with the inputs %04b, the frame is %d", what, reads, s.Frame())
			}
		}
	}
	s, broken := showingCanvas(content.Feedback), canvas(content.Feedback)
	s.next()
	s.Offer(broken)
	s.Draw(func(v View) error { return map[*content.Content]error{broken: errors.New("broken")}[v.Content] })
	if s.Frame() != 1 || len(s.Errors()) != 1 {
		t.Errorf("after a failed reload the frame is %d, with the errors %v", s.Frame(), s.Errors())
	}
}

func TestCanvasHasNoCameraOrModes(t *testing.T) {
	s := showingCanvas(0)
	for _, key := range "sbfwdtvilor17+-" + string(KeyLeft) {
		if s.Key(key) != None || s.Stale() || s.Notice != "" {
			t.Errorf("%q does something", key)
		}
	}
	s.Scroll(1)
	s.Press(Left, false)
	s.Release(Left, time.Now())
	if s.Settle(time.Now().Add(time.Hour)) || s.Stale() || len(s.Modes()) != 1 {
		t.Errorf("the mouse changes the view, or there are the modes %v", s.Modes())
	}
}
