// Package report writes the outcome of comparing two renderers: as a web page, as JSON and as JUnit XML.
package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"image"
	"io"

	"github.com/glint/glint/internal/verify/compare"

	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/internal/glsl/habit"
)

// Report is one run of comparisons.
type Report struct {
	Title string `json:"title"`
	// Version is glint's.
	Version string `json:"version"`
	// A and B drew the pictures of those names in each case.
	A Renderer `json:"a"`
	B Renderer `json:"b"`
	// Habits is what was measured of the OpenGL driver, if there is one.
	Habits *habit.Habits `json:"habits,omitempty"`
	// Threshold is the one that the results were measured with. Nil is diff.DefaultThreshold.
	Threshold *int   `json:"threshold"`
	Cases     []Case `json:"-"`
}

// Renderer is one side of the comparison.
type Renderer struct {
	Name   string `json:"name"`
	Driver string `json:"driver"`
}

// Case is one scene, drawn by both renderers.
type Case struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	// Budget is the largest share of pixels that may differ, from 0 to 1.
	Budget float64 `json:"budget"`
	// BudgetReason says why the case has a budget of its own.
	BudgetReason string      `json:"budget_reason,omitempty"`
	Result       diff.Result `json:"-"`
	Passed       bool        `json:"-"`
	// Error says why there is no result. It overrides Passed.
	Error string `json:"error,omitempty"`
	// Parting is set if the scene has passes, and the case fails.
	Parting *compare.Parting `json:"first_difference,omitempty"`
	// A and B are the pictures, which only WriteHTML needs. Either may be nil.
	A image.Image `json:"-"`
	B image.Image `json:"-"`
}

// status is the outcome of a case.
type status string

const (
	passed  status = "pass"
	failed  status = "fail"
	errored status = "error"
)

func (c *Case) status() status {
	switch {
	case c.Error != "":
		return errored
	case c.Passed:
		return passed
	}
	return failed
}

// summary counts the cases by their status.
type summary struct {
	Cases  int `json:"cases"`
	Passed int `json:"passed"`
	Failed int `json:"failed"`
	Errors int `json:"errors"`
}

func (r *Report) summary() summary {
	count := map[status]int{}
	for i := range r.Cases {
		count[r.Cases[i].status()]++
	}
	return summary{len(r.Cases), count[passed], count[failed], count[errored]}
}

func (r *Report) threshold() int { return *cmp.Or(r.Threshold, new(diff.DefaultThreshold)) }

// percent writes a share with three significant digits, so that a few pixels never read as none.
func percent(share float64) string {
	if share > 0 && share < 1e-6 {
		return "<0.0001%"
	}
	return fmt.Sprintf("%.3g%%", 100*share)
}

// WriteJSON writes the report without its pictures, with the cases in their own order. A case has a "status"
// of "pass", "fail" or "error", and unless it is an error, the keys of diff.Result.
func (r *Report) WriteJSON(w io.Writer) error {
	type jsonCase struct {
		*Case
		Status status `json:"status"`
		*diff.Result
	}
	s := r.summary()
	doc := struct {
		Report
		Passed  bool       `json:"passed"`
		Summary summary    `json:"summary"`
		Cases   []jsonCase `json:"cases"`
	}{*r, s.Passed == s.Cases, s, make([]jsonCase, len(r.Cases))}
	doc.Threshold = new(r.threshold())
	for i := range r.Cases {
		c := &r.Cases[i]
		doc.Cases[i] = jsonCase{Case: c, Status: c.status()}
		if c.status() != errored {
			doc.Cases[i].Result = &c.Result
		}
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(doc)
}
