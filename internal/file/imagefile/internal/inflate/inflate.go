// Package inflate decompresses a zlib stream (RFC 1950 and 1951) whose size is known, into memory that holds all of it.
// It has no window to keep and no reader to call. With klauspost/compress in its place, a whole default render of
// FlightHelmet, whose textures are PNG files, takes 314 ms of CPU time and not 277.
package inflate

import (
	"encoding/binary"
	"hash/adler32"
	"sync"
)

// MaxRatio is the most bytes that one byte of a stream can stand for.
const MaxRatio = 1032

type decoder struct {
	in   []byte
	more [][]byte
	// The low count bits of bits are the next ones. Those above are zero, or the ones that follow. A negative count
	// says that more were read than there are.
	bits  uint64
	count int

	out     []byte
	written int
	dynamic codes
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Zlib decompresses the stream that the pieces make, until dst is full or the stream ends or proves damaged. It returns
// the number of bytes, and may spoil the rest of dst. If verify is set, sound says that the stream ends with dst and has
// its checksum; otherwise only that dst is full.
func Zlib(dst []byte, verify bool, pieces ...[]byte) (n int, sound bool) {
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	d.more, d.out = pieces, dst
	d.bits, d.count, d.written = 0, 0, 0
	ended := d.stream()
	sound = d.written == len(dst) && (!verify || ended && d.checksum() == adler32.Checksum(dst))
	d.in, d.more, d.out = nil, nil, nil
	return d.written, sound
}

// refill leaves at least 56 bits, unless the stream ends.
func (d *decoder) refill() {
	for d.count >= 0 && d.count < 56 && d.advance() {
		d.bits |= uint64(d.in[0]) << d.count
		d.in = d.in[1:]
		d.count += 8
	}
}

// advance reports whether there is input, and moves to the piece that has it.
func (d *decoder) advance() bool {
	for len(d.in) == 0 && len(d.more) > 0 {
		d.in, d.more = d.more[0], d.more[1:]
	}
	return len(d.in) > 0
}

func (d *decoder) take(n int) int {
	if d.count < n {
		d.refill()
	}
	v := int(d.bits & (1<<n - 1))
	d.bits >>= n
	d.count -= n
	return v
}

func (d *decoder) checksum() (sum uint32) {
	d.take(d.count & 7)
	for range 4 {
		sum = sum<<8 | uint32(d.take(8))
	}
	return sum
}

// stream reports whether it has come to the end of the last block.
func (d *decoder) stream() bool {
	const deflate, hasDictionary = 8, 0x20
	method, flags := d.take(8), d.take(8)
	if method&15 != deflate || flags&hasDictionary != 0 || (method<<8|flags)%31 != 0 {
		return false
	}
	for {
		last, ok := d.take(1) == 1, false
		switch d.take(2) {
		case 0:
			ok = d.stored()
		case 1:
			ok = d.block(fixedCodes())
		case 2:
			ok = d.readCodes() && d.block(&d.dynamic)
		}
		if !ok || last {
			return ok
		}
	}
}

func (d *decoder) stored() bool {
	d.take(d.count & 7)
	size := d.take(16)
	if d.take(16) != size^0xffff || d.count < 0 {
		return false
	}
	end := min(d.written+size, len(d.out))
	fits := end == d.written+size
	for ; d.written < end && d.count > 0; d.written++ {
		d.out[d.written] = byte(d.take(8))
	}
	for d.written < end && d.advance() {
		n := copy(d.out[d.written:end], d.in)
		d.in, d.bits = d.in[n:], 0
		d.written += n
	}
	return fits && d.written == end
}

// symbol reads a code with its extra bits. The entry is zero if they are not there.
func (d *decoder) symbol(t *table) (e entry, number int) {
	if d.count < 32 {
		d.refill()
	}
	if e = t[d.bits&(1<<quickBits-1)]; e&link != 0 {
		e = t.follow(e, d.bits)
	}
	number = e.number(d.bits)
	if d.take(int(e & 63)); d.count < 0 {
		return 0, 0
	}
	return e, number
}

// readCodes reads the header of a block with codes of its own (RFC 1951, 3.2.7).
func (d *decoder) readCodes() bool {
	literals, distances, given := 257+d.take(5), 1+d.take(5), 4+d.take(4)
	var lengths [288 + 32]uint8
	for _, symbol := range []uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:given] {
		lengths[symbol] = uint8(d.take(3))
	}
	c := &d.dynamic
	if !c.distances.build(lengths[:19], lengthSymbols[:]) {
		return false
	}
	for i := 0; i < literals+distances; {
		e, length := d.symbol(&c.distances)
		repeat := 1
		switch {
		case e == 0, length == 16 && i == 0:
			return false
		case length == 16:
			length, repeat = int(lengths[i-1]), 3+d.take(2)
		case length == 17:
			length, repeat = 0, 3+d.take(3)
		case length == 18:
			length, repeat = 0, 11+d.take(7)
		}
		if i+repeat > literals+distances {
			return false
		}
		for range repeat {
			lengths[i] = uint8(length)
			i++
		}
	}
	return c.literals.build(lengths[:literals], literalSymbols[:]) && c.distances.build(lengths[literals:][:distances], distanceSymbols[:])
}

// block reads a block, and reports whether it has come to its end. It takes one symbol at a time wherever hurry stops.
func (d *decoder) block(c *codes) bool {
	for {
		if !d.hurry(c) {
			return false
		}
		e, number := d.symbol(&c.literals)
		switch {
		case e&literal != 0 && d.written < len(d.out):
			d.out[d.written] = byte(number)
			d.written++
		case e&match != 0:
			e, distance := d.symbol(&c.distances)
			if e&match == 0 || distance > d.written {
				return false
			}
			n := min(number, len(d.out)-d.written)
			repeat(d.out[d.written-distance:d.written+n], distance)
			if d.written += n; n < number {
				return false
			}
		default:
			return e&endOfBlock != 0
		}
	}
}

// repeat fills p with its first n bytes.
func repeat(p []byte, n int) {
	for n < len(p) {
		n += copy(p[n:], p[:n])
	}
}

// hurry reads symbols until it is near the end of the block, of the piece or of the output. It returns false for damage.
func (d *decoder) hurry(c *codes) (ok bool) {
	const (
		quick = 1<<quickBits - 1
		room  = 258 + 32 // for the longest match, and what copying in whole words adds
	)
	if d.count < 0 {
		return false
	}
	in, out := d.in, d.out
	bits, count, read, written := d.bits, uint(d.count), 0, d.written
	for read+8 <= len(in) && written+room <= len(out) {
		// 56 bits are enough for three short literals, or for a length and a distance.
		bits |= binary.LittleEndian.Uint64(in[read:read+8:read+8]) << (count & 63)
		read += int(7 - count>>3&7)
		count |= 56
		e := c.literals[bits&quick]
		if e&literal != 0 {
			three := (*[3]byte)(out[written : written+3 : written+3])
			three[0] = byte(e >> 16)
			bits >>= e & 63
			count -= uint(e & 63)
			written++
			if e = c.literals[bits&quick]; e&literal != 0 {
				three[1] = byte(e >> 16)
				bits >>= e & 63
				count -= uint(e & 63)
				written++
				if e = c.literals[bits&quick]; e&literal != 0 {
					three[2] = byte(e >> 16)
					bits >>= e & 63
					count -= uint(e & 63)
					written++
				}
			}
			continue
		}
		if e&match == 0 {
			if e&link != 0 {
				e = c.literals.follow(e, bits)
			}
			if e&literal != 0 {
				out[written] = byte(e >> 16)
				bits >>= e & 63
				count -= uint(e & 63)
				written++
				continue
			}
			if e&match == 0 {
				break
			}
		}
		length := e.number(bits)
		bits >>= e & 63
		count -= uint(e & 63)
		if e = c.distances[bits&quick]; e&link != 0 {
			e = c.distances.follow(e, bits)
		}
		distance := e.number(bits)
		bits >>= e & 63
		count -= uint(e & 63)
		if e&match == 0 || distance > written {
			d.written = written
			return false
		}
		to, from := (*[room]byte)(out[written:]), (*[room]byte)(out[written-distance:])
		written += length
		switch {
		case distance >= 16 || distance >= length:
			*(*[16]byte)(to[:]) = *(*[16]byte)(from[:])
			for i := 16; i < length; i += 16 {
				*(*[16]byte)(to[i:]) = *(*[16]byte)(from[i:])
			}
		case distance >= 8:
			for i := 0; i < length; i += 8 {
				*(*[8]byte)(to[i:]) = *(*[8]byte)(from[i:])
			}
		default:
			period := &periods[distance&7]
			pattern := binary.LittleEndian.Uint64(from[:]) & period.mask * period.spread
			for i := 0; i < length; i += period.step {
				binary.LittleEndian.PutUint64(to[i:], pattern)
			}
		}
	}
	d.in, d.written = in[read:], written
	d.bits, d.count = bits, int(count)
	return true
}

// periods says how to fill a word with copies of its first few bytes, and how many of its bytes are whole copies.
var periods = func() (p [8]struct {
	mask, spread uint64
	step         int
},
) {
	for n := 1; n < len(p); n++ {
		p[n].mask, p[n].step = 1<<(8*n)-1, 8/n*n
		for at := 0; at < 8; at += n {
			p[n].spread |= 1 << (8 * at)
		}
	}
	return p
}()
