package passfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"image/color"
	"io"
	"maps"
	"slices"

	"github.com/glint/glint/scene"
)

// maxID is the largest id that a 24-bit colour holds. A float32 holds it too.
const maxID = 1<<24 - 1

// Multiplying by an odd number permutes the numbers below 2²⁴. This one steps each of red, green and blue by
// a large and unrelated share of its range, so that neighbouring ids look unlike.
const (
	colorPerID = 0xd18c4b
	idPerColor = 0x4edd63 // its inverse, modulo 2²⁴
)

// IDColor returns the colour of an id up to 2²⁴ − 1 in a picture: 0xRRGGBB = id·0xd18c4b mod 2²⁴. No two ids
// share one, and the background is black.
func IDColor(id uint32) color.NRGBA {
	v := id * colorPerID
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}
}

// ColorID is the inverse of IDColor.
func ColorID(c color.NRGBA) uint32 {
	return (uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B)) * idPerColor & maxID
}

func checkIDs(ids []uint32, f Format) error {
	if top := slices.Max(ids); top > maxID {
		return fmt.Errorf("an object has the id %d, but %v holds ids up to %d: use npy", top, f, maxID)
	}
	return nil
}

// Entry says what one id stands for.
type Entry struct {
	ID uint32 `json:"id"`
	// Name is the first name among the objects with this id, or else among their meshes.
	Name string `json:"name"`
	// Color is "#rrggbb" in a picture, and empty for an id that no picture holds.
	Color string `json:"color,omitempty"`
}

// Legend lists the ids of the scene's objects in order. The background, 0, is not among them.
func Legend(s *scene.Scene) []Entry {
	names, meshNames := map[uint32]string{}, map[uint32]string{}
	for i, id := range s.AppendIDs(nil) {
		o := &s.Objects[i]
		names[id] = cmp.Or(names[id], o.Name)
		if o.Mesh != nil {
			meshNames[id] = cmp.Or(meshNames[id], o.Mesh.Name)
		}
	}
	legend := make([]Entry, 0, len(names))
	for _, id := range slices.Sorted(maps.Keys(names)) {
		e := Entry{ID: id, Name: cmp.Or(names[id], meshNames[id])}
		if c := IDColor(id); id <= maxID {
			e.Color = fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
		}
		legend = append(legend, e)
	}
	return legend
}

// WriteLegend writes the scene's legend as JSON: {"objects": [{"id": 1, "name": "…", "color": "#…"}, …]}.
func WriteLegend(w io.Writer, s *scene.Scene) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(struct {
		Objects []Entry `json:"objects"`
	}{Legend(s)})
}
