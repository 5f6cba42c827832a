//go:build cgo

package viewer

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/glint/glint/gpu/viewer/internal/hud"
)

// How long passing messages stay in the overlay.
const (
	noticeTime  = 2500 * time.Millisecond
	troubleTime = 8 * time.Second
)

// passing is lines that go away by themselves.
type passing struct {
	lines []string
	until time.Time
}

// messages holds what the overlay tells the user, and passes each new warning and error to the log.
type messages struct {
	say                        func(string)
	notice, warnings, failures passing
	progress                   string
	// warned lists the warnings since the last load, and logged the errors that are on show.
	warned, logged []string
	fresh          bool
}

func (m *messages) log(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		m.say(line)
	}
}

func (m *messages) notify(text string) {
	m.notice, m.fresh = passing{[]string{text}, time.Now().Add(noticeTime)}, true
}

// fail reports an error that leaves nothing behind to be put right.
func (m *messages) fail(err error) {
	m.log(err.Error())
	m.failures, m.fresh = passing{[]string{err.Error()}, time.Now().Add(troubleTime)}, true
}

// warn reports those of the warnings that it has not since restart.
func (m *messages) warn(warnings ...string) {
	for _, w := range warnings {
		if !slices.Contains(m.warned, w) {
			m.log("warning: " + w)
			m.warned, m.fresh = append(m.warned, w), true
			m.warnings = passing{append(m.warnings.lines, w), time.Now().Add(troubleTime)}
		}
	}
}

// restart forgets the trouble of the last load.
func (m *messages) restart() {
	m.warned, m.warnings, m.failures, m.fresh = nil, passing{}, passing{}, true
}

// changed drops what has expired, and reports whether there is anything else to show than at its last call.
func (m *messages) changed(progress string) bool {
	changed := m.fresh || progress != m.progress
	m.fresh, m.progress = false, progress
	for _, p := range [...]*passing{&m.notice, &m.warnings, &m.failures} {
		if p.lines != nil && !time.Now().Before(p.until) {
			*p, changed = passing{}, true
		}
	}
	return changed
}

func (m *messages) nextExpiry() (next time.Time, ok bool) {
	for _, p := range [...]passing{m.notice, m.warnings, m.failures} {
		if p.lines != nil && (!ok || p.until.Before(next)) {
			next, ok = p.until, true
		}
	}
	return next, ok
}

// report returns the messages together with the errors that stand, of which any may be nil.
func (m *messages) report(standing ...error) hud.Report {
	r := hud.Report{Notice: m.progress, Warnings: m.warnings.lines}
	if m.notice.lines != nil {
		r.Notice = cmp.Or(r.Notice, m.notice.lines[0])
	}
	for _, err := range standing {
		if err != nil && !slices.Contains(r.Errors, err.Error()) {
			if r.Errors = append(r.Errors, err.Error()); !slices.Contains(m.logged, err.Error()) {
				m.log(err.Error())
			}
		}
	}
	m.logged = r.Errors
	r.Errors = slices.Concat(r.Errors, m.failures.lines)
	return r
}
