package viewer

import (
	"github.com/glint/glint/cpuref/pick"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Tick is what Update is told about a frame, and how it answers. It is valid only during that call.
//
// Before the call, the scene's Camera is set to the one on show, wherever the user has orbited to. If Update changes
// that, the window follows.
type Tick struct {
	// Time is the seconds since the first frame, and Delta those since the last one. They stand still during a pause.
	Time, Delta float32
	// Frame counts from 0.
	Frame int
	// Width and Height are the picture's size in pixels.
	Width, Height int
	// Mouse is the pointer's place in those pixels, from the top left corner, as Scene.Project gives places.
	Mouse geom.Vec2
	// Wheel is the notches that the wheel has been turned away from the user since the last frame.
	Wheel float32
	// Clicked says that the left button has been pressed on the picture and let go, with no drag between.
	Clicked bool

	// Update may set the rest, and they stay as they are set.

	// Text is a line for the window to show.
	Text string
	// OwnCamera keeps the viewer's mouse and keys from moving the camera, and the right button from tracing a pixel.
	OwnCamera bool
	// OwnKeys keeps the viewer from acting on any key, even on those that quit.
	OwnKeys bool
	// HideOverlay hides the list of modes and the sliders. Text and errors still show.
	HideOverlay bool

	down, pressed [keyCount]bool
	closed        bool
	scene         *scene.Scene
	picker        pick.Picker
}

// Down reports whether a key or a button is held.
func (t *Tick) Down(k Key) bool { return k < keyCount && t.down[k] }

// Pressed reports whether a key or a button has gone down since the last frame, however briefly.
func (t *Tick) Pressed(k Key) bool { return k < keyCount && t.pressed[k] }

// Pick returns the surface under the pointer, and false if there is none.
func (t *Tick) Pick() (pick.Hit, bool) { return t.picker.At(t.scene, t.Mouse, t.Width, t.Height) }

// Close makes Run return nil once Update has returned.
func (t *Tick) Close() { t.closed = true }

// Key is a key or a button of the mouse. Keys go by their places on a US keyboard, so that W, A, S and D lie together on all.
type Key uint8

// The values of Key.
const (
	MouseLeft Key = iota
	MouseRight
	MouseMiddle
	KeySpace
	KeyEnter
	KeyEscape
	KeyTab
	KeyBackspace
	KeyLeft
	KeyRight
	KeyUp
	KeyDown
	KeyShift
	KeyControl
	KeyAlt
	KeyA
	KeyB
	KeyC
	KeyD
	KeyE
	KeyF
	KeyG
	KeyH
	KeyI
	KeyJ
	KeyK
	KeyL
	KeyM
	KeyN
	KeyO
	KeyP
	KeyQ
	KeyR
	KeyS
	KeyT
	KeyU
	KeyV
	KeyW
	KeyX
	KeyY
	KeyZ
	Key0
	Key1
	Key2
	Key3
	Key4
	Key5
	Key6
	Key7
	Key8
	Key9
	keyCount
)
