//go:build cgo

package pipeline

import (
	"bytes"
	"image"
	"math/rand/v2"
	"runtime"
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// open gives the test's goroutine a context.
func open(t testing.TB) *Pipeline {
	runtime.LockOSThread()
	t.Cleanup(runtime.UnlockOSThread)
	for _, c := range glcontext.Candidates() {
		release, err := c.Open()
		if err != nil {
			t.Logf("%s: %v", c.Name, err)
			continue
		}
		t.Cleanup(release)
		p, err := New()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(p.Close)
		return p
	}
	t.Fatal("no OpenGL context opens")
	return nil
}

func flip(m *image.NRGBA) *image.NRGBA {
	out := image.NewNRGBA(m.Rect)
	for y := range m.Rect.Dy() {
		copy(out.Pix[(m.Rect.Dy()-1-y)*m.Stride:], m.Pix[y*m.Stride:][:m.Stride])
	}
	return out
}

func download(p Picture) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, p.Width, p.Height))
	gl.BindTexture(gl.TEXTURE_2D, p.Texture)
	gl.GetTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&m.Pix[0]))
	return flip(m)
}

func TestDitherMatchesTheCPUExactly(t *testing.T) {
	p := open(t)
	in, r := image.NewNRGBA(image.Rect(0, 0, 61, 47)), rand.New(rand.NewPCG(1, 2))
	for i := range in.Pix {
		if in.Pix[i] = uint8(r.Uint32()); i%4 == 3 && i < len(in.Pix)*3/4 {
			in.Pix[i] = 255
		}
	}
	src := newTexture(gl.TEXTURE_2D, 1, gl.NEAREST, gl.NEAREST)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 61, 47, 0, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&flip(in).Pix[0]))
	for _, method := range []dither.Method{dither.Ordered, dither.Halftone} {
		for i, matrix := range []int{0, 2, 3, 4, 6, 8, 16, 3} {
			o := dither.Options{Method: method, Matrix: matrix, Levels: 2 + i*i, Gray: i&1 != 0, NoGamma: i&2 != 0}
			want, err := dither.Image(in, o)
			if err != nil {
				t.Fatal(err)
			}
			got, err := p.Dither(Picture{Texture: src.id, Width: 61, Height: 47}, o)
			if err != nil {
				t.Fatal(err)
			}
			if result, err := diff.Compare(download(got), want, diff.Options{Threshold: new(0), SkipSSIM: true}); err != nil || result.Differing > 0 {
				t.Errorf("%+v: %d pixels differ (error: %v)", o, result.Differing, err)
			}
		}
	}
}

func knot() *scene.Scene {
	glass := &scene.Material{Diffuse: scene.RGB(0.1, 0.3, 0.9), Transparency: 0.5}
	return &scene.Scene{Objects: []scene.Object{
		{Mesh: scene.ShapeTorusKnot.Mesh(32)},
		{Mesh: scene.ShapeCube.Mesh(0), Material: glass, Transform: geom.Scale(geom.V3(0.5, 0.5, 0.5))},
	}}
}

func TestTilesLeaveNoSeams(t *testing.T) {
	p, s := open(t), knot()
	o := render.Options{Width: 301, Height: 203, Shadows: render.ShadowsVolume}
	whole, err := p.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	p.Limits.FramebufferSize = 128
	tiled, err := p.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	// Edges are cut and snapped anew in each tile, which moves the odd sample. A seam would be 203 pixels long.
	if result, err := diff.Compare(whole.Color, tiled.Color, diff.Options{SkipSSIM: true}); err != nil || result.Differing > 20 {
		t.Errorf("%d pixels differ (error: %v)", result.Differing, err)
	}
}

func TestFailedFramesAndTilesHoldNoSpareObjects(t *testing.T) {
	p := open(t)
	p.Limits.FramebufferSize = 32
	for size := range 10 {
		s := knot()
		s.Objects[1].Material.Shader = &scene.Shader{Frag: &scene.GLSL{Code: "void main() { broken }"}}
		if _, err := p.Render(t.Context(), s, render.Options{Width: 41 + size, Height: 63}); err == nil {
			t.Fatal("a broken shader draws")
		}
	}
	// The picture, and colour and depth for the opaque surfaces, a layer and the peeled ones.
	if p.targets.Len() > 7 || p.meshes.Len() > 1+cache.KeptFrames {
		t.Errorf("%d targets and %d meshes are held", p.targets.Len(), p.meshes.Len())
	}
	if _, err := p.Render(t.Context(), knot(), render.Options{Width: 63, Height: 63}); err != nil || p.targets.Len() != 7 {
		t.Errorf("tiles of an odd picture hold %d targets (error: %v)", p.targets.Len(), err)
	}
}

func TestDrawEqualsRender(t *testing.T) {
	p, s, o := open(t), knot(), render.Options{Width: 90, Height: 70}
	frame, err := p.Render(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	// The glass rules out multisampling.
	if picture, err := p.Draw(t.Context(), s, o, 4); err != nil || !bytes.Equal(download(picture).Pix, frame.Color.Pix) {
		t.Errorf("Draw differs from Render (error: %v)", err)
	}
}

func TestSteadyFrameAllocatesNextToNothing(t *testing.T) {
	p, s, o := open(t), knot(), render.Options{Width: 64, Height: 64, Shadows: render.ShadowsMap, Into: new(render.Frame)}
	for range 50 {
		s.Objects = append(s.Objects, s.Objects[1])
	}
	n := testing.AllocsPerRun(3, func() {
		if _, err := p.Render(t.Context(), s, o); err != nil {
			t.Fatal(err)
		}
	})
	if n > 10 {
		t.Errorf("a frame makes %v allocations", n)
	}
}

func TestChangedDataKeepsItsObjects(t *testing.T) {
	p := open(t)
	mesh, texels := scene.ShapeCube.Mesh(0), &scene.Image{Width: 1, Height: 1, Pix: []uint8{1, 2, 3, 255}}
	s := &scene.Scene{Objects: []scene.Object{{Mesh: mesh, Material: &scene.Material{DiffuseMap: &scene.Texture{Image: texels}}}}}
	objects := func() (names [3]uint32, buffers [glsl.Attributes]uint32) {
		if _, err := p.Render(t.Context(), s, render.Options{Width: 8, Height: 8}); err != nil {
			t.Fatal(err)
		}
		d := &p.plan.Draws[0]
		array := p.meshes.Must(d.Mesh, nil)
		texture := p.textures.Must(textureKey{image: d.Material.Maps[0].Texture}, nil)
		return [3]uint32{array.id, p.elements.Must(d.Elements, nil).id, texture.id}, array.buffers
	}
	names, buffers := objects()
	mesh.Changed()
	texels.Changed()
	if namesNow, buffersNow := objects(); namesNow != names || buffersNow != buffers {
		t.Errorf("the objects %v and %v became %v and %v", names, buffers, namesNow, buffersNow)
	}
}
