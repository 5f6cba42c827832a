package glsl

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// logLine matches the ways in which drivers start a message about a line.
var logLine = regexp.MustCompile(`^(?:` +
	`\d+:(\d+)\(\d+\)\s*:` + // Mesa: 0:5(10): error: ...
	`|\d+\((\d+)\)\s*:` + // NVIDIA: 0(5) : error C1008: ...
	`|(ERROR|WARNING):\s*\d+:(\d+):` + // Apple, AMD and Intel: ERROR: 0:5: ...
	`)\s*(.*)`)

// maxLogLines is where a log is cut. Later errors mostly follow from the first.
const maxLogLines = 8

// CompileError returns the error for a unit that did not compile, with a line "file:line: message" for each
// error in the driver's log.
func (u *Unit) CompileError(log string) error {
	var located, other []string
	for _, line := range logLines(log) {
		m := logLine.FindStringSubmatch(line)
		if m == nil {
			other = append(other, line)
			continue
		}
		message := m[5]
		if m[3] != "" {
			message = strings.ToLower(m[3]) + ": " + message
		}
		if n, err := strconv.Atoi(m[1] + m[2] + m[4]); err == nil && !strings.HasPrefix(message, "warning") {
			at := u.origin(n)
			located = append(located, fmt.Sprintf("%s:%d: %s", at.file, at.line, message))
		}
	}
	if len(located) == 0 {
		return fmt.Errorf("%s: does not compile: %s", u.origin(len(u.origins)+1).file, strings.Join(other, "; "))
	}
	return errors.New(strings.Join(located[:min(len(located), maxLogLines)], "\n"))
}

// origin returns where line n of Source came from.
func (u *Unit) origin(n int) origin {
	if n <= 1 && u.user != nil {
		return origin{displayName(u.user), 1} // the #version line
	}
	return u.origins[min(max(n-2, 0), len(u.origins)-1)]
}

// LinkError returns the error for a program that did not link.
func (v *Variant) LinkError(log string) error {
	return fmt.Errorf("%s: does not link: %s", v.Name(), strings.Join(logLines(log), "; "))
}

// logLines splits a log into printable lines that speak of main as the user wrote it.
func logLines(log string) []string {
	log = strings.ReplaceAll(log, "stageMain", "main")
	var lines []string
	for line := range strings.Lines(log) {
		line = strings.TrimSpace(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, line))
		if line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}
