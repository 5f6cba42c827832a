package imaging

import (
	"bytes"
	"encoding/binary"
)

// adler is zlib's checksum (RFC 1950). Unlike hash/adler32 it can join the sums of pieces, and takes eight
// bytes at a time.
type adler struct{ a, b, length uint64 }

const adlerModulus = 65521

func newAdler() adler { return adler{a: 1} }

func (s *adler) add(p []byte) {
	var zeros [256]byte
	s.length += uint64(len(p))
	for len(p) > 0 {
		piece := p[:min(len(p), len(zeros))]
		p = p[len(piece):]
		a, b := s.a, s.b
		if bytes.Equal(piece, zeros[:]) { // most of a filtered render
			b, piece = b+a*uint64(len(zeros)), nil
		}
		for ; len(piece) >= 8; piece = piece[8:] {
			// A product's top lane is the dot product of one factor's lanes with the other's, reversed.
			word := binary.LittleEndian.Uint64(piece)
			even, odd := word&lowBytes, word>>8&lowBytes
			b += 8*a + (even*0x0008_0006_0004_0002+odd*0x0007_0005_0003_0001)>>48
			a += (even + odd) * laneOnes >> 48
		}
		for _, v := range piece {
			a += uint64(v)
			b += a
		}
		s.a, s.b = a%adlerModulus, b%adlerModulus
	}
}

// join makes s the checksum of its bytes followed by those of next.
func (s *adler) join(next adler) {
	sum := s.a + adlerModulus - 1 // of the bytes alone, without the 1 that a starts from
	s.a, s.b = (next.a+sum)%adlerModulus, (s.b+next.b+next.length%adlerModulus*sum)%adlerModulus
	s.length += next.length
}

func (s *adler) sum() uint32 { return uint32(s.b<<16 | s.a) }
