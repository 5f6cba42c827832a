package suite

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// TestSoftpipe runs the diff tests again on Mesa's second driver. Mesa reads its choice once in a process.
func TestSoftpipe(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it draws every case again on a slower driver")
	}
	t.Parallel()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.parallel=1", "-test.run=^(TestCases|TestModels)$")
	child.Env = append(os.Environ(), "GALLIUM_DRIVER=softpipe", "LIBGL_ALWAYS_SOFTWARE=1")
	output, err := child.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	drivers := regexp.MustCompile(`driver: .*`).FindAll(output, -1)
	if len(drivers) == 0 {
		t.Errorf("no test opened a driver:\n%s", output)
	}
	for _, driver := range drivers {
		if !regexp.MustCompile(`softpipe`).Match(driver) {
			t.Errorf("the tests ran on another %s", driver)
		}
	}
}
