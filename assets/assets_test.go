package assets

import (
	"math"
	"slices"
	"testing"

	"github.com/glint/glint/scene"
)

func channel(m *scene.Image, x, y, c int) float64 {
	i := 4*((y+m.Height)%m.Height*m.Width+(x+m.Width)%m.Width) + c
	if m.Float != nil {
		return float64(m.Float[i])
	}
	return float64(m.Pix[i]) / 255
}

func mustImage(t *testing.T, name string) *scene.Image {
	t.Helper()
	m, ok := Image(name)
	if !ok {
		t.Fatalf("there is no image %q", name)
	}
	return m
}

func TestImagesAreValidAndShared(t *testing.T) {
	for _, name := range ImageNames() {
		m := mustImage(t, name)
		if err := m.Validate(); err != nil || m != mustImage(t, name) || m.Name != "builtin:"+name {
			t.Errorf("%s is not valid, shared and named: %v", name, err)
		}
		if slices.ContainsFunc(m.Float, func(v float32) bool { return !(v >= 0 && v < 100) }) {
			t.Errorf("%s has a negative, huge or NaN texel", name)
		}
	}
	if _, ok := Image("nothing"); ok {
		t.Error("an unknown name has an image")
	}
}

func TestImagesAreDeterministic(t *testing.T) {
	if !slices.Equal(bricksNormal().Pix, mustImage(t, "bricks-normal").Pix) || !slices.Equal(noon.panorama().Float, mustImage(t, "sky").Float) {
		t.Error("making an image twice gave different texels")
	}
}

// An image tiles if its edges differ no more than neighbouring lines inside it do.
func TestImagesTile(t *testing.T) {
	for _, name := range []string{
		"bricks", "bricks-height", "bricks-normal", "tiles", "tiles-gloss", "dimples-height", "ripples-height",
		"leaves", "lattice", "windows", "metal-rough", "stripes", "planet", "sky", "sunset",
	} {
		m := mustImage(t, name)
		across, down := make([]float64, m.Width), make([]float64, m.Height)
		for y := range m.Height {
			for x := range m.Width {
				v := min(channel(m, x, y, 1), 1)
				across[x] += math.Abs(v - min(channel(m, x-1, y, 1), 1))
				down[y] += math.Abs(v - min(channel(m, x, y-1, 1), 1))
			}
		}
		if across[0] > 1.01*slices.Max(across[1:]) || m.Width != 2*m.Height && down[0] > 1.01*slices.Max(down[1:]) {
			t.Errorf("%s has a seam", name)
		}
	}
}

func TestKnownTexels(t *testing.T) {
	for x := range 256 {
		if got := mustImage(t, "ramp").Pix[4*x]; int(got) != x {
			t.Fatalf("ramp: column %d is %d", x, got)
		}
		if got := channel(mustImage(t, "checker-fine"), x, x/64, 0); got != float64((x+x/64+1)%2) {
			t.Fatalf("checker-fine: texel %d is %v", x, got)
		}
	}
	if got := mustImage(t, "flat-normal").Float[:3]; !slices.Equal(got, []float32{0.5, 0.5, 1}) {
		t.Errorf("flat-normal is %v", got)
	}
}

func TestBrickNormalsLeanDownhill(t *testing.T) {
	height, normal := mustImage(t, "bricks-height"), mustImage(t, "bricks-normal")
	for i := range 20000 {
		x, y := i%height.Width, i/height.Width*13
		rise := [2]float64{channel(height, x+1, y, 0) - channel(height, x-1, y, 0), channel(height, x, y-1, 0) - channel(height, x, y+1, 0)}
		for axis, d := range rise {
			want := -d * scene.DefaultBumpScale * brickSize / 2
			// Both images are rounded to bytes.
			if got := (2*channel(normal, x, y, axis) - 1) / (2*channel(normal, x, y, 2) - 1); math.Abs(got-want) > 0.025 {
				t.Fatalf("at (%d, %d) the normal's slope on axis %d is %v, and the height's %v", x, y, axis, got, want)
			}
		}
	}
}

func TestSunsAreWhereTheDocsSay(t *testing.T) {
	for name, w := range map[string]weather{"sky": noon, "sunset": dusk} {
		m := mustImage(t, name)
		u, v := 0.5+math.Atan2(w.sun[0], -w.sun[2])/(2*math.Pi), 0.5-math.Asin(w.sun[1])/math.Pi
		if got := channel(m, int(u*float64(m.Width)), int(v*float64(m.Height)), 0); got < 30 {
			t.Errorf("%s: the light towards the sun is %v", name, got)
		}
	}
}

func TestScenesAreDescribed(t *testing.T) {
	if !slices.Contains(Names(), "demo") {
		t.Error("the demo scene is missing")
	}
	for _, name := range Names() {
		if Description(name) == "" {
			t.Errorf("%s does not start with a comment", name)
		}
	}
	if _, ok := Scene("../assets"); ok {
		t.Error("an unknown name has a scene")
	}
}
