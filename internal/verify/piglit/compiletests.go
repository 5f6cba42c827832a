package piglit

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/check"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/system/parallel"
)

// verdict is a compiler's first error, or "" if it accepts a source.
type verdict string

func (v verdict) accepts() bool { return v == "" }

func (v verdict) String() string {
	if v.accepts() {
		return "accepts"
	}
	return "rejects: " + string(v)
}

// compileTest is a .vert or .frag file, with its version made 330 core.
type compileTest struct {
	file
	// valid is what piglit expects at the file's own version, and after linking if links is set.
	valid, links   bool
	version        string
	needsExtension bool

	glint, glslang verdict
	// crashed says that glint has panicked, and noVerdict that glslangValidator has crashed.
	crashed, noVerdict bool
}

var (
	configLine    = regexp.MustCompile(`(?m)^\W*(expect_result|glsl_version|require_extensions|check_link):(.*)`)
	extensionLine = regexp.MustCompile(`(?m)^\s*#\s*extension\s+GL_\w+\s*:\s*(require|enable|warn)\b`)
)

func parseCompileTest(f file) compileTest {
	t := compileTest{file: f, needsExtension: extensionLine.MatchString(f.text)}
	for _, match := range configLine.FindAllStringSubmatch(f.text, -1) {
		switch value := strings.TrimSpace(match[2]); match[1] {
		case "expect_result":
			t.valid = strings.HasPrefix(value, "pass")
		case "glsl_version":
			t.version = value
		case "check_link":
			t.links = strings.HasPrefix(value, "true")
		case "require_extensions": // a name after ! must be absent
			t.needsExtension = t.needsExtension || slices.ContainsFunc(strings.Fields(value), func(e string) bool { return e[0] != '!' })
		}
	}
	const core = "#version 330 core"
	if t.text = versionLine.ReplaceAllString(f.text, core); !versionLine.MatchString(f.text) {
		t.text = core + "\n" + f.text
	}
	return t
}

func (t *compileTest) check() {
	err := guarded(func() error {
		_, err := checkSource(check.New(tree.Stage(path.Ext(t.name)[1:])), path.Base(t.name), t.text)
		return err
	})
	if err != nil {
		t.glint, t.crashed = verdict(strings.TrimPrefix(firstLine(err.Error()), path.Base(t.name)+":")), errors.Is(err, errPanic)
	}
}

// validate gets glslangValidator's verdicts in one call, or in more if it crashes. The changed sources last only as long as that.
func validate(tests []compileTest) error {
	folder, err := os.MkdirTemp("", "glint-piglit")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder
	cmd := exec.Command("glslangValidator")
	cmd.Dir = folder
	waiting := map[string]*compileTest{}
	for i := range tests {
		name := fmt.Sprint(i, path.Ext(tests[i].name))
		if err := os.WriteFile(filepath.Join(folder, name), []byte(tests[i].text), 0o600); err != nil {
			return err
		}
		waiting[name] = &tests[i]
		cmd.Args = append(cmd.Args, name)
	}
	out, err := cmd.Output()
	if cmd.ProcessState != nil && !cmd.ProcessState.Exited() {
		if len(tests) == 1 {
			tests[0].noVerdict = true
			return nil
		}
		return errors.Join(validate(tests[:len(tests)/2]), validate(tests[len(tests)/2:]))
	}
	const compileErrors = 2
	if err != nil && cmd.ProcessState.ExitCode() != compileErrors {
		return fmt.Errorf("glslangValidator, on %s and the %d files after it: %w", tests[0].name, len(tests)-1, err)
	}
	// Each file's name comes before its messages.
	current, rejected := &tests[0], false
	for line := range strings.Lines(string(out)) {
		line = strings.TrimSpace(line)
		if message, ok := strings.CutPrefix(line, "ERROR: "); ok && current.glslang.accepts() {
			current.glslang, rejected = verdict(message), true
		} else if waiting[line] != nil {
			current = waiting[line]
		}
	}
	if rejected != (err != nil) {
		return fmt.Errorf("glslangValidator's status disagrees with its messages, on %s and the files after it", tests[0].name)
	}
	return nil
}

func (s *suite) compileTests() (t tally, err error) {
	files, err := s.read(append(specFolders(), "tests/glslparsertest"), ".vert", ".frag")
	if err != nil {
		return t, err
	}
	var tests []compileTest
	excluded := map[reason][]string{}
	for _, f := range files {
		if test := parseCompileTest(f); test.needsExtension {
			excluded[needsExtension] = append(excluded[needsExtension], f.name)
		} else {
			tests = append(tests, test)
		}
	}
	batches := slices.Collect(slices.Chunk(tests, 500))
	problems := make([]error, len(batches))
	parallel.For(0, len(batches), func(_, i int) { problems[i] = validate(batches[i]) })
	if err := errors.Join(problems...); err != nil {
		return t, err
	}
	parallel.For(0, len(tests), func(_, i int) { tests[i].check() })
	excused := 0
	for _, test := range tests {
		switch rule := test.departure(); {
		case test.noVerdict && test.glint.accepts() == test.valid && !test.crashed:
			excused++
			s.printDeparture(&test, "glslangValidator crashes")
		case test.glint.accepts() == test.glslang.accepts() && !test.crashed && !test.noVerdict:
			t.passed++
		case test.forgiven():
			excused++
			s.printDeparture(&test, "glint takes this on purpose")
		case rule != "":
			excused++
			s.printDeparture(&test, "GLSL 3.30 says that "+rule)
		default:
			t.failed++
			s.printDifference("DIFFER", &test)
		}
	}
	fmt.Fprintf(s.out, "Compile tests, as 330 core: %d\n", len(files))
	s.printExclusions(excluded)
	fmt.Fprintf(s.out, "%6d run: %d agree with glslangValidator, %d differ, and in %d more it crashes, or contradicts the specification and piglit\n",
		len(tests), t.passed, t.failed, excused)
	if t.failed > 0 {
		t.shortfalls = append(t.shortfalls, fmt.Sprintf("%d verdicts differ from glslangValidator's, and none may", t.failed))
	}
	return t, nil
}

// printDeparture gives one line to a test on which glslangValidator is wrong, or all the details if asked.
func (s *suite) printDeparture(t *compileTest, why string) {
	if s.list {
		s.printDifference("GLSLANG", t)
		fmt.Fprintf(s.out, "    %s\n", why)
	} else {
		fmt.Fprintf(s.out, "GLSLANG %s: %s\n", t.name, why)
	}
}

func (s *suite) printDifference(label string, t *compileTest) {
	expected, step := "fail", "compile"
	if t.valid {
		expected = "pass"
	}
	if t.links {
		step = "compile and link"
	}
	theirs := t.glslang.String()
	if t.noVerdict {
		theirs = "crashes"
	}
	fmt.Fprintf(s.out, "%s %s\n    glint %v\n    glslangValidator %v\n    piglit expects: %s (%s, at %s)\n",
		label, t.name, t.glint, theirs, expected, step, t.version)
}
