package control

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/settings"
)

// mode is a render setting that a key steps through.
type mode struct {
	key   rune
	label string
	// always keeps the mode in the overlay at its default too.
	always  bool
	setting settings.Key
	// through is what a shader must take notice of for the mode to show.
	through content.Inputs
}

var modeTable = [...]mode{
	{'s', "shading", true, setting("shading"), content.Lighting},
	{'b', "highlight", true, setting("specular"), content.Lighting},
	{'f', "filter", true, setting("filter"), content.Filtering},
	{'w', "shadows", true, setting("shadows"), content.Shadows},
	{'d', "dither", false, setting("dither"), 0},
	{'t', "tone map", false, setting("tonemap"), 0},
	{'v', "visibility", false, setting("visibility"), 0},
	{'i', "interpolation", false, setting("interpolation"), 0},
}

func setting(name string) settings.Key {
	key, ok := settings.Find(name)
	if !ok || key.Kind != option.KindChoice {
		panic("no choice is named " + name)
	}
	return key
}

func (m *mode) value(s *settings.Settings) string {
	text, _ := m.setting.Get(s)
	return text
}

// modes holds the name that the user has chosen for each row of modeTable, or "" for the file's.
type modes [len(modeTable)]string

func (m modes) apply(s settings.Settings) settings.Settings {
	own := s.Dither
	for i, name := range m {
		if name != "" {
			_ = modeTable[i].setting.Set(&s, name) // the name is from the setting's own list
		}
	}
	// The file's matrix and direction belong to its own method, and other methods may refuse them.
	if d := &s.Dither; d.Method != own.Method {
		d.Matrix, d.Serpentine = 0, false
		if d.Method == dither.Off {
			d.Levels, d.Gray = 0, false
		}
	}
	return s
}

// offers reports whether a mode has any effect on the content.
func (s *State) offers(i int) bool {
	return s.content == nil || !s.content.Ignores.Has(modeTable[i].through) || s.wanted[i] != ""
}

// step moves a mode on by one value, or back.
func (s *State) step(i, by int) {
	m, now := &modeTable[i], s.wanted.apply(s.content.Settings)
	names := m.setting.Values
	s.wanted[i] = names[(slices.Index(names, m.value(&now))+by+len(names))%len(names)]
	s.untried = true
	if s.Bare {
		s.Notice = m.label + ": " + s.wanted[i]
	}
}

// stepOutput shows the next output of the passes, or the one before. The picture itself comes first.
func (s *State) stepOutput(by int) {
	names := append([]string{""}, s.content.Outputs...)
	s.output = names[(slices.Index(names, s.output)+by+len(names))%len(names)]
	if len(names) == 1 {
		s.Notice = "there are no passes"
	} else if s.Bare {
		s.Notice = "output: " + cmp.Or(s.output, "the picture")
	}
}

// Mode is one line of the overlay.
type Mode struct {
	Key, Label, Value string
	// Failed says that the picture is not in this mode, because that does not draw.
	Failed bool
}

// Modes lists the main modes, and any others that are in use. There must be content.
func (s *State) Modes() []Mode {
	list := []Mode{{Key: "c", Label: "picture", Value: s.Display.String()}}
	if len(s.content.Outputs) > 0 {
		list = append(list, Mode{Key: "g", Label: "output", Value: cmp.Or(s.output, "the picture")})
	}
	if !s.Canvas() {
		list = slices.Concat(list, s.sceneModes(), s.clipModes())
	}
	if !s.Animated() {
		return list
	}
	text := fmt.Sprintf("%.2f s", s.View().Settings.Time)
	if s.Paused {
		text += ", paused"
	}
	return append(list, Mode{Key: "space", Label: "time", Value: text}, Mode{Key: ".", Label: "frame", Value: strconv.Itoa(s.Frame())})
}

func (s *State) sceneModes() (list []Mode) {
	wanted, working := s.wanted.apply(s.content.Settings), s.working.apply(s.content.Settings)
	for i := range modeTable {
		m := &modeTable[i]
		if text, isDefault := m.setting.Get(&wanted); m.always && s.offers(i) || !isDefault {
			list = append(list, Mode{string(m.key), m.label, text, !s.untried && text != m.value(&working)})
		}
	}
	return append(list, Mode{Key: "o", Label: "projection", Value: s.scene().Camera.Projection.String()})
}
