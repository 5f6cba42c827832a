package control

import (
	"image"
	"math"
	"time"

	"github.com/glint/glint/scene/geom"
)

// Button is a button of the mouse.
type Button uint8

// The values of Button.
const (
	Left Button = iota
	Right
	Middle
)

// gesture is what a drag does.
type gesture uint8

const (
	idle gesture = iota
	orbiting
	panning
	lighting
	dividing
	sliding
	// pointing is a drag on a canvas, which only its shader sees.
	pointing
)

type point struct{ x, y float64 }

func (p point) distance(q point) float64 { return math.Hypot(p.x-q.x, p.y-q.y) }
func (p point) pixel() image.Point       { return image.Pt(int(math.Floor(p.x)), int(math.Floor(p.y))) }

type mouse struct {
	// at is the cursor, and from is how far the drag has been followed.
	at, from point
	gesture  gesture
	button   Button
	dragged  bool
	// clicked and clickedAt are the last click, which the next may double.
	clicked   time.Time
	clickedAt point
	// pending says that the last click has yet to set the probe.
	pending bool
	// seen says that the cursor has been in the window, and inside that it is now.
	seen, inside bool
	drag         drag
}

const (
	// slack is how far a click may slip, and grip how near to the divider a drag takes it, in ordinary pixels.
	slack, grip = 3, 10
	doubleClick = 350 * time.Millisecond
	// dragTurn is the degrees that a drag over the window's height turns.
	dragTurn = 200
)

// Cursor returns the pixel under the cursor.
func (s *State) Cursor() image.Point { return s.mouse.at.pixel() }

// OnDivider reports whether a drag would move the split, or does.
func (s *State) OnDivider() bool {
	if s.mouse.gesture != idle {
		return s.mouse.gesture == dividing
	}
	return s.Display == Split && math.Abs(s.mouse.at.x-float64(s.Divider())) <= grip*s.Scale
}

// Press starts a click or a drag, unless another button has.
func (s *State) Press(b Button, shift bool) {
	m := &s.mouse
	if s.content == nil || m.gesture != idle || s.onReading() {
		return
	}
	switch {
	case s.onBoard():
		if b != Left || !s.grab() {
			return
		}
		m.gesture = sliding
	case s.Canvas() && b == Right:
		s.toggleProbe(m.at.pixel()) // there is no drag to tell it from
		return
	case s.Canvas() && b != Left:
		return
	case s.Canvas() && !s.OnDivider():
		m.gesture = pointing
	case b != Left:
		m.gesture = panning
	case shift && !s.Canvas():
		m.gesture = lighting
	case s.OnDivider():
		m.gesture = dividing
	default:
		m.gesture = orbiting
	}
	m.button, m.from, m.dragged = b, m.at, m.gesture == sliding
	if m.gesture == pointing || m.gesture == orbiting {
		at := floor(s.inPicture())
		m.drag = drag{from: at, to: at, down: true, fresh: true}
	}
}

// Move follows the cursor.
func (s *State) Move(x, y float64) {
	m := &s.mouse
	m.at = point{x, y}
	m.inside = m.at.pixel().In(image.Rectangle{Max: s.Size})
	m.seen = m.seen || m.inside
	if m.drag.down {
		m.drag.to = floor(s.inPicture())
	}
	if m.gesture == idle || !m.dragged && m.at.distance(m.from) <= slack*s.Scale {
		return
	}
	right, down := (x-m.from.x)/float64(s.Size.Y), (y-m.from.y)/float64(s.Size.Y)
	m.from, m.dragged, m.pending = m.at, true, false
	switch m.gesture {
	case orbiting:
		s.hold().Turn(-right*dragTurn, down*dragTurn)
	case panning:
		s.hold().Pan(right, -down)
	case lighting:
		s.turnLight(right*dragTurn, down*dragTurn)
	case sliding:
		s.slide()
	case dividing:
		s.divider = min(max(x/float64(s.Size.X), 0), 1)
	}
}

// Release ends a click or a drag.
func (s *State) Release(b Button, now time.Time) Action {
	m := &s.mouse
	if m.gesture == idle || b != m.button {
		return None
	}
	m.gesture, m.drag.down = idle, false
	if !m.dragged && b == Right && !s.OwnCamera {
		s.toggleProbe(m.from.pixel())
	}
	if m.dragged || b != Left || s.Canvas() {
		return None
	}
	if s.content.Live && s.Animated() {
		return None // the program has its own use for clicks
	}
	if now.Sub(m.clicked) <= doubleClick && m.at.distance(m.clickedAt) <= slack*s.Scale {
		m.clicked, m.pending = time.Time{}, false
		return Pick
	}
	m.clicked, m.clickedAt, m.pending = now, m.at, true
	return None
}

// SettlesAt returns when the last click will be known to be single, if it is not yet. The probe waits until then,
// because its exact frame can take long enough to keep a second click from being seen in time.
func (s *State) SettlesAt() (time.Time, bool) {
	return s.mouse.clicked.Add(doubleClick), s.mouse.pending
}

// Settle lets a single click set the probe, or take it away if it is on it. It reports whether it did.
func (s *State) Settle(now time.Time) bool {
	if at, pending := s.SettlesAt(); !pending || now.Before(at) {
		return false
	}
	s.mouse.pending = false
	s.toggleProbe(s.mouse.clickedAt.pixel())
	return true
}

// Scroll zooms in by notches of the wheel, or parts of one. Over the list of findings and steps it scrolls that, as it
// does anywhere on a canvas.
func (s *State) Scroll(notches float64) {
	if s.onBoard() && !s.onReading() {
		s.Board.First = max(s.Board.First-int(math.Round(notches)), 0)
	} else if s.onReading() || s.Canvas() {
		s.Reading.scroll(-notches * notchLines)
	} else if s.content != nil && notches != 0 {
		s.hold().Zoom(math.Pow(zoomStep, notches))
	}
}

// CenterOn makes the camera orbit the surface that a pixel of View shows, at the given depth.
func (s *State) CenterOn(pixel image.Point, depth float32) {
	v := s.View()
	if !(depth > 0) {
		s.Notice = "no surface there to orbit around"
		return
	}
	s.hold().Center(v.Scene.Unproject(geom.V2(float32(pixel.X)+0.5, float32(pixel.Y)+0.5), depth, v.Settings.Width, v.Settings.Height))
}

// OnPanel reports whether the cursor is on a part of the overlay that takes clicks.
func (s *State) OnPanel() bool { return s.onBoard() || s.onReading() }

// Dragged reports whether the last press of a button has become a drag.
func (s *State) Dragged() bool { return s.mouse.dragged }
