package glsl

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl/emit"
	"github.com/glint/glint/internal/glsl/token"
)

// logLine matches the ways in which drivers start a message about a line.
var logLine = regexp.MustCompile(`^(?:` +
	`\d+:(\d+)\(\d+\)\s*:` + // Mesa: 0:5(10): error: ...
	`|\d+\((\d+)\)\s*:` + // NVIDIA: 0(5) : error C1008: ...
	`|(ERROR|WARNING):\s*\d+:(\d+):` + // Apple, AMD and Intel: ERROR: 0:5: ...
	`)\s*(.*)`)

// maxLogLines is where a log is cut. Later errors mostly follow from the first.
const maxLogLines = 8

// messages returns the lines of a driver's log that speak of a place, as "file:line: message", and the others.
func messages(source *emit.Text, log string, warnings bool) (located, other []string) {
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
		n, _ := strconv.Atoi(m[1] + m[2] + m[4]) // one of them is digits
		switch at := source.Origin(n); {
		case strings.HasPrefix(message, "warning") != warnings || warnings && (at.File == nil || at.File.LibraryLike()):
		case at.File == nil:
			other = append(other, message)
		default:
			located = append(located, fmt.Sprintf("%s:%d: %s", at.File.Name, at.Line, message))
		}
	}
	located = slices.Compact(located)
	return located[:min(len(located), maxLogLines)], other
}

// CompileError returns the error for a source that the driver did not compile, with a line
// "file:line: message" for each error in its log.
func (p *Program) CompileError(source *emit.Text, log string) error {
	located, other := messages(source, log, false)
	if len(located) == 0 {
		return fmt.Errorf("%s: does not compile: %s", p.Name(), strings.Join(other, "; "))
	}
	return errors.New(strings.Join(located, "\n"))
}

// DriverWarnings returns the warnings in a log that are about users' own lines.
func DriverWarnings(source *emit.Text, log string) []string {
	located, _ := messages(source, log, true)
	for i, line := range located {
		located[i] = strings.Replace(strings.Replace(line, ": warning:", ": warning", 1), ": warning", ": the driver says:", 1)
	}
	return located
}

// LinkError returns the error for a program that the driver did not link.
func (p *Program) LinkError(log string) error {
	return fmt.Errorf("%s: does not link: %s", p.Name(), strings.Join(logLines(log), "; "))
}

// logLines splits a log into printable lines that speak of main as the user wrote it.
func logLines(log string) []string {
	log = strings.ReplaceAll(log, rawMain, "main")
	var lines []string
	for line := range strings.Lines(log) {
		line = strings.TrimSpace(token.Printable(line))
		if line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}
