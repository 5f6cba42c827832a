//go:build cgo

package pipeline

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/picture/dithertable"
	"github.com/glint/glint/internal/plan"
)

// Dither applies an ordered dither or a halftone to a picture, with the same result as package dither. A
// halftone is larger by the side of its cell.
func (p *Pipeline) Dither(src Picture, o dither.Options) (Picture, error) {
	if err := o.Validate(); err != nil {
		return Picture{}, err
	}
	o = o.WithDefaults()
	newMatrix, cell := dithertable.Ordered, 1
	if o.Method == dither.Halftone {
		newMatrix, cell = dithertable.Halftone, o.Matrix
	} else if o.Method != dither.Ordered {
		return Picture{}, fmt.Errorf("the dither method %v does not run in OpenGL", o.Method)
	}
	matrix, err := newMatrix(o.Matrix)
	if err != nil {
		return Picture{}, err
	}
	resetState()
	table := p.textures.Must(textureKey{levels: o}, func() *texture {
		t := newTexture(gl.TEXTURE_2D, 1, gl.NEAREST, gl.NEAREST)
		entries := dithertable.New(o.Levels, len(matrix.Thresholds), o.NoGamma)
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA16UI, int32(len(entries)), 1, 0, gl.RGBA_INTEGER, gl.UNSIGNED_SHORT, unsafe.Pointer(entries))
		return t
	})
	thresholds := p.textures.Must(textureKey{matrix: o}, func() *texture {
		t, side := newTexture(gl.TEXTURE_2D, 1, gl.NEAREST, gl.NEAREST), int32(matrix.Side)
		gl.PixelStorei(gl.UNPACK_ALIGNMENT, 2) // a row of odd length ends between four-byte marks
		defer gl.PixelStorei(gl.UNPACK_ALIGNMENT, 4)
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R16UI, side, side, 0, gl.RED_INTEGER, gl.UNSIGNED_SHORT, unsafe.Pointer(&matrix.Thresholds[0]))
		return t
	})
	out := p.target(targetKey{purpose: forDither, format: gl.RGBA8, width: src.Width * cell, height: src.Height * cell})
	if err := p.drawInto(attachments{color: out}); err != nil {
		return Picture{}, err
	}
	ps := p.newPass(glsl.Dither, glsl.Encoded, plan.Region{})
	ps.Cell, ps.Gray = cell, o.Gray
	ps.targets[bind.Color] = &texture{id: src.Texture, target: gl.TEXTURE_2D}
	ps.targets[bind.DitherTable], ps.targets[bind.Thresholds] = table, thresholds
	err = p.screen(glsl.Variant{Kind: glsl.Dither}, ps)
	return Picture{out.id, out.width, out.height, src.Warnings, src.Timing}, err
}
