package scene

import (
	"encoding"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/scene/geom"
)

// checkEnum makes sure that the table ends at the last constant, and that names lead back to their values.
func checkEnum[T interface {
	~uint8
	fmt.Stringer
	Names() []string
}](t *testing.T, last T, lastName string) {
	names := last.Names()
	if len(names) != int(last)+1 || last.String() != lastName {
		t.Errorf("%T: the last constant is %v among %v", last, last, names)
	}
	for i, name := range names {
		var v T
		if err := any(&v).(encoding.TextUnmarshaler).UnmarshalText([]byte(name)); err != nil || int(v) != i {
			t.Errorf("%s parsed as %v, %v", name, v, err)
		}
	}
}

func TestEnumerations(t *testing.T) {
	checkEnum(t, ShadingHiddenLine, "hidden-line")
	checkEnum(t, FilterSummedArea, "summed-area")
	checkEnum(t, WrapMirror, "mirror")
	checkEnum(t, MappingProjected, "projected")
	checkEnum(t, AlphaBlend, "blend")
	checkEnum(t, PatternWood, "wood")
	checkEnum(t, PrimitivePoints, "points")
	checkEnum(t, LightArea, "area")
	checkEnum(t, AttachCamera, "camera")
	checkEnum(t, ProjectionOrthographic, "orthographic")
	checkEnum(t, ConventionOpenCV, "opencv")
	checkEnum(t, AxisNegX, "-x")
	checkEnum(t, ShapeTorusKnot, "torus-knot")
}

func TestMeasuresCountOnlyWhatIsDrawn(t *testing.T) {
	points := []geom.Vec3{{}, {X: 1}, {Y: 1}, {Z: 99}}
	s := &Scene{Objects: []Object{
		{Mesh: &Mesh{Positions: points, Indices: []uint32{0, 1, 2}}, Transform: geom.Scale(geom.V3(-2, 3, 1))},
		{},
		{Mesh: &Mesh{Primitive: PrimitiveLines, Positions: points[:2]}},
	}}
	if want := (geom.Box{Min: geom.V3(-2, 0, 0), Max: geom.V3(1, 3, 0)}); s.Bounds() != want || s.Area() != 3 || s.Triangles() != 1 {
		t.Errorf("bounds %v, area %v, %d triangles", s.Bounds(), s.Area(), s.Triangles())
	}
	if !(&Scene{}).Bounds().IsEmpty() {
		t.Error("an empty scene has bounds")
	}
}

func TestMeshValidate(t *testing.T) {
	three := make([]geom.Vec3, 3)
	for want, m := range map[string]Mesh{
		"unknown primitive":     {Primitive: 3},
		"but 2 normals":         {Positions: three, Normals: three[:2]},
		"whole lines":           {Primitive: PrimitiveLines, Positions: three},
		"but 2 diagonal masks":  {Positions: three, Diagonals: []uint8{0, 0}},
		"an index is 3":         {Positions: three, Indices: []uint32{0, 1, 3}},
		"position 0 is {NaN 0 ": {Primitive: PrimitivePoints, Positions: []geom.Vec3{{X: float32(math.NaN())}}},
	} {
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNewImage(t *testing.T) {
	straight := image.NewNRGBA(image.Rect(0, 0, 3, 3))
	straight.SetNRGBA(1, 2, color.NRGBA{200, 100, 50, 1})
	opaque := image.NewRGBA(image.Rect(0, 0, 3, 3))
	opaque.SetRGBA(1, 2, color.RGBA{200, 100, 50, 255})
	part := image.Rect(1, 2, 2, 3)
	for i, c := range []struct {
		src  image.Image
		want []uint8
	}{
		{straight.SubImage(part), []uint8{200, 100, 50, 1}},
		{opaque.SubImage(part), []uint8{200, 100, 50, 255}},
		{image.NewPaletted(part, color.Palette{color.NRGBA{9, 8, 7, 0}}), []uint8{9, 8, 7, 0}},
	} {
		if m := NewImage(c.src); m.Validate() != nil || !slices.Equal(m.Pix, c.want) {
			t.Errorf("picture %d gave %v", i, m.Pix)
		}
	}
	deep := image.NewGray16(part)
	deep.SetGray16(1, 2, color.Gray16{Y: 1})
	if m := NewImage(deep); !slices.Equal(m.Float, []float32{1.0 / 65535, 1.0 / 65535, 1.0 / 65535, 1}) {
		t.Errorf("16 bits gave %v", m.Float)
	}
	four := make([]uint8, 4)
	for _, m := range []*Image{nil, {}, {Width: 2, Height: 1, Pix: four}, {Width: 2, Height: 1, Pix: four, Float: make([]float32, 4)}} {
		if m.Validate() == nil {
			t.Errorf("%v passed for an image", m)
		}
	}
}

func TestTransformUV(t *testing.T) {
	m, uv := TransformUV(geom.V2(2, 3), 90, geom.V2(10, 20)), geom.V3(1, 1, 1)
	if got := geom.V2(m.U.Dot(uv), m.V.Dot(uv)); got != geom.V2(7, 22) {
		t.Errorf("(1, 1) goes to %v", got)
	}
}
