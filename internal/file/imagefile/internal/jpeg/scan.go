package jpeg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glint/glint/internal/system/fault"
	"github.com/glint/glint/internal/system/pages"
)

// pass is what a scan holds of each block.
type pass uint8

const (
	whole pass = iota
	firstDC
	refineDC
	firstAC
	refineAC
)

type scan struct {
	*decoder
	members []*component
	pass    pass
	spectrum
	// across and down count the scan's units, which are single blocks if it has one member.
	across, down int
	// broken says that the bits are useless until the next restart marker.
	broken  bool
	scratch block
}

// readScan decodes the scan that has this header, and returns what follows it.
func (d *decoder) readScan(header, data []byte) (rest []byte, err error) {
	s, err := d.newScan(header)
	if err != nil {
		return nil, err
	}
	if d.scans++; d.scans > maxScans || d.direct {
		return nil, fault.Limit("the JPEG image has too many scans")
	}
	if d.pix == nil {
		d.direct = !d.progressive && len(s.members) == len(d.components)
		d.allocate()
	}
	d.bits.reset(data)
	s.run()
	return d.bits.rest, nil
}

func (d *decoder) newScan(header []byte) (*scan, error) {
	if d.components == nil || len(header) < 6 || header[0] == 0 || len(header) < 4+2*int(header[0]) {
		return nil, errHeader
	}
	s := &scan{decoder: d, across: d.unitsAcross, down: d.bands}
	count := int(header[0])
	if tail := header[1+2*count:]; d.progressive {
		s.spectrum = spectrum{first: uint(tail[0]), last: uint(tail[1]), shift: uint(tail[2] & 15)}
		if s.first > s.last || s.last > 63 || s.first == 0 && s.last != 0 || s.first != 0 && count != 1 {
			return nil, errHeader
		}
		s.pass = firstDC
		if s.first != 0 {
			s.pass = firstAC
		}
		if tail[2]>>4 != 0 {
			s.pass++
		}
	}
	for field := range slices.Chunk(header[1:1+2*count], 2) {
		if err := s.addMember(field[0], field[1]); err != nil {
			return nil, err
		}
	}
	if c := s.members[0]; count == 1 {
		s.across, s.down = divideUp(d.width*c.h, 8*d.maxH), divideUp(d.height*c.v, 8*d.maxV)
	}
	return s, nil
}

// addMember takes the first free component of that name, since some writers give all the same one.
func (s *scan) addMember(id, selectors byte) error {
	for i := range s.components {
		c := &s.components[i]
		if c.id != id || slices.Contains(s.members, c) {
			continue
		}
		var dcErr, acErr error
		if s.pass == whole || s.pass == firstDC {
			c.dc, dcErr = s.table(0, selectors>>4)
		}
		if s.pass == whole || s.pass >= firstAC {
			c.ac, acErr = s.table(1, selectors&15)
		}
		c.previous, c.seen = 0, true
		s.members = append(s.members, c)
		return cmp.Or(dcErr, acErr)
	}
	return errHeader
}

func (d *decoder) table(class, number byte) (*table, error) {
	if number > 3 {
		return nil, errHeader
	}
	if t := d.tables[class][number]; t != nil {
		return t, nil
	}
	if t := typicalTables()[class][number]; t != nil {
		return t, nil
	}
	return nil, fmt.Errorf("the JPEG image lacks Huffman table %d", number)
}

func (s *scan) run() {
	lost, intervals, left := 0, 0, s.interval
	for y := range s.down {
		for x := range s.across {
			if s.interval > 0 && left == 0 {
				s.restart(intervals)
				intervals++
				left = s.interval
			}
			left--
			if s.broken = s.broken || !s.unit(x, y); s.broken {
				s.patch(x, y)
				lost++
			}
		}
		if s.direct {
			pages.Ready(s.bandPixels(y))
			s.emit(y)
		}
	}
	switch {
	case lost > 0 && s.pass <= firstDC:
		s.lose(divideUp(lost*s.unitsAcross, s.across) * s.bands / s.down)
	case lost > 0 || s.leftOver():
		s.lose(0)
	}
}

// leftOver reports whether the last unit ended well before its bits, which is often the only sign of a changed byte.
// Some cameras pad a scan with a few bytes.
func (s *scan) leftOver() bool { return !s.broken && s.bits.end-s.bits.at > 8*16 }

// restart moves past the marker that ends an interval. If that is lost, the next one says where the bits resume.
func (s *scan) restart(interval int) {
	if s.leftOver() {
		s.lose(0)
	}
	s.broken, s.ended = true, 0
	for _, c := range s.members {
		c.previous = 0
	}
	for data := nextMarker(s.bits.rest); data != nil; data = nextMarker(data[2:]) {
		isRestart, early := data[1]&^7 == restartMarker, (int(data[1])-interval)&7
		switch {
		case isRestart && early == 0:
			s.bits.reset(data[2:])
			s.broken = false
			return
		case isRestart && early <= 4, !isRestart && data[1] >= baselineMarker:
			s.bits.reset(data)
			return
		}
	}
	s.bits.reset(nil)
}

// extent returns how many blocks of a member lie across and down a unit.
func (s *scan) extent(c *component) (h, v int) {
	if len(s.members) == 1 {
		return 1, 1
	}
	return c.h, c.v
}

// unit reads one unit, and reports whether it was sound.
func (s *scan) unit(x, y int) bool {
	for _, c := range s.members {
		h, v := s.extent(c)
		for j := range v {
			for i := range h {
				s.bits.prepare()
				var ok bool
				if s.direct {
					ok = s.draw(c, c.strip[8*(j*c.stride+x*h+i):])
				} else {
					ok = s.store(c, x*h+i, y*v+j)
				}
				if !ok || s.bits.overrun() {
					return false
				}
			}
		}
	}
	return true
}

// nextDC reads a component's next DC coefficient into previous.
func (s *scan) nextDC(c *component) bool {
	difference, ok := s.bits.difference(c.dc)
	if !ok || s.bits.overrun() {
		return false
	}
	c.previous += difference
	c.sum += int64(c.previous << (s.shift & 15))
	c.count++
	return true
}

// draw reads a whole block and writes its samples.
func (s *scan) draw(c *component, dst []byte) bool {
	if !s.nextDC(c) {
		return false
	}
	detailed, ok := s.bits.sequential(&s.scratch, c.ac)
	if !detailed {
		flat(dst, c.stride, c.previous, c.steps)
		return ok
	}
	s.scratch[0] = c.previous
	inverseDCT(dst, c.stride, &s.scratch, c.steps)
	s.scratch = block{}
	return ok
}

// store reads the scan's share of the block in column x and row y.
func (s *scan) store(c *component, x, y int) (ok bool) {
	row := c.blocks[y]
	b := &row[x]
	switch s.pass {
	case whole:
		if ok = s.nextDC(c); ok {
			b[0] = c.previous
			_, ok = s.bits.sequential(b, c.ac)
		}
	case firstDC:
		ok = s.nextDC(c)
		b[0] = c.previous << s.shift
	case refineDC:
		b[0] |= int16(s.bits.take(1) << s.shift)
		ok = true
	case firstAC:
		ok = s.bits.firstAC(b, &c.known[y*len(row)+x], c.ac, &s.spectrum)
	case refineAC:
		ok = s.bits.refineAC(b, &c.known[y*len(row)+x], c.ac, &s.spectrum)
	}
	return ok
}

// patch gives a unit that is lost the average colour so far. One that lacks only detail stays as it is.
func (s *scan) patch(x, y int) {
	if s.pass > firstDC {
		return
	}
	for _, c := range s.members {
		mean := int16(c.sum / max(c.count, 1))
		h, v := s.extent(c)
		for j := range v {
			for i := range h {
				if s.direct {
					flat(c.strip[8*(j*c.stride+x*h+i):], c.stride, mean, c.steps)
				} else {
					c.blocks[y*v+j][x*h+i] = block{mean}
				}
			}
		}
	}
}
