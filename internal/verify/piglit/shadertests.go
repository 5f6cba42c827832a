package piglit

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/glint/glint/internal/system/parallel"
)

const (
	// leastRun is the fewest shader tests that a whole run may have.
	leastRun = 4300
	// leastShare is the share that must pass, of those that llvmpipe passes.
	leastShare = 0.995
	// patience bounds one test on the engine, and driverPatience one on llvmpipe.
	patience       = time.Minute
	driverPatience = 10 * time.Second
)

// outcome is what became of a shader test.
type outcome struct {
	otherStages bool
	excluded    reason
	err         error
	// driver is llvmpipe's result, if it was asked.
	driver driverResult
}

func runShaderTest(compile Compiler, text string) (o outcome) {
	o.err = guarded(func() error {
		s, err := parseScript(text)
		if err != nil {
			return err
		}
		if o.otherStages = s.otherStages; o.otherStages {
			return nil
		}
		if o.excluded = s.exclusion(); o.excluded != "" {
			return nil
		}
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		return s.run(ctx, compile)
	})
	return o
}

// RunScript runs the text of one shader test, and returns why it fails or is excluded.
func RunScript(compile Compiler, text string) error {
	o := runShaderTest(compile, text)
	if o.excluded != "" {
		return fmt.Errorf("excluded: %s", o.excluded)
	}
	return o.err
}

func (s *suite) shaderTests() (t tally, err error) {
	files, err := s.read(specFolders(), ".shader_test")
	if err != nil {
		return t, err
	}
	outcomes := make([]outcome, len(files))
	parallel.For(0, len(files), func(_, i int) { outcomes[i] = runShaderTest(s.compile, files[i].text) })
	if s.askDriver && slices.ContainsFunc(outcomes, func(o outcome) bool { return o.err != nil }) {
		if err := s.checkDriver(); err != nil {
			return t, err
		}
		parallel.For(0, len(files), func(_, i int) {
			if outcomes[i].err != nil {
				outcomes[i].driver = s.onDriver(filepath.Join(s.root, files[i].name))
			}
		})
	}
	excluded, found, excused := map[reason][]string{}, 0, 0
	for i, o := range outcomes {
		if o.otherStages {
			continue
		}
		found++
		switch {
		case o.excluded != "":
			excluded[o.excluded] = append(excluded[o.excluded], files[i].name)
		case o.err == nil:
			t.passed++
		case o.driver != "" && o.driver != driverPass && o.driver != driverSlow:
			excused++
			if s.list {
				fmt.Fprintf(s.out, "BOTH %s: %s (llvmpipe: %s)\n", files[i].name, firstLine(o.err.Error()), o.driver)
			}
		default:
			t.failed++
			if s.list {
				fmt.Fprintf(s.out, "FAIL %s: %s (llvmpipe: %s)\n", files[i].name, firstLine(o.err.Error()), cmp.Or(o.driver, "not asked"))
			}
		}
	}
	ran := t.passed + t.failed + excused
	fmt.Fprintf(s.out, "Shader tests with only vertex and fragment stages: %d\n", found)
	s.printExclusions(excluded)
	fmt.Fprintf(s.out, "%6d run: %d pass, %d fail, and %d more do not pass on llvmpipe either\n", ran, t.passed, t.failed, excused)
	t.shortfalls = shaderShortfalls(t, ran, s.only == nil)
	return t, nil
}

// shaderShortfalls holds a run to the bars.
func shaderShortfalls(t tally, ran int, whole bool) (list []string) {
	if share := float64(t.passed) / float64(t.passed+t.failed); share < leastShare {
		list = append(list, fmt.Sprintf("%.2f%% of the shader tests pass, and %g%% must", 100*share, 100*leastShare))
	}
	if whole && ran < leastRun {
		list = append(list, fmt.Sprintf("%d shader tests ran, and %d must", ran, leastRun))
	}
	return list
}

// driverResult is the word with which piglit's own runner ends.
type driverResult string

const (
	driverPass  driverResult = "pass"
	driverCrash driverResult = "crash"
	// driverSlow excuses nothing, since llvmpipe might have passed in the end.
	driverSlow driverResult = "out of time"
)

var resultLine = regexp.MustCompile(`PIGLIT: \{"result": "(\w+)"`)

// onDriver runs a test on llvmpipe, with piglit's own runner.
func (s *suite) onDriver(path string) driverResult {
	ctx, cancel := context.WithTimeout(context.Background(), driverPatience)
	defer cancel()
	cmd := exec.CommandContext(ctx, filepath.Join(s.root, "bin", "shader_runner"), path, "-auto", "-fbo")
	cmd.Env = append(os.Environ(), "PIGLIT_PLATFORM=surfaceless_egl", "LIBGL_ALWAYS_SOFTWARE=1", "GALLIUM_DRIVER=llvmpipe")
	out, _ := cmd.Output() // the last line says more than the status
	if match := resultLine.FindSubmatch(out); match != nil {
		return driverResult(match[1])
	}
	if ctx.Err() != nil {
		return driverSlow
	}
	return driverCrash
}

// ControlTest is a shader test that anything which can draw passes.
const ControlTest = `[require]
GLSL >= 3.30
[vertex shader passthrough]
[fragment shader]
out vec4 color;
void main() { color = vec4(0.2, 0.4, 0.6, 0.8); }
[test]
draw rect -1 -1 2 2
probe all rgba 0.2 0.4 0.6 0.8
`

// checkDriver makes sure that llvmpipe can pass a test, since a broken one would excuse every failure.
func (s *suite) checkDriver() error {
	folder, err := os.MkdirTemp("", "glint-piglit")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder
	path := filepath.Join(folder, "control.shader_test")
	if err := os.WriteFile(path, []byte(ControlTest), 0o600); err != nil {
		return err
	}
	if result := s.onDriver(path); result != driverPass {
		return fmt.Errorf("shader_runner cannot draw a rectangle on llvmpipe (%s): install Mesa's EGL, or use -llvmpipe=false", result)
	}
	return nil
}
