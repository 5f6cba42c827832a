// Package hud lays out and paints the viewer's overlay, at the screen's own resolution.
package hud

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strconv"
	"time"

	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/internal/cache"
)

// Panel is a piece of the overlay, with its top left corner at At. Its image never changes.
type Panel struct {
	At    image.Point
	Image *image.RGBA
}

// Report is what the overlay says beyond the user's choices.
type Report struct {
	// Took is the time of the GPU's last frame.
	Took time.Duration
	// Rate is an animation's frames a second, or zero.
	Rate float64
	// Hovered is the GPU's pixel at the state's Hover.
	Hovered color.NRGBA
	// Pair is nil unless the CPU has been asked for a picture and has answered.
	Pair *reference.Pair
	// OnCPU says that the software back end has drawn in its place, and Text is a program's line.
	OnCPU bool
	Text  string
	// Notice and Warnings pass, and Errors stay for as long as their causes.
	Notice           string
	Warnings, Errors []string
}

// Overlay keeps the panels of one frame for the next. The zero value is ready.
type Overlay struct {
	painted cache.Cache[string, *image.RGBA]
	panels  []Panel
	scale   float64
	// inner is the window less its margin.
	inner image.Rectangle
}

// Panels returns the overlay from back to front. The list is valid until the next call.
func (o *Overlay) Panels(s *control.State, r Report) []Panel {
	defer o.painted.Sweep(nil)
	o.panels, o.scale = o.panels[:0], s.Scale
	o.inner = image.Rectangle{Max: s.Size}.Inset(scaled(10, s.Scale))
	s.Board.Area, s.Board.Tracks = image.Rectangle{}, s.Board.Tracks[:0]
	both := r.Pair != nil && r.Pair.Err == nil

	if s.Checking && r.Pair != nil && r.Pair.Marks != nil {
		o.add(image.Point{}, r.Pair.Marks)
	}
	if s.Display == control.Split && both {
		o.split(s)
	}
	if s.Content() != nil && !s.Bare {
		status := o.paint(card{tables: []table{o.status(s, r)}, back: glass, minWidth: 196})
		o.add(o.inner.Min, status)
		below := o.sliders(s, o.inner.Min.Add(image.Pt(0, status.Rect.Dy()+scaled(6, o.scale))))
		if at, ok := s.Hover(); ok {
			o.add(below, o.paint(card{tables: []table{hover(s, at, r)}, back: glass, minWidth: 196}))
		}
	}
	o.reading(s, r.Pair)
	if s.Probe != nil && r.Pair != nil && s.Probe.In(r.Pair.GPU.Rect) {
		o.probe(*s.Probe, r.Pair, s.Reading.Area)
	}
	bottom := o.inner.Max.Y
	stack := func(t table, back color.NRGBA) {
		if len(t) > 0 {
			img := o.paint(card{tables: []table{t}, back: back})
			bottom -= img.Rect.Dy()
			o.add(image.Pt((s.Size.X-img.Rect.Dx())/2, bottom), img)
			bottom -= scaled(6, o.scale)
		}
	}
	if t := o.wrap(code, r.Errors, o.inner.Dy()/2); len(t) > 0 {
		heading := "Error: waiting for a save"
		if s.Content() != nil {
			heading = "Error: still showing what last worked"
		}
		stack(append(table{line(failed, heading)}, t...), errorGlass)
	}
	stack(o.wrap(caution, r.Warnings, o.inner.Dy()/4), glass)
	stack(o.wrap(plain, []string{r.Notice}, o.inner.Dy()/4), glass)
	stack(o.wrap(title, []string{r.Text}, o.inner.Dy()/4), glass)
	if s.Help {
		img := o.help(s.Topics())
		o.add(s.Size.Sub(img.Rect.Size()).Div(2), img)
	}
	return o.panels
}

func (o *Overlay) add(at image.Point, img *image.RGBA) { o.panels = append(o.panels, Panel{at, img}) }

func (o *Overlay) paint(c card) *image.RGBA {
	c.scale = o.scale
	return o.painted.Must(fmt.Sprintf("%#v", c), c.paint)
}

func (o *Overlay) status(s *control.State, r Report) table {
	c := s.Content()
	summary := count(c.Triangles, "triangle")
	if s.Canvas() {
		summary = canvasSummary(s, r)
	}
	t := table{
		line(title, style(title, o.scale).Fit(content.Name(c.Input), scaled(260, o.scale))),
		line(muted, summary),
	}
	times := "GPU " + milliseconds(r.Took)
	switch p := r.Pair; {
	case !s.Compares() && r.OnCPU:
		t = append(t, line(muted, "CPU "+milliseconds(r.Took)+" · there is no GPU"))
	case !s.Compares():
		t = append(t, line(muted, times))
	case p == nil:
		t = append(t, line(muted, times+" · CPU drawing…"))
	case p.Err != nil:
		t = append(t, line(muted, times+" · CPU failed"))
	default:
		t = append(t, line(muted, times+" · CPU "+milliseconds(p.Took)),
			line(muted, fmt.Sprintf("differing: %s, %.3f%%", count(p.Figures.Differing, "pixel"), 100*p.Figures.Share)),
			line(muted, fmt.Sprintf("largest error: %d of 255", p.Figures.MaxError)))
	}
	t = append(t, nil)
	for _, m := range s.Modes() {
		state := cell{text: m.Value}
		if m.Failed {
			state.tone = failed
		}
		t = append(t, []cell{{tone: accent, text: m.Key}, {tone: muted, text: m.Label}, state})
	}
	return append(t, []cell{{tone: accent, text: "h"}, {tone: muted, text: "all keys"}})
}

func milliseconds(d time.Duration) string {
	if ms := d.Seconds() * 1000; ms < 10 {
		return fmt.Sprintf("%.1f ms", ms)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}

// count returns text such as "69,451 triangles".
func count(n int, noun string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

func (o *Overlay) split(s *control.State) {
	x, gap := s.Divider(), scaled(10, o.scale)
	img := o.painted.Must(fmt.Sprint("divider", s.Size.Y, o.scale), func() *image.RGBA { return divider(s.Size.Y, o.scale) })
	o.add(image.Pt(x-img.Rect.Dx()/2, 0), img)
	left := o.paint(card{tables: []table{{line(title, "GPU")}}, back: glass})
	o.add(image.Pt(x-gap-left.Rect.Dx(), o.inner.Min.Y), left)
	o.add(image.Pt(x+gap, o.inner.Min.Y), o.paint(card{tables: []table{{line(title, "CPU")}}, back: glass}))
}

func (o *Overlay) probe(at image.Point, p *reference.Pair, taken image.Rectangle) {
	mark := o.painted.Must(fmt.Sprint("crosshair", o.scale), func() *image.RGBA { return crosshair(o.scale) })
	o.add(at.Sub(mark.Rect.Size().Div(2)), mark)

	// The card goes below and right of the pixel, or on whichever side has room.
	img, gap := o.paint(card{tables: []table{o.values(at, p)}, back: solid}), scaled(14, o.scale)
	right, below, left, above := at.X+gap, at.Y+gap, at.X-gap-img.Rect.Dx(), at.Y-gap-img.Rect.Dy()
	corners := []image.Point{{right, below}, {left, below}, {right, above}, {left, above}}
	fits := func(corner image.Point) bool { return img.Rect.Add(corner).In(o.inner) }
	best := slices.IndexFunc(corners, func(corner image.Point) bool { return fits(corner) && !img.Rect.Add(corner).Overlaps(taken) })
	corner := corners[max(best, slices.IndexFunc(corners, fits), 0)]
	o.add(corner, img)
}

// values returns the table of a pixel's bytes in both pictures.
func (o *Overlay) values(at image.Point, p *reference.Pair) table {
	heading := fmt.Sprintf("%d, %d", at.X, at.Y)
	if name := p.Object(at); name != "" {
		heading += " · " + name
	}
	row := func(name string, c color.NRGBA) []cell {
		cells := []cell{{tone: muted, text: name}, {swatch: color.NRGBA{c.R, c.G, c.B, 0xff}}}
		for _, v := range [...]uint8{c.R, c.G, c.B, c.A} {
			cells = append(cells, cell{text: strconv.Itoa(int(v))})
		}
		return cells
	}
	a := p.GPU.NRGBAAt(at.X, at.Y)
	t := table{
		line(title, style(title, o.scale).Fit(heading, scaled(260, o.scale))),
		{{}, {}, {tone: muted, text: "R"}, {tone: muted, text: "G"}, {tone: muted, text: "B"}, {tone: muted, text: "A"}},
		row("GPU", a),
	}
	if p.Err != nil {
		return append(t, line(failed, "the CPU cannot draw this"))
	}
	b, errors := p.CPU.NRGBAAt(at.X, at.Y), []cell{{tone: muted, text: "error"}, {}}
	for _, pair := range [...][2]uint8{{a.R, b.R}, {a.G, b.G}, {a.B, b.B}, {a.A, b.A}} {
		e := max(pair[0], pair[1]) - min(pair[0], pair[1])
		c := cell{tone: muted, text: strconv.Itoa(int(e))}
		if e > diff.DefaultThreshold {
			c.tone = failed
		}
		errors = append(errors, c)
	}
	return append(t, row("CPU", b), errors)
}

// help returns the list of keys, made smaller if the window has no room for it.
func (o *Overlay) help(topics []control.Topic) *image.RGBA {
	return o.painted.Must(fmt.Sprint("help", topics, o.inner, o.scale), func() *image.RGBA {
		c := card{tables: make([]table, 2), back: solid, scale: o.scale}
		for i, topic := range topics {
			t := &c.tables[2*i/len(topics)]
			*t = append(*t, nil, line(title, topic.Name))
			for _, b := range topic.Bindings {
				*t = append(*t, []cell{{tone: accent, text: b.Input}, {text: b.Effect}})
			}
			*t = append(*t, nil)
		}
		for size := c.size(); c.scale > o.scale/2 && (size.X > o.inner.Dx() || size.Y > o.inner.Dy()); size = c.size() {
			c.scale *= 0.95
		}
		return c.paint()
	})
}
