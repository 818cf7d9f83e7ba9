// Package jpeg takes a JPEG file (ITU-T T.81) apart into quantised coefficients and the bytes around them,
// and makes from those its pixels, or the same file again. See docs/format/jpeg.md.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// Start opens every file.
const Start = "\xff\xd8"

// Markers, from table B.1.
const (
	markerBaseline    = 0xc0
	markerProgressive = 0xc2
	markerHuffman     = 0xc4
	markerReserved    = 0xc8
	markerArithmetic  = 0xcc
	markerRestart     = 0xd0 // and the next seven
	markerStart       = 0xd8
	markerEnd         = 0xd9
	markerScan        = 0xda
	markerSteps       = 0xdb
	markerLines       = 0xdc
	markerInterval    = 0xdd
	markerJFIF        = 0xe0
	markerEXIF        = 0xe1
	markerICC         = 0xe2
	markerAdobe       = 0xee
	markerLS          = 0xf7
	markerComment     = 0xfe
)

// Each scan is a pass over the whole picture. Encoders write about ten.
const maxScans = 256

// ErrCutShort reports a file that ends before its picture does.
var ErrCutShort = errors.New("it is cut short")

// UnsupportedError names a sound kind of JPEG that this package does not read.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) + " is not supported" }

// Segment is a marker and the bytes after its length.
type Segment struct {
	Marker byte
	Body   []byte
}

// Component is one channel of a frame.
type Component struct {
	H, V          int        // sampling factors
	Width, Height int        // in samples
	Across, Down  int        // in blocks, with those that only fill up a coding unit
	Steps         [64]uint16 // the quantisation table, in zigzag order

	id, table byte
	scanned   bool
	finished  uint64 // the coefficients whose lowest bit a scan has held
}

// File is what the segments of a JPEG say. It shares the bytes that it was parsed from.
type File struct {
	Width, Height int
	MaxH, MaxV    int // the largest sampling factors
	Progressive   bool
	Components    []Component
	Applications  []Segment // APP0 to APP15, and comments
	Ends          bool      // it has an end marker
	Length        int       // up to and with that marker

	data  []byte
	scans []scan
}

// scan is one pass over the blocks of some components.
type scan struct {
	parts       []scanPart
	first, last int  // the band of coefficients, in zigzag order
	refines     bool // it adds one bit to coefficients that earlier scans began
	shift       uint // the lowest bit that it holds
	interval    int  // coding units between restart markers; 0 for none
	from, to    int  // its coded data in the file
	habits
}

type scanPart struct {
	component int
	dc, ac    huffmanSpec
}

// parser holds the tables in force.
type parser struct {
	*File
	steps    [4]*[64]uint16
	huffman  [2][4]huffmanSpec
	interval int
}

// Parse reads the segments of a file and finds its scans, which it does not decode.
// Beside an error it returns what it had read by then.
func Parse(data []byte) (*File, error) {
	p := parser{File: &File{data: data, Length: len(data)}, huffman: usualHuffman()}
	if !bytes.HasPrefix(data, []byte(Start)) {
		return p.File, errors.New("it has no start marker")
	}
	for at := nextMarker(data, len(Start)); at < len(data); at = nextMarker(data, at) {
		marker := data[at+1]
		if marker == markerEnd {
			p.Ends, p.Length = true, at+2
			break
		}
		if at+4 > len(data) || at+2+int(binary.BigEndian.Uint16(data[at+2:])) > len(data) {
			break
		}
		end := at + 2 + max(2, int(binary.BigEndian.Uint16(data[at+2:])))
		complete := p.complete()
		if err := p.segment(marker, data[at+4:end], end); err != nil && complete {
			p.Length = at // other data has taken the place of the end marker
			break
		} else if err != nil {
			return p.File, err
		}
		if at = end; marker == markerScan {
			at = p.scans[len(p.scans)-1].to
		}
	}
	return p.File, p.finish()
}

// nextMarker returns the offset of the next marker that is no restart or start marker, or else the length of data.
func nextMarker(data []byte, at int) int {
	for {
		skipped := bytes.IndexByte(data[at:], 0xff)
		if at += skipped + 1; skipped < 0 || at == len(data) {
			return len(data)
		}
		if m := data[at]; m >= markerBaseline && m != 0xff && (m < markerRestart || m > markerStart) {
			return at - 1
		}
	}
}

func (p *parser) segment(marker byte, body []byte, end int) error {
	switch {
	case marker == markerHuffman:
		return p.readHuffman(body)
	case marker == markerSteps:
		return p.readSteps(body)
	case marker == markerScan:
		return p.readScan(body, end)
	case marker == markerLS:
		return UnsupportedError("JPEG-LS")
	case marker == markerInterval && len(body) >= 2:
		p.interval = int(binary.BigEndian.Uint16(body))
	case marker == markerLines && len(body) >= 2 && p.Height == 0:
		p.Height = int(binary.BigEndian.Uint16(body))
	case marker>>4 == markerJFIF>>4 || marker == markerComment:
		p.Applications = append(p.Applications, Segment{marker, body})
	case marker>>4 == markerBaseline>>4 && marker != markerArithmetic && marker != markerReserved:
		return p.readFrame(marker, body)
	}
	return nil
}

// readFrame follows B.2.2.
func (p *parser) readFrame(marker byte, body []byte) error {
	if p.Components != nil {
		return errors.New("it has a second frame header")
	}
	if len(body) < 9 || len(body) != 6+3*int(body[5]) {
		return errors.New("its frame header is invalid")
	}
	p.Height, p.Width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
	p.Progressive = marker == markerProgressive
	switch depth, count := body[0], body[5]; {
	case marker&8 != 0:
		return UnsupportedError("arithmetic-coded JPEG")
	case marker&4 != 0:
		return UnsupportedError("hierarchical JPEG")
	case marker&3 == 3:
		return UnsupportedError("lossless JPEG")
	case depth == 12:
		return UnsupportedError("12-bit JPEG")
	case depth != 8:
		return fmt.Errorf("it claims %d bits a sample", depth)
	case count == 2 || count > 4:
		return UnsupportedError(fmt.Sprintf("JPEG with %d channels", count))
	}
	for field := range slices.Chunk(body[6:], 3) {
		c := Component{id: field[0], H: int(field[1] >> 4), V: int(field[1] & 15), table: field[2]}
		if min(c.H, c.V) < 1 || max(c.H, c.V) > 4 || c.table > 3 {
			return errors.New("its frame header is invalid")
		}
		if body[5] == 1 {
			c.H, c.V = 1, 1 // sampling factors mean nothing without a second component (A.2.2)
		}
		p.Components, p.MaxH, p.MaxV = append(p.Components, c), max(p.MaxH, c.H), max(p.MaxV, c.V)
	}
	return nil
}

// readSteps follows B.2.4.1.
func (p *parser) readSteps(body []byte) error {
	for len(body) > 0 {
		size, id := 1+int(body[0]>>4), body[0]&15
		if size > 2 || id > 3 || len(body) <= 64*size {
			return errors.New("a quantisation table is invalid")
		}
		p.steps[id] = new([64]uint16)
		for i, b := range body[1:][:64*size] {
			p.steps[id][i/size] = p.steps[id][i/size]<<8 | uint16(b)
		}
		body = body[1+64*size:]
	}
	return nil
}

// readHuffman follows B.2.4.2.
func (p *parser) readHuffman(body []byte) error {
	for len(body) > maxCodeLength {
		end := 1 + maxCodeLength
		for _, count := range body[1:end] {
			end += int(count)
		}
		class, id := body[0]>>4, body[0]&15
		if class > 1 || id > 3 || end > len(body) {
			return errHuffmanTable
		}
		p.huffman[class][id], body = body[1:end], body[end:]
	}
	return nil
}

var errScanHeader = errors.New("a scan header is invalid")

// readScan follows B.2.3. The scan's data begins at from.
func (p *parser) readScan(body []byte, from int) error {
	if len(p.scans) == maxScans {
		return UnsupportedError(fmt.Sprintf("JPEG with more than %d scans", maxScans))
	}
	if len(body) < 6 || len(body) != 4+2*int(body[0]) {
		return errScanHeader
	}
	s := scan{last: 63, interval: p.interval, from: from, to: nextMarker(p.data, from)}
	if band := body[len(body)-3:]; p.Progressive { // some sequential files have zeros here
		s.first, s.last, s.refines, s.shift = int(band[0]), int(band[1]), band[2]>>4 != 0, uint(band[2]&15)
		if s.first > s.last || s.last > 63 || s.shift > 13 || s.first == 0 && s.last > 0 || s.first > 0 && body[0] > 1 {
			return errScanHeader
		}
	}
	for field := range slices.Chunk(body[1:len(body)-3], 2) {
		if err := p.addPart(&s, field[0], field[1]>>4, field[1]&15); err != nil {
			return err
		}
	}
	p.scans = append(p.scans, s)
	return nil
}

func (p *parser) addPart(s *scan, id, dc, ac byte) error {
	for i := range p.Components {
		c := &p.Components[i]
		if c.id != id || slices.ContainsFunc(s.parts, func(part scanPart) bool { return part.component == i }) {
			continue // some cameras give all components one number
		}
		if dc > 3 || ac > 3 || c.scanned && !p.Progressive || !c.scanned && s.first > 0 {
			return errScanHeader
		}
		if !c.scanned {
			if p.steps[c.table] == nil {
				return errors.New("a quantisation table is missing")
			}
			c.Steps, c.scanned = *p.steps[c.table], true
		}
		if s.shift == 0 {
			c.finished |= s.band()
		}
		s.parts = append(s.parts, scanPart{i, p.huffman[0][dc], p.huffman[1][ac]})
		return nil
	}
	return errScanHeader
}

// band has a bit for each coefficient of the scan.
func (s *scan) band() uint64 { return ^uint64(0) >> (63 - s.last) >> s.first << s.first }

// complete reports whether the scans so far hold every bit of every coefficient.
func (p *parser) complete() bool {
	return p.Components != nil && !slices.ContainsFunc(p.Components, func(c Component) bool { return c.finished != ^uint64(0) })
}

func (p *parser) finish() error {
	if len(p.scans) == 0 || !p.Ends && !p.complete() {
		return ErrCutShort
	}
	if p.Width == 0 || p.Height == 0 {
		return fmt.Errorf("its size is %dx%d", p.Width, p.Height)
	}
	for i := range p.Components {
		c := &p.Components[i]
		c.Width, c.Height = ceilDiv(p.Width*c.H, p.MaxH), ceilDiv(p.Height*c.V, p.MaxV)
		c.Across, c.Down = ceilDiv(p.Width, 8*p.MaxH)*c.H, ceilDiv(p.Height, 8*p.MaxV)*c.V
		if !c.scanned {
			return ErrCutShort
		}
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Application returns what follows prefix in each application segment that has this marker and starts so.
func (f *File) Application(marker byte, prefix string) (bodies [][]byte) {
	for _, s := range f.Applications {
		if body, found := bytes.CutPrefix(s.Body, []byte(prefix)); found && s.Marker == marker {
			bodies = append(bodies, body)
		}
	}
	return bodies
}
