package render

import (
	"encoding"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestWithDefaults(t *testing.T) {
	if o := (Options{}).WithDefaults(); o.Width != 1280 || o.Height != 720 || o.AA != 2 || o.LineWidth != 1.25 || o.PointSize != 3 {
		t.Errorf("the defaults are %+v", o)
	}
	for given, want := range map[int]int{0: 4, 1: 1} {
		if got := (Options{Sampling: SamplingDistributed, AA: given}).WithDefaults().AA; got != want {
			t.Errorf("distributed sampling with AA %d gets %d", given, got)
		}
	}
}

func TestWants(t *testing.T) {
	none, depth := Options{}, Options{Passes: []Pass{PassDepth}}
	if !none.Wants(PassColor) || none.Wants(PassDepth) || depth.Wants(PassColor) || !depth.Wants(PassDepth) {
		t.Error("the wrong passes are wanted")
	}
}

func TestValidate(t *testing.T) {
	for _, o := range []Options{{}, {Width: MaxSize, Height: MaxPixels / MaxSize, AA: MaxAA, ShadowSize: MaxShadowSize, RayDepth: new(0)}} {
		if err := o.Validate(); err != nil {
			t.Error(err)
		}
	}
	nan := float32(math.NaN())
	for want, o := range map[string]Options{
		"size 5x0": {Width: 5}, "size 65537x1": {Width: MaxSize + 1, Height: 1}, "over the picture size limit": {Width: MaxSize, Height: MaxSize},
		"aa is 17": {AA: 17}, "shadow-size is 8": {ShadowSize: 8}, "ray-depth is -1": {RayDepth: new(-1)},
		"line-width is -1": {LineWidth: -1}, "point-size is NaN": {PointSize: nan}, "exposure is NaN": {Exposure: nan}, "time is NaN": {Time: nan},
		"ray-attenuation is -1": {RayAttenuation: -1}, "shading(99)": {Shading: 99}, "filter(99)": {Filter: 99},
		"unknown highlight model": {Specular: 9}, "unknown interpolation": {Interpolation: 9}, "unknown visibility": {Visibility: 9},
		"unknown shadow mode": {Shadows: 9}, "unknown gamma": {Gamma: 9}, "unknown tone map": {ToneMap: 9}, "unknown sampling": {Sampling: 9},
		"unknown pass 8": {Passes: []Pass{8, 9}},
	} {
		if err := o.Validate(); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %s", err, want)
		}
	}
}

func TestLastConstantsHaveTheLastNames(t *testing.T) {
	for name, last := range map[string]interface {
		fmt.Stringer
		encoding.TextUnmarshaler
		Names() []string
	}{
		"phong": new(SpecularPhong), "volume": new(ShadowsVolume), "painter": new(VisibilityPainter), "affine": new(InterpolationAffine),
		"none": new(GammaNone), "neutral": new(ToneMapNeutral), "distributed": new(SamplingDistributed), "id": new(PassID),
	} {
		names := last.Names()
		if last.String() != name || names[len(names)-1] != name {
			t.Errorf("%v should be %s, the last of %v", last, name, names)
		}
		if err := last.UnmarshalText([]byte(names[0])); err != nil || last.String() != names[0] {
			t.Errorf("%s parsed as %v, %v", names[0], last, err)
		}
	}
}
