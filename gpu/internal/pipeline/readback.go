//go:build cgo

package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/plan/fault"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// Flight is a frame that has been submitted, and whose pixels are on their way back through pixel buffers.
type Flight struct {
	frame     *render.Frame
	progress  *plan.Progress
	timing    *Timing
	transfers []transfer
	// fence follows the last transfer, and bytes is the size of them all.
	fence uintptr
	bytes int
	// awaited says that the caller will do nothing but wait for the frame, and arrived that the fence has been passed.
	awaited, arrived bool
}

// transfer is one picture of one region.
type transfer struct {
	buffer pixelBuffer
	region plan.Region
	// take is given each row, counted from the bottom.
	take func(y int, row []byte)
	// finishes says that it is the region's last.
	finishes bool
}

type pixelBuffer struct {
	id   uint32
	size int
}

// A frame of more than mostInFlight bytes is taken in parts, so that the driver need not hold all of it. keptBuffers
// is enough for every pass of three frames.
const mostInFlight, keptBuffers = 256 << 20, 12

// bytesOf returns the memory of some pixels.
func bytesOf[T any](pixels []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(pixels))), len(pixels)*int(unsafe.Sizeof(pixels[0])))
}

// rowStart returns where a region's row starts in a frame. This is the one place where OpenGL's rows, which run from the
// bottom, are turned over.
func (f *Flight) rowStart(r plan.Region, y int) int {
	return (f.frame.Height-1-r.Y-y)*f.frame.Width + r.X
}

// into returns the function that copies the rows of a region to a picture of the frame.
func (f *Flight) into(picture []byte, r plan.Region) func(int, []byte) {
	return func(y int, row []byte) { copy(picture[f.rowStart(r, y)*(len(row)/r.Width):], row) }
}

// read starts to read a region from the bound framebuffer, and does not wait.
func (p *Pipeline) read(ctx context.Context, f *Flight, r plan.Region, layout, kind uint32, take func(y int, row []byte)) error {
	// A frame of several regions takes long enough for its caller to want to see it progress.
	elsewhere := func(t transfer) bool { return t.region.X != r.X || t.region.Y != r.Y }
	if f.bytes > mostInFlight || f.awaited && slices.ContainsFunc(f.transfers, elsewhere) {
		if err := p.receive(ctx, f); err != nil {
			return err
		}
	}
	if f.awaited && p.onCPU { // such a driver draws while it reads, which could not be cancelled
		if err := wait(ctx, NewFence()); err != nil {
			return err
		}
	}
	size := 4 * r.Width * r.Height
	if kind == gl.FLOAT && layout == gl.RGBA {
		size *= 4
	}
	t := transfer{buffer: p.bindPixelBuffer(size), region: r, take: take}
	gl.ReadPixels(0, 0, int32(r.Width), int32(r.Height), layout, kind, nil)
	gl.BindBuffer(gl.PIXEL_PACK_BUFFER, 0)
	f.transfers, f.bytes = append(f.transfers, t), f.bytes+t.buffer.size
	return check("reading the picture")
}

// finished counts a region as done once what has been read of it arrives.
func (f *Flight) finished() { f.transfers[len(f.transfers)-1].finishes = true }

func (p *Pipeline) bindPixelBuffer(size int) (b pixelBuffer) {
	if i := slices.IndexFunc(p.pixelBuffers, func(b pixelBuffer) bool { return b.size == size }); i >= 0 {
		b = p.pixelBuffers[i]
		p.pixelBuffers = slices.Delete(p.pixelBuffers, i, i+1)
		gl.BindBuffer(gl.PIXEL_PACK_BUFFER, b.id)
		return b
	}
	p.keepPixelBuffers(func(other pixelBuffer) bool { return other.size == 4*size || size == 4*other.size })
	gl.GenBuffers(1, &b.id)
	gl.BindBuffer(gl.PIXEL_PACK_BUFFER, b.id)
	gl.BufferData(gl.PIXEL_PACK_BUFFER, size, nil, gl.STREAM_READ)
	return pixelBuffer{b.id, size}
}

// keepPixelBuffers deletes the spare buffers that are not wanted.
func (p *Pipeline) keepPixelBuffers(wanted func(pixelBuffer) bool) {
	p.pixelBuffers = slices.DeleteFunc(p.pixelBuffers, func(b pixelBuffer) bool {
		if wanted(b) {
			return false
		}
		gl.DeleteBuffers(1, new(b.id))
		return true
	})
}

// NewFence marks a place among the current context's commands. It flushes, or whoever waits for that might do so for ever.
func NewFence() uintptr {
	fence := gl.FenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
	gl.Flush()
	return fence
}

// passed reports whether the GPU has come to a fence, within some time.
func passed(fence uintptr, patience time.Duration) (bool, error) {
	status := gl.ClientWaitSync(fence, 0, uint64(patience))
	if status == gl.WAIT_FAILED || fault.Injected(fault.Wait) {
		return false, failed(errors.New("OpenGL failed while waiting for the picture: GL_WAIT_FAILED"))
	}
	return status != gl.TIMEOUT_EXPIRED, checkReset()
}

// wait returns when the GPU has come to a fence, or ctx is cancelled, and deletes the fence.
func wait(ctx context.Context, fence uintptr) error {
	defer gl.DeleteSync(fence)
	for ctx.Err() == nil {
		if done, err := passed(fence, 20*time.Millisecond); done || err != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return ctx.Err()
}

// Arrived reports, without waiting, whether Land would return at once.
func (f *Flight) Arrived() bool {
	done, err := passed(f.fence, 0)
	f.arrived = done && err == nil
	return done || err != nil
}

// receive waits for the transfers that have been started, and takes their pixels.
func (p *Pipeline) receive(ctx context.Context, f *Flight) (err error) {
	if f.arrived {
		gl.DeleteSync(f.fence)
	} else if f.fence != 0 {
		err = wait(ctx, f.fence)
	} else {
		err = wait(ctx, NewFence())
	}
	f.fence = 0
	for _, t := range f.transfers {
		if err == nil {
			err = f.unload(t)
		}
		if err == nil && t.finishes {
			f.progress.Add(t.region.Width * t.region.Height)
		}
	}
	p.recycle(f)
	return err
}

func (f *Flight) unload(t transfer) error {
	gl.BindBuffer(gl.PIXEL_PACK_BUFFER, t.buffer.id)
	defer gl.BindBuffer(gl.PIXEL_PACK_BUFFER, 0)
	memory := gl.MapBufferRange(gl.PIXEL_PACK_BUFFER, 0, t.buffer.size, gl.MAP_READ_BIT)
	if memory == nil {
		return cmp.Or(check("reading the picture"), failed(errOutOfMemory))
	}
	rowSize := t.buffer.size / t.region.Height
	for y := range t.region.Height {
		t.take(y, unsafe.Slice((*byte)(memory), t.buffer.size)[y*rowSize:][:rowSize])
	}
	if !gl.UnmapBuffer(gl.PIXEL_PACK_BUFFER) {
		return failed(errLost)
	}
	return nil
}

// recycle takes back a flight's buffers.
func (p *Pipeline) recycle(f *Flight) {
	for _, t := range f.transfers {
		if len(p.pixelBuffers) < keptBuffers {
			p.pixelBuffers = append(p.pixelBuffers, t.buffer)
		} else {
			gl.DeleteBuffers(1, new(t.buffer.id))
		}
	}
	clear(f.transfers) // they hold on to the frame
	f.transfers, f.bytes = f.transfers[:0], 0
}

// Land waits for a flight, and returns its frame. It must be called once for each, also after ctx is cancelled.
func (p *Pipeline) Land(ctx context.Context, f *Flight) (*render.Frame, error) {
	defer f.timing.Release()
	if err := cmp.Or(p.receive(ctx, f), checkReset()); err != nil {
		return nil, err
	}
	p.Took = f.timing.Read()
	return f.frame, nil
}

// readFrame draws the pictures of the current plan, and starts to read them back.
func (p *Pipeline) readFrame(ctx context.Context, f *Flight) error {
	if f.frame.Color != nil {
		for region := range p.plan.Regions(p.plan.Options.AA, p.regionSide(1)) {
			if err := p.readColor(ctx, f, region); err != nil {
				return err
			}
			f.finished()
		}
	}
	if p.plan.WantsData() {
		p.turnToData()
		for region := range p.plan.Regions(1, p.regionSide(1)) {
			if err := p.readData(ctx, f, region); err != nil {
				return err
			}
			f.finished()
		}
	}
	return nil
}

func (p *Pipeline) readColor(ctx context.Context, f *Flight, region plan.Region) error {
	picture, floats, err := p.drawColor(ctx, region, 1)
	read := func(from *texture, kind uint32, into []byte) {
		if err == nil && from != nil {
			if err = p.drawInto(attachments{color: from}); err == nil {
				err = p.read(ctx, f, region, gl.RGBA, kind, f.into(into, region))
			}
		}
	}
	read(picture, gl.UNSIGNED_BYTE, f.frame.Color.Pix)
	read(floats, gl.FLOAT, bytesOf(f.frame.Float))
	return err
}

// readData draws and reads a region of the depth, normal and id passes.
func (p *Pipeline) readData(ctx context.Context, f *Flight, region plan.Region) error {
	frame := f.frame
	_, err := p.drawData(ctx, region)
	if err == nil && frame.ID != nil {
		gl.ReadBuffer(gl.COLOR_ATTACHMENT1)
		err = p.read(ctx, f, region, gl.RED_INTEGER, gl.UNSIGNED_INT, f.into(bytesOf(frame.ID), region))
		gl.ReadBuffer(gl.COLOR_ATTACHMENT0)
	}
	if err != nil || frame.Depth == nil && frame.Normal == nil {
		return err
	}
	return p.read(ctx, f, region, gl.RGBA, gl.FLOAT, func(y int, row []byte) {
		first := f.rowStart(region, y)
		for x, v := range unsafe.Slice((*geom.Vec4)(unsafe.Pointer(&row[0])), region.Width) {
			if frame.Depth != nil {
				frame.Depth[first+x] = v.W
			}
			if frame.Normal != nil {
				frame.Normal[first+x] = v.XYZ()
			}
		}
	})
}
