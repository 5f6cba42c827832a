//go:build cgo

package pipeline

import (
	"github.com/glint/glint/internal/picture/passes"

	"cmp"
	"fmt"
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/scene/geom"
)

// purpose tells apart targets that have the same format and size.
type purpose uint8

const (
	forPicture purpose = iota
	forOpaque
	forLayer
	forPeeled
	forShadows
	forData
	forDither
)

// targetKey describes a texture to draw into. layers makes it an array, and samples above 1 multisampled.
type targetKey struct {
	purpose         purpose
	format          uint32
	width, height   int
	layers, samples int
	// levels counts the mip levels of a cube or a plain texture, of which 0 is one.
	levels int
	cube   bool
}

func (p *Pipeline) target(key targetKey) *texture {
	return p.targets.Must(key, func() *texture { return newTarget(key) })
}

func newTarget(key targetKey) *texture {
	// No texels are passed, but OpenGL still wants a layout that suits the format.
	layout, kind := uint32(gl.RGBA), uint32(gl.FLOAT)
	switch key.format {
	case gl.DEPTH_COMPONENT32F:
		layout = gl.DEPTH_COMPONENT
	case gl.DEPTH32F_STENCIL8:
		layout, kind = gl.DEPTH_STENCIL, gl.FLOAT_32_UNSIGNED_INT_24_8_REV
	case gl.RGBA32UI:
		layout, kind = gl.RGBA_INTEGER, gl.UNSIGNED_INT
	case gl.R32UI:
		layout, kind = gl.RED_INTEGER, gl.UNSIGNED_INT
	}
	var t *texture
	switch w, h := int32(key.width), int32(key.height); {
	case key.samples > 1:
		t = newTexture(gl.TEXTURE_2D_MULTISAMPLE, 1, 0, 0)
		gl.TexImage2DMultisample(t.target, int32(key.samples), key.format, w, h, true)
	case key.layers > 0:
		t = newTexture(gl.TEXTURE_2D_ARRAY, 1, gl.NEAREST, gl.NEAREST)
		gl.TexImage3D(t.target, 0, int32(key.format), w, h, int32(key.layers), 0, layout, kind, nil)
	default:
		target, images := uint32(gl.TEXTURE_2D), []uint32{gl.TEXTURE_2D}
		if key.cube {
			target, images = gl.TEXTURE_CUBE_MAP, cubeFaces
		}
		t = newTexture(target, max(key.levels, 1), gl.NEAREST_MIPMAP_NEAREST, gl.NEAREST)
		for level := range int32(max(key.levels, 1)) {
			for _, image := range images {
				gl.TexImage2D(image, level, int32(key.format), max(w>>level, 1), max(h>>level, 1), 0, layout, kind, nil)
			}
		}
	}
	t.format, t.width, t.height = key.format, key.width, key.height
	if t.bytes = 8 * key.width * key.height * max(key.layers, key.samples, 1); key.format == gl.RGBA32F {
		t.bytes *= 2
	}
	return t
}

var cubeFaces = []uint32{
	gl.TEXTURE_CUBE_MAP_POSITIVE_X, gl.TEXTURE_CUBE_MAP_NEGATIVE_X, gl.TEXTURE_CUBE_MAP_POSITIVE_Y,
	gl.TEXTURE_CUBE_MAP_NEGATIVE_Y, gl.TEXTURE_CUBE_MAP_POSITIVE_Z, gl.TEXTURE_CUBE_MAP_NEGATIVE_Z,
}

// attachments describes a framebuffer. layer applies to whichever texture is an array or a cube.
type attachments struct {
	color, depth *texture
	others       [passes.MaxOutputs - 1]*texture
	layer        int
}

func (a *attachments) output(location int) **texture {
	if location == 0 {
		return &a.color
	}
	return &a.others[location-1]
}

// drawInto binds a framebuffer, for reading too, and sets the viewport to all of it.
func (p *Pipeline) drawInto(a attachments) error {
	id, err := p.framebuffers.Get(a, a.build)
	if err == nil {
		t := cmp.Or(a.color, a.depth)
		gl.BindFramebuffer(gl.FRAMEBUFFER, id)
		p.viewport = image.Rect(0, 0, t.width, t.height)
		gl.Viewport(0, 0, int32(t.width), int32(t.height))
	}
	return err
}

func (a attachments) build() (id uint32, err error) {
	gl.GenFramebuffers(1, &id)
	gl.BindFramebuffer(gl.FRAMEBUFFER, id)
	attach := func(point uint32, t *texture) uint32 {
		switch {
		case t == nil:
			return gl.NONE
		case t.target == gl.TEXTURE_2D_ARRAY:
			gl.FramebufferTextureLayer(gl.FRAMEBUFFER, point, t.id, 0, int32(a.layer))
		case t.target == gl.TEXTURE_CUBE_MAP:
			gl.FramebufferTexture2D(gl.FRAMEBUFFER, point, cubeFaces[a.layer], t.id, 0)
		default:
			gl.FramebufferTexture2D(gl.FRAMEBUFFER, point, t.target, t.id, 0)
		}
		return point
	}
	// OpenGL 3.3 calls a framebuffer incomplete if a draw or read buffer has no attachment.
	var buffers [passes.MaxOutputs]uint32
	for location := range buffers {
		buffers[location] = attach(gl.COLOR_ATTACHMENT0+uint32(location), *a.output(location))
	}
	gl.DrawBuffers(passes.MaxOutputs, &buffers[0])
	gl.ReadBuffer(buffers[0])
	if a.depth != nil && a.depth.format == gl.DEPTH32F_STENCIL8 {
		attach(gl.DEPTH_STENCIL_ATTACHMENT, a.depth)
	} else {
		attach(gl.DEPTH_ATTACHMENT, a.depth)
	}
	err = check("making a framebuffer")
	if status := gl.CheckFramebufferStatus(gl.FRAMEBUFFER); err == nil && status != gl.FRAMEBUFFER_COMPLETE {
		err = failed(fmt.Errorf("the driver cannot draw into one of glint's framebuffers (status %#x): use the cpu back end", status))
	}
	if err != nil {
		gl.DeleteFramebuffers(1, &id)
	}
	return id, err
}

// confine limits drawing and clearing to a rectangle, or if that is empty to none. It returns the one before.
func (p *Pipeline) confine(r image.Rectangle) (outer image.Rectangle) {
	if outer, p.clip = p.clip, r; r.Empty() {
		gl.Disable(gl.SCISSOR_TEST)
	} else {
		gl.Enable(gl.SCISSOR_TEST)
		gl.Scissor(int32(r.Min.X), int32(r.Min.Y), int32(r.Dx()), int32(r.Dy()))
	}
	return outer
}

func clearColor(c geom.Vec4) {
	gl.ClearColor(c.X, c.Y, c.Z, c.W)
	gl.Clear(gl.COLOR_BUFFER_BIT)
}

func clearDepth(depth float64) {
	gl.ClearDepth(depth)
	gl.Clear(gl.DEPTH_BUFFER_BIT)
}
