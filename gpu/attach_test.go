//go:build cgo

package gpu

import (
	"errors"
	"image"
	"image/color"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
	"github.com/glint/glint/scene/load"
)

const hostWidth, hostHeight = 64, 48

// host makes a context current, as a program would, and returns a framebuffer of it that is blue at the depth 1.
func host(t *testing.T) (framebuffer uint32) {
	runtime.LockOSThread()
	t.Cleanup(runtime.UnlockOSThread)
	for _, c := range glcontext.Candidates() {
		release, err := c.Open()
		if err != nil {
			continue
		}
		t.Cleanup(release)
		gl.GenFramebuffers(1, &framebuffer)
		gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
		for point, format := range map[uint32]uint32{gl.COLOR_ATTACHMENT0: gl.RGBA8, gl.DEPTH_ATTACHMENT: gl.DEPTH_COMPONENT24} {
			var buffer uint32
			gl.GenRenderbuffers(1, &buffer)
			gl.BindRenderbuffer(gl.RENDERBUFFER, buffer)
			gl.RenderbufferStorage(gl.RENDERBUFFER, format, hostWidth, hostHeight)
			gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, buffer)
		}
		gl.Viewport(0, 0, hostWidth, hostHeight)
		gl.ClearColor(0, 0, 1, 1)
		gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)
		return framebuffer
	}
	t.Fatal("no OpenGL context opens")
	return 0
}

func attached(t *testing.T) *Attached {
	a, err := Attach(Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = a.Close() })
	return a
}

func readHost(framebuffer uint32) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, hostWidth, hostHeight))
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer)
	for y := range hostHeight {
		gl.ReadPixels(0, int32(hostHeight-1-y), hostWidth, 1, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&m.Pix[y*m.Stride]))
	}
	return m
}

// everyState asks for every enumerant, so it owes nothing to the list that Draw goes by.
func everyState() map[[2]uint32][16]float64 {
	all := map[[2]uint32][16]float64{}
	v := new([256]float64)
	ask := func(unit, name uint32) {
		clear(v[:])
		if gl.GetDoublev(name, &v[0]); gl.GetError() == gl.NO_ERROR && name != gl.TIMESTAMP {
			all[[2]uint32{unit, name}] = [16]float64(v[:])
		}
	}
	for _, span := range [][2]uint32{{0x0b00, 0x0e00}, {0x2a00, 0x2a02}, {0x3000, 0x3008}, {0x8000, 0x9400}} {
		for name := span[0]; name < span[1]; name++ {
			ask(99, name)
		}
	}
	for unit := range uint32(48) {
		gl.ActiveTexture(gl.TEXTURE0 + unit)
		for _, name := range []uint32{gl.TEXTURE_BINDING_2D, gl.TEXTURE_BINDING_2D_ARRAY, gl.TEXTURE_BINDING_CUBE_MAP, gl.TEXTURE_BINDING_2D_MULTISAMPLE, gl.SAMPLER_BINDING} {
			ask(unit, name)
		}
		bound := new([2]int32)
		gl.GetIntegeri_v(gl.UNIFORM_BUFFER_BINDING, unit%36, &bound[0])
		gl.GetIntegeri_v(gl.UNIFORM_BUFFER_SIZE, unit%36, &bound[1])
		all[[2]uint32{unit, gl.UNIFORM_BUFFER}] = [16]float64{float64(bound[0]), float64(bound[1])}
	}
	gl.ActiveTexture(uint32(all[[2]uint32{99, gl.ACTIVE_TEXTURE}][0]))
	return all
}

// meddle sets state that would spoil any picture.
func meddle() {
	for _, c := range []uint32{
		gl.BLEND, gl.CULL_FACE, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.RASTERIZER_DISCARD, gl.PRIMITIVE_RESTART, gl.COLOR_LOGIC_OP,
		gl.CLIP_DISTANCE0, gl.POLYGON_OFFSET_FILL, gl.FRAMEBUFFER_SRGB, gl.SAMPLE_ALPHA_TO_COVERAGE,
	} {
		gl.Enable(c)
	}
	gl.LogicOp(gl.INVERT)
	gl.BlendEquation(gl.FUNC_REVERSE_SUBTRACT)
	gl.CullFace(gl.FRONT_AND_BACK)
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.LINE)
	gl.PolygonOffset(5, 5)
	gl.ProvokingVertex(gl.FIRST_VERTEX_CONVENTION)
	gl.DepthRange(1, 0)
	gl.DepthFunc(gl.NEVER)
	gl.DepthMask(false)
	gl.ColorMask(false, true, false, true)
	gl.StencilMask(0)
	gl.ClearStencil(3)
	gl.Scissor(1, 1, 2, 2)
	gl.Viewport(3, 4, 5, 6)
	gl.PixelStorei(gl.UNPACK_SKIP_ROWS, 3)
	gl.PixelStorei(gl.UNPACK_SWAP_BYTES, 1)
	ids := new([3]uint32)
	gl.GenBuffers(1, &ids[0])
	gl.BindBuffer(gl.PIXEL_UNPACK_BUFFER, ids[0])
	gl.BufferData(gl.PIXEL_UNPACK_BUFFER, 1024, nil, gl.STATIC_DRAW)
	gl.BindBufferRange(gl.UNIFORM_BUFFER, 0, ids[0], 256, 64)
	gl.GenSamplers(1, &ids[1])
	gl.GenTextures(1, &ids[2])
	for _, unit := range []uint32{47, 0, 1, 2} {
		gl.BindSampler(unit, ids[1])
		gl.ActiveTexture(gl.TEXTURE0 + unit)
		gl.BindTexture(gl.TEXTURE_2D, ids[2])
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
}

func TestAttachedDrawsWhatRenderDoesInAnyState(t *testing.T) {
	r, err := New(Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	canvas := &scene.Scene{Canvas: &scene.Shader{Frag: &scene.GLSL{Code: "void mainImage(out vec4 c, vec2 p) { c = vec4(p / 64.0, 0, 1); }"}}}
	demo, err := load.File(t.Context(), "builtin:demo", load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bloom, err := load.File(t.Context(), "../examples/bloom/scene.yaml", load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	glass := &scene.Scene{Objects: []scene.Object{
		{Mesh: scene.ShapeCube.Mesh(0)},
		{Mesh: scene.ShapeSphere.Mesh(8), Transform: geom.Translate(geom.V3(1, 2, 1)), Material: &scene.Material{Diffuse: scene.Gray(1), Transparency: 0.5}},
	}}
	for name, c := range map[string]struct {
		scene   *scene.Scene
		shadows render.Shadows
	}{"maps": {demo.Scene, render.ShadowsMap}, "volumes": {glass, render.ShadowsVolume}, "passes": {scene: bloom.Scene}, "canvas": {scene: canvas}} {
		t.Run(name, func(t *testing.T) {
			o := render.Options{Width: hostWidth, Height: hostHeight, AA: 1, Shadows: c.shadows}
			want, err := r.Render(t.Context(), c.scene, o)
			if err != nil {
				t.Fatal(err)
			}
			framebuffer := host(t)
			meddle()
			before := everyState()
			a := attached(t)
			if err := errors.Join(a.Draw(t.Context(), c.scene, o, framebuffer), a.Close()); err != nil || gl.GetError() != gl.NO_ERROR {
				t.Fatal("drawing fails: ", err)
			}
			for key, after := range everyState() {
				if after != before[key] {
					t.Errorf("the state %#x of unit %d was %v, and is %v", key[1], key[0], before[key], after)
				}
			}
			if !reflect.DeepEqual(readHost(framebuffer).Pix, want.Color.Pix) {
				t.Error("the picture is not that of Render")
			}
			objects := 0
			for id := range uint32(300) {
				for _, is := range []func(uint32) bool{gl.IsTexture, gl.IsBuffer, gl.IsProgram, gl.IsVertexArray, gl.IsFramebuffer, gl.IsSampler, gl.IsQuery} {
					if is(id) {
						objects++
					}
				}
			}
			if objects != 4 {
				t.Errorf("%d objects are left, of which 4 are the host's", objects)
			}
		})
	}
}

func TestAttachedSharesDepthInTheViewport(t *testing.T) {
	framebuffer := host(t)
	gl.Enable(gl.SCISSOR_TEST)
	gl.ClearColor(0, 1, 0, 1)
	for x, depth := range map[int32]float64{34: 0.2, 44: 0.8} { // two green bars, before and behind the cube's front
		gl.Scissor(x, 0, 2, hostHeight)
		gl.ClearDepth(depth)
		gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)
	}
	gl.Viewport(16, 0, 48, 48)
	s := &scene.Scene{
		Objects:    []scene.Object{{Mesh: scene.ShapeCube.Mesh(0), Material: &scene.Material{Shading: scene.ShadingUnlit, Diffuse: scene.RGB(1, 0, 0)}}},
		Camera:     scene.Camera{Eye: geom.V3(0, 0, 6), Projection: scene.ProjectionOrthographic, Height: 4, Near: 1, Far: 9},
		Background: &scene.RGBA{},
	}
	if err := attached(t).Draw(t.Context(), s, render.Options{}, framebuffer); err != nil {
		t.Fatal(err)
	}
	red, green, blue := color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}, color.NRGBA{0, 0, 255, 255}
	got := readHost(framebuffer)
	for at, want := range map[image.Point]color.NRGBA{{27, 24}: blue, {28, 24}: red, {34, 24}: green, {44, 24}: red, {44, 2}: green, {51, 24}: red, {52, 24}: blue} {
		if c := got.NRGBAAt(at.X, at.Y); c != want {
			t.Errorf("%v is %v, want %v", at, c, want)
		}
	}
	depth := new(float32)
	if gl.ReadPixels(40, 24, 1, 1, gl.DEPTH_COMPONENT, gl.FLOAT, unsafe.Pointer(depth)); *depth < 0.4999 || *depth > 0.5001 {
		t.Errorf("the cube's front is at the depth %v, want 0.5", *depth)
	}
}

func TestAttachSaysWhatIsWrong(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	expect := func(err error, text string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("the error is %v, want %q", err, text)
		}
	}
	_, err := Attach(Options{})
	if expect(err, "no current"); !errors.Is(err, ErrUnavailable) {
		t.Error("it is not ErrUnavailable")
	}
	framebuffer, a := host(t), attached(t)
	expect(a.Draw(t.Context(), &scene.Scene{}, render.Options{}, 77), "framebuffer 77")
	expect(a.Draw(t.Context(), nil, render.Options{}, framebuffer), "no scene")
	elsewhere := make(chan error)
	go func() { elsewhere <- a.Draw(t.Context(), &scene.Scene{}, render.Options{}, framebuffer) }()
	expect(<-elsewhere, "no current")
	expect(errors.Join(a.Close(), a.Draw(t.Context(), &scene.Scene{}, render.Options{}, framebuffer)), render.ErrClosed.Error())
}
