// Package tracefile writes a trace as JSON, or as a page to step through.
package tracefile

import (
	"github.com/glint/glint/internal/glsl/debug"
)

// Document is a trace's JSON. Its lists are never nil.
type Document struct {
	Pixel  *[2]int `json:"pixel,omitempty"`
	Sample *int    `json:"sample,omitempty"`
	Pass   string  `json:"pass,omitempty"`
	Vertex *int    `json:"vertex,omitempty"`

	Candidates []debug.Candidate `json:"candidates"`
	// Traced is the index of the candidate that the steps belong to.
	Traced   *int             `json:"traced,omitempty"`
	Uniforms []debug.Variable `json:"uniforms"`
	Inputs   []Step           `json:"inputs"`
	// Steps holds the assignments, and Events the arguments, returns and conditions.
	Steps  []Step `json:"steps"`
	Events []Step `json:"events"`

	// Reads holds the lookups in what passes have drawn.
	Reads []debug.Read `json:"reads,omitempty"`

	Cut       bool        `json:"cut"`
	Endless   bool        `json:"endless"`
	Discarded bool        `json:"discarded"`
	Output    debug.Value `json:"output"`
	Color     *[4]float32 `json:"color,omitempty"`

	Driver   *Driver `json:"driver,omitempty"`
	Diverges *Step   `json:"diverges,omitempty"`
}

// Step is one value at one place.
type Step struct {
	File  string       `json:"file"`
	Line  int          `json:"line"`
	Name  string       `json:"name"`
	Value debug.Value  `json:"value"`
	GPU   *debug.Value `json:"gpu,omitempty"`
	Type  string       `json:"type"`
	Event debug.Event  `json:"event"`
	// Order counts through inputs, steps and events together, as they happened.
	Order int `json:"order"`
}

// Driver is debug.Driver as users read it.
type Driver struct {
	Name      string      `json:"name"`
	Output    debug.Value `json:"output"`
	Discarded bool        `json:"discarded"`
	Missed    bool        `json:"missed"`
	Disturbed bool        `json:"disturbed"`
	Strayed   bool        `json:"strayed"`
	Known     int         `json:"known"`
}

// NewDocument returns a trace's JSON.
func NewDocument(t *debug.Trace) *Document {
	doc := &Document{
		Pass: t.Pass, Vertex: t.Vertex, Reads: t.Reads,
		Candidates: append([]debug.Candidate{}, t.Candidates...), Uniforms: append([]debug.Variable{}, t.Uniforms...),
		Inputs: []Step{}, Steps: []Step{}, Events: []Step{},
		Cut: t.Cut, Endless: t.Endless, Discarded: t.Discarded, Output: t.Output,
	}
	if t.Vertex == nil {
		doc.Pixel, doc.Sample, doc.Color = &[2]int{t.Pixel.X, t.Pixel.Y}, &t.Sample, &t.Color
	}
	if t.Traced >= 0 {
		doc.Traced = &t.Traced
	}
	for i, s := range t.Steps {
		switch s.Event {
		case debug.Input:
			doc.Inputs = append(doc.Inputs, newStep(t, i))
		case debug.Assignment:
			doc.Steps = append(doc.Steps, newStep(t, i))
		default:
			doc.Events = append(doc.Events, newStep(t, i))
		}
	}
	if d := t.Driver; d != nil {
		doc.Driver = &Driver{d.Name, d.Output, d.Discarded, d.Missed, d.Disturbed, d.Strayed, d.Known}
		if d.Diverges >= 0 {
			doc.Diverges = new(newStep(t, d.Diverges))
		}
	}
	return doc
}

func newStep(t *debug.Trace, index int) Step {
	s := &t.Steps[index]
	step := Step{Line: int(s.Pos.Line), Name: s.Name, Value: s.Value, Type: s.Type.String(), Event: s.Event, Order: index}
	if s.Pos.File != nil {
		step.File = s.Pos.File.Name
	}
	if len(s.Driver.Words) > 0 {
		step.GPU = &s.Driver
	}
	return step
}
