package cpuref

import (
	"encoding/binary"
	"image"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// drawColor draws one tile of the colour pass into the picture.
func (w *worker) drawColor(tile int) {
	f, p := w.frame, w.frame.plan
	rect := f.opaque.Rect(tile)
	sky, opaque, blended := p.ShowsEnvironment(), !f.opaque.Empty(tile), !f.blended.Empty(tile)
	// With nothing to average or blend, samples go straight into the picture.
	direct := f.plain() && !blended && (f.view.AA == 1 || !opaque)
	w.tile.Rect = rect
	if direct {
		if w.fillGround(); !opaque {
			return
		}
	}
	w.tile.Clear(rect)
	w.findVisible(&f.opaque, tile, p.Options.Visibility == render.VisibilityPainter)
	if opaque {
		w.countCrossings(tile)
	}
	if direct {
		w.eachVisible(w.shadePixels)
		return
	}
	if sky {
		w.drawEnvironment()
	} else {
		raster.Fill(w.color[:], p.Background)
	}
	w.drawGround()
	w.eachVisible(w.shadeOpaque)
	if blended {
		w.drawLayers(tile)
	}
	if f.out.Float != nil {
		w.resolveFloats()
	}
	w.resolve()
}

// pixelOffset returns where the picture keeps the tile's bottom left pixel. Rows of the picture run from the
// top and those of a tile from the bottom; this and drawData are where they are turned over.
func (w *worker) pixelOffset() (picture *image.NRGBA, offset int) {
	v, corner := &w.frame.view, w.tile.Rect.Min
	picture = w.frame.out.Color
	return picture, picture.PixOffset(v.X+corner.X/v.AA, picture.Rect.Dy()-1-v.Y-corner.Y/v.AA)
}

// plain reports whether the picture is bytes, in front of one colour.
func (f *frame) plain() bool { return !f.plan.ShowsEnvironment() && f.out.Float == nil }

// fillPixels gives a region's pixels the background's colour, if the frame is plain. Whole rows are written faster than tiles.
func (f *frame) fillPixels(v plan.Region) {
	const band = 64
	pixels, picture, background := v.Part(f.plan.Wanted()), f.out.Color, f.plan.Background
	if f.view = (view{Region: v}); !f.plain() {
		return
	}
	w := f.worker(0)
	s := &w.shader
	s.Reset(1)
	s.Resolve(span.Vec4{Vec3: s.Const3(background.XYZ()), W: s.Const(background.W)}, 1, &w.pixels)
	top := picture.Rect.Dy() - v.Y - pixels.Max.Y
	parallel.For(len(f.workers), (pixels.Dy()+band-1)/band, func(_, k int) {
		first := picture.Pix[picture.PixOffset(v.X+pixels.Min.X, top+k*band):]
		row := first[:4*pixels.Dx()]
		binary.LittleEndian.PutUint32(row, w.pixels[0])
		raster.Repeat(row, 4)
		for y := 1; y < min(band, pixels.Dy()-k*band); y++ {
			copy(first[y*picture.Stride:], row)
		}
	})
}

// shade returns the linear colour and the opacity of the current samples.
func (w *worker) shade() span.Vec4 {
	if t := w.frame.plan.Copy; t != nil {
		return w.copyTexels(t)
	}
	if d := w.frame.engineDraw(w.samples.draw); d != nil {
		return w.runFragments(d).color
	}
	s, f := &w.shader, w.readFragment(false)
	color := s.BuiltinColor(f)
	if !w.samples.draw.Material.UserFragment() {
		return color
	}
	x, y := w.fragCoord()
	return s.UserColor(f, x, y, color)
}

// shadePixels shades opaque samples that are whole pixels.
func (w *worker) shadePixels() {
	if w.samples.draw.Material.Mask {
		return
	}
	s := &w.shader
	color := w.shade()
	color.W = s.Const(1)
	s.Finish(color).Pack(&w.pixels)
	picture, offset := w.pixelOffset()
	pix, stride := picture.Pix, picture.Stride
	for i, at := 0, w.samples.at[:w.samples.count]; i < len(at); i++ {
		to := pix[offset-int(at[i]/raster.TileSide)*stride+4*int(at[i]%raster.TileSide):]
		if !cpu.IsBigEndian && i+7 < len(at) && raster.SideBySide(at[i], at[i+7]) {
			halves := (*[2][4]uint32)(unsafe.Pointer((*[32]uint8)(to))) // Go would call memmove for all eight
			halves[0], halves[1] = [4]uint32(w.pixels[i:]), [4]uint32(w.pixels[i+4:])
			i += 7
		} else {
			binary.LittleEndian.PutUint32(to, w.pixels[i])
		}
	}
}

func (w *worker) shadeOpaque() {
	if !w.samples.draw.Material.Mask {
		w.store(w.shade().Vec3)
	}
}

// store develops the light of the current samples into the tile's colours.
func (w *worker) store(light span.Vec3) {
	color := light
	if !w.frame.plan.Canvas { // that keeps even what is below zero, for the floats
		color = w.shader.Develop(light)
	}
	for i, at := range w.samples.at[:w.samples.count] {
		w.color[at%raster.TileSamples] = color.At(i).Vec4(1)
	}
}

// drawEnvironment fills the samples that show no surface.
func (w *worker) drawEnvironment() {
	s, t := &w.shader, &w.tile
	flush := func() {
		if w.samples.count > 0 {
			s.Reset(w.samples.count)
			w.store(s.Background(w.fragCoord()))
		}
		w.samples.count = 0
	}
	w.samples.count = 0
	for y := range t.Rect.Dy() {
		for at := y * raster.TileSide; at < y*raster.TileSide+t.Rect.Dx(); at++ {
			if id := t.ID[at]; id == 0 || w.frame.masked && w.frame.drawOf(id).Material.Mask {
				w.samples.at[w.samples.count] = uint32(at)
				w.samples.count++
				if w.samples.count == span.Lanes {
					flush()
				}
			}
		}
	}
	flush()
}

// drawLayers peels the blended surfaces from front to back (Everitt 2001), and blends them over the tile's
// colours.
func (w *worker) drawLayers(tile int) {
	t := &w.tile
	w.opaqueDepth = t.Depth
	clear(w.layers[:])
	clear(t.Floor[:])
	for range plan.MaxLayers {
		t.Depth = w.opaqueDepth
		clear(t.ID[:])
		w.findVisible(&w.frame.blended, tile, false)
		w.countCrossings(tile)
		raster.Fill(t.Floor[:], 1) // nothing lies behind a sample that this layer misses
		if !w.eachVisible(w.blendUnder) {
			break
		}
	}
	for at, front := range &w.layers {
		w.color[at] = front.Add(w.color[at].Scale(1 - front.W))
	}
}

// blendUnder shades samples of a layer and puts them behind those before. It is the twin of layer.frag.
func (w *worker) blendUnder() {
	s, color := &w.shader, w.shade()
	alpha := color.W.Clamp(0, 1)
	color = span.Vec4{Vec3: s.Develop(color.Vec3).Times(alpha), W: alpha}
	for i, at := range w.samples.at[:w.samples.count] {
		w.layers[at] = w.layers[at].Add(color.At(i).Scale(1 - w.layers[at].W))
		if alpha.V[i] < 1 {
			w.tile.Floor[at] = w.tile.Depth[at] + plan.PeelGap
		}
	}
}

// resolveFloats averages the samples of each pixel, and clamps nothing.
func (w *worker) resolveFloats() {
	v, out := &w.frame.view, w.frame.out
	corner, size := w.tile.Rect.Min.Div(v.AA), w.tile.Rect.Size().Div(v.AA)
	for y := range size.Y {
		row := out.Float[(out.Height-1-v.Y-corner.Y-y)*out.Width+v.X+corner.X:]
		for x := range size.X {
			var sum geom.Vec4
			for k := range v.AA * v.AA {
				sum = sum.Add(w.color[(y*v.AA+k/v.AA)*raster.TileSide+x*v.AA+k%v.AA])
			}
			row[x] = shade.Mean(sum, v.AA*v.AA)
		}
	}
}

// eachRows starts a span for a few rows of the tile's pixels at a time, with their places times a step in w.samples.
func (w *worker) eachRows(step int, visit func(y, rows int)) {
	size := w.tile.Rect.Size().Div(w.frame.view.AA)
	for y, rows := 0, span.Lanes/size.X; y < size.Y; y += rows {
		rows = min(rows, size.Y-y)
		w.shader.Reset(rows * size.X)
		for row := range rows {
			for x := range size.X {
				w.samples.at[row*size.X+x] = uint32(((y+row)*raster.TileSide + x) * step)
			}
		}
		visit(y, rows)
	}
}

// storeRows copies w.pixels to some rows of the tile's pixels in the picture.
func (w *worker) storeRows(y, rows int) {
	picture, offset := w.pixelOffset()
	width := w.tile.Rect.Dx() / w.frame.view.AA
	for row := range rows {
		line := picture.Pix[offset-(y+row)*picture.Stride:]
		for x, pixel := range w.pixels[row*width:][:width] {
			binary.LittleEndian.PutUint32(line[4*x:], pixel)
		}
	}
}

// resolve averages the samples of each pixel into the picture. It is the twin of resolve.frag.
func (w *worker) resolve() {
	s, aa := &w.shader, w.frame.view.AA
	w.eachRows(aa, func(y, rows int) {
		sum := s.Zero4()
		for k, mark := 0, s.Mark(); k < aa*aa; k++ {
			color := s.Gather4(w.color[k/aa*raster.TileSide+k%aa:], &w.samples.at)
			if w.frame.plan.Canvas {
				color.Vec3 = color.Each(func(c *span.Float) *span.Float { return c.AtLeast(0) })
			}
			sum.Accumulate(color.Each(func(c *span.Float) *span.Float { return c.Min(color.W) }), geom.V3(1, 1, 1))
			sum.W.Accumulate(color.W, 1)
			s.Release(mark)
		}
		s.Resolve(sum, aa*aa, &w.pixels)
		w.storeRows(y, rows)
	})
}
