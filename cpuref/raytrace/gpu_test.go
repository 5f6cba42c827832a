//go:build cgo

package raytrace

import (
	"os"
	"testing"

	"github.com/glint/glint/gpu"
)

func TestMain(m *testing.M) { gpu.Main(func() { os.Exit(m.Run()) }) }

func TestAgreesWithOpenGL(t *testing.T) {
	rasterizer, err := gpu.New(gpu.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"shapes", "textures", "transparency"} {
		s, o := builtin(t, name, 320, 180)
		plain(s, &o)
		faceted(s)
		wantAgreement(t, name, rasterizer, s, o)
	}
	if err := rasterizer.Close(); err != nil {
		t.Error(err)
	}
}
