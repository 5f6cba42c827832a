package contract

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/glint/glint"
	root   = "../.."
)

// run runs a command in a folder, with more environment, and returns its standard output.
func run(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// Data flows from file to scene to renderer to frame, and no package knows one further down.
func TestImportsRunOneWay(t *testing.T) {
	backEnds := []string{"gpu", "cpuref", "shaders", "internal/plan"}
	// The first rule whose folder holds a package lists what that package must not depend on, even indirectly.
	rules := []struct {
		folder    string
		forbidden []string
	}{
		{"scene/geom", []string{"scene", "internal"}},
		{"scene/load", backEnds},
		{"scene", append([]string{"render", "imaging", "assets", "scene/load"}, backEnds...)},
		{"render", append([]string{"imaging", "assets", "scene/load"}, backEnds...)},
		{"assets", append([]string{"render", "scene/load"}, backEnds...)},
		{"imaging", append([]string{"render", "scene/load"}, backEnds...)},
		{"internal/plan", []string{"gpu", "cpuref", "shaders", "scene/load", "internal/scenefile"}},
		{"cpuref", []string{"gpu", "shaders", "internal/glsl", "scene/load", "internal/scenefile", "runtime/cgo"}},
		{"gpu/viewer", []string{"cmd"}},               // it shows both back ends
		{"gpu/internal/bareloop", []string{"cpuref"}}, // a benchmark, which loads a model
		{"gpu", []string{"cpuref", "scene/load", "internal/scenefile"}},
	}
	checked := map[string]bool{}
	for line := range strings.Lines(run(t, root, nil, "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")) {
		names := strings.Fields(strings.ReplaceAll(line, module+"/", "./"))
		for _, rule := range rules {
			if !within(names[0], "./"+rule.folder) {
				continue
			}
			checked[rule.folder] = true
			for _, dep := range names[1:] {
				if slices.ContainsFunc(rule.forbidden, func(f string) bool { return within(dep, "./"+f) || strings.Contains(f, "cgo") && dep == f }) {
					t.Errorf("%s depends on %s", names[0], dep)
				}
			}
			break
		}
	}
	if len(checked) != len(rules) {
		t.Errorf("only these rules met a package: %v", checked)
	}
}
