// Package piglit runs the GLSL tests of an installed piglit on glint's front end and CPU engine. It reads them in
// place. docs/conformance.md has the method.
package piglit

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
)

// suite is an installed piglit, and what is asked of it.
type suite struct {
	root    string
	compile Compiler
	out     io.Writer
	// only picks files by their path below root. It is nil for a whole run.
	only                      *regexp.Regexp
	list, excluded, askDriver bool
}

// tally is the outcome of one kind of test.
type tally struct {
	passed, failed int
	// shortfalls says which bars were missed.
	shortfalls []string
}

// Run takes the flags of make piglit, prints a report, and says whether every bar was met.
func Run(compile Compiler, args []string, out io.Writer) (ok bool, err error) {
	s := &suite{compile: compile, out: out}
	flags := flag.NewFlagSet("piglit", flag.ContinueOnError)
	flags.Func("run", "run only the files whose path matches this `regexp`", func(pattern string) (err error) {
		s.only, err = regexp.Compile(pattern)
		return err
	})
	flags.BoolVar(&s.list, "list", false, "list the failed shader tests, each with the first line of its cause, and glslangValidator's faults in full")
	flags.BoolVar(&s.excluded, "excluded", false, "list the excluded files, each with its reason")
	flags.BoolVar(&s.askDriver, "llvmpipe", true, "run the failed shader tests on llvmpipe; if false, every failure counts")
	if err := flags.Parse(args); err != nil {
		return false, err
	}
	if flags.NArg() > 0 {
		return false, fmt.Errorf("unexpected argument %q: pick files with -run", flags.Arg(0))
	}
	if s.root, err = findPiglit(); err != nil {
		return false, err
	}
	shaders, err := s.shaderTests()
	if err != nil {
		return false, err
	}
	compiles, err := s.compileTests()
	if err != nil {
		return false, err
	}
	passed, failed := shaders.passed+compiles.passed, shaders.failed+compiles.failed
	shortfalls := slices.Concat(shaders.shortfalls, compiles.shortfalls)
	if passed+failed == 0 {
		shortfalls = append(shortfalls, "no test counted")
	}
	for _, line := range shortfalls {
		fmt.Fprintln(s.out, "Below the bar:", line)
	}
	fmt.Fprintf(s.out, "%d passed, %d failed\n", passed, failed)
	return len(shortfalls) == 0, nil
}

// findPiglit returns the folder that holds piglit's bin, tests and generated_tests.
func findPiglit() (string, error) {
	if root := os.Getenv("PIGLIT_DIR"); root != "" {
		return root, nil
	}
	files, _ := exec.Command("dpkg", "-L", "piglit").Output() // a failure lists nothing
	for file := range strings.Lines(string(files)) {
		if root, ok := strings.CutSuffix(file, "/generated_tests\n"); ok {
			return root, nil
		}
	}
	return "", errors.New("not found: install Debian's package piglit, or set PIGLIT_DIR to the folder that holds generated_tests")
}

// specFolders lists the folders of GLSL 1.10 to 3.30.
func specFolders() (folders []string) {
	for _, top := range []string{"tests", "generated_tests"} {
		for _, version := range []string{"1.10", "1.20", "1.30", "1.40", "1.50", "3.30"} {
			folders = append(folders, top+"/spec/glsl-"+version)
		}
	}
	return folders
}

// file is a test. Its name is its path below piglit's folder.
type file struct{ name, text string }

// read returns the wanted files that lie in some folders and have one of some extensions.
func (s *suite) read(folders []string, extensions ...string) (files []file, err error) {
	root := os.DirFS(s.root)
	for _, folder := range folders {
		err := fs.WalkDir(root, folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !slices.Contains(extensions, path.Ext(name)) || s.only != nil && !s.only.MatchString(name) {
				return err
			}
			text, err := fs.ReadFile(root, name)
			files = append(files, file{name, string(text)})
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.root, err)
		}
	}
	return files, nil
}

// printExclusions prints how many files each reason keeps out.
func (s *suite) printExclusions(files map[reason][]string) {
	for _, why := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(s.out, "%6d excluded: %s\n", len(files[why]), why)
		if s.excluded {
			fmt.Fprintln(s.out, "         "+strings.Join(files[why], "\n         "))
		}
	}
}

// errPanic marks a crash, which is never the refusal that a test expects.
var errPanic = errors.New("panic")

var ownFrame = regexp.MustCompile(`(?s)\npanic\(.*?((?:internal/glsl|cpuref/internal)/[\w/]+\.go:\d+)`)

// guarded turns a panic into an error, so that it costs one test and not the run.
func guarded(do func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			stack := string(debug.Stack())
			place := ownFrame.FindStringSubmatch("\n" + stack[max(strings.LastIndex(stack, "\npanic("), 0):])
			err = fmt.Errorf("%w: %v %s", errPanic, r, place[min(len(place), 1):])
		}
	}()
	return do()
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
