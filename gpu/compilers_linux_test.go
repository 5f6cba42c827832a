//go:build cgo

package gpu

import (
	"flag"
	"strings"
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/internal/pipeline"
	"github.com/glint/glint/internal/verify/suite"
)

var compiler = flag.String("compiler", "", "part of the name of the hardware driver that TestCompiler must find")

// TestCompiler puts every program of the suite through a GPU's compiler. It looks at no picture, so Mesa's drm-shim
// can stand in for the GPU. It logs what the driver says of each shader; radeonsi writes much of that to standard
// error instead, so scripts/spills.sh judges both.
func TestCompiler(t *testing.T) {
	if *compiler == "" {
		t.Skip("make drivers runs this, with a hardware driver")
	}
	t.Setenv("MESA_SHADER_CACHE_DISABLE", "true")
	r, err := New(Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	driver := r.Info().Driver
	if !strings.Contains(driver, *compiler) {
		t.Fatalf("the driver is %s, not %s", driver, *compiler)
	}

	listen := func(_, kind, _, _ uint32, _ int32, message string, _ unsafe.Pointer) {
		if kind == gl.DEBUG_TYPE_ERROR {
			t.Fail()
		}
		t.Log(message)
	}
	err = r.(*renderer).do(t.Context(), func(*pipeline.Pipeline) error {
		gl.DebugMessageCallback(listen, nil)
		gl.DebugMessageControl(gl.DONT_CARE, gl.DONT_CARE, gl.DONT_CARE, 0, nil, true)
		gl.Enable(gl.DEBUG_OUTPUT_SYNCHRONOUS)
		gl.Enable(gl.DEBUG_OUTPUT)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range suite.Cases() {
		t.Log("case", c.Name)
		s, o, err := c.Load(t.Context())
		if err == nil {
			_, err = r.Render(t.Context(), s, o)
		}
		// The stand-in draws nothing, so it counts no sample, and a guarded loop seems never to end. It has been compiled by then.
		if err != nil && strings.Contains(err.Error(), "this loop does not end") {
			t.Log(c.Name, "stops at a guarded loop")
		} else if err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}
