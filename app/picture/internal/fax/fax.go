// Package fax decodes the run lengths of ITU-T T.4 and T.6, in all the forms that TIFF has for them.
// x/image/ccitt lacks two-dimensional Group 3, fill bits and modified Huffman.
package fax

import (
	"bytes"
	"errors"
	"io"
)

// Coding says how rows are coded and parted.
type Coding int

// The codings.
const (
	ModifiedHuffman      Coding = iota // each row starts a byte
	ModifiedHuffmanWords               // or a pair of bytes
	Group3                             // each row follows an end-of-line code, perhaps after fill bits
	Group3TwoDimensional               // and a bit that says whether it refers to the row above
	Group4                             // each row refers to the one above
)

var errBadCode = errors.New("its fax data has a wrong code")

// Reader gives rows of packed pixels, 1 for black, without end.
type Reader struct {
	// Garbled counts the rows of Group 3 that were lost on the line. As on a fax machine, the row above stands in.
	Garbled int

	coding     Coding
	data       []byte
	position   int    // in bits
	row, above []byte // a pixel a byte
	packed     bytes.Buffer
}

// NewReader returns a Reader of data whose bytes start with their high bit.
func NewReader(data []byte, coding Coding, width int) *Reader {
	return &Reader{coding: coding, data: data, row: make([]byte, width), above: make([]byte, width)}
}

func (r *Reader) Read(dst []byte) (int, error) {
	if r.packed.Len() == 0 {
		if err := r.nextRow(); err != nil {
			return 0, err
		}
		packed := append(r.packed.AvailableBuffer(), make([]byte, (len(r.row)+7)/8)...)
		for x, pixel := range r.row {
			packed[x/8] |= pixel << (7 - x%8)
		}
		r.packed.Write(packed)
		r.row, r.above = r.above, r.row
	}
	return r.packed.Read(dst)
}

func (r *Reader) nextRow() error {
	refers, hasEnds := r.coding == Group4, false
	switch r.coding {
	case ModifiedHuffman:
		r.position = (r.position + 7) &^ 7
	case ModifiedHuffmanWords:
		r.position = (r.position + 15) &^ 15
	case Group3, Group3TwoDimensional:
		// Some writers leave out the first end-of-line code, or all.
		if hasEnds = r.peek(endZeros) == 0; hasEnds {
			for r.position < r.size() && r.peek(1) == 0 {
				r.position++
			}
			r.position++
		}
		refers = r.coding == Group3TwoDimensional && (hasEnds || r.position > 0) && r.bit() == 0
	case Group4:
	}
	start := r.position
	sound := r.decodeRow(refers)
	if !sound && hasEnds && r.position > start {
		r.position = start
		r.seekEnd()
		copy(r.row, r.above)
		r.Garbled++
		sound = r.position+endZeros < r.size()
	}
	switch {
	case r.position > r.size(), !sound && r.position+longestCode > r.size():
		return io.ErrUnexpectedEOF
	case !sound:
		return errBadCode
	}
	return nil
}

// endZeros start an end-of-line code. No other codes make so many.
const endZeros = 11

func (r *Reader) seekEnd() {
	for r.peek(endZeros) != 0 {
		r.position++
	}
}

// decodeRow follows sections 4.1 and 4.2 of T.4. x is where the run of the present colour starts: its a0.
func (r *Reader) decodeRow(refers bool) bool {
	x, colour, ok := 0, byte(0), true
	for from := 0; ok && x < len(r.row); from = x + 1 {
		mode := oneRun
		if refers {
			mode = r.decode(modeTable())
		} else if r.peek(12) == 0b000000001111 {
			mode, r.position = uncompressed, r.position+12
		}
		switch mode {
		case noCode:
			return false
		case oneRun:
			x, ok = r.run(x, colour)
			colour ^= 1
		case horizontal:
			if x, ok = r.run(x, colour); ok {
				x, ok = r.run(x, colour^1)
			}
		case pass:
			x, ok = r.paint(x, r.find(r.change(from, colour), colour), colour)
		case uncompressed:
			x, colour, ok = r.literals(x)
		default:
			x, ok = r.paint(x, r.change(from, colour)+mode-vertical, colour)
			colour ^= 1
		}
	}
	return ok
}

// change returns the first place at or after from where the row above turns from colour to the other: b1.
func (r *Reader) change(from int, colour byte) int {
	if from > 0 || colour != 0 {
		from = r.find(max(from-1, 0), colour)
	}
	return r.find(from, colour^1)
}

func (r *Reader) find(from int, colour byte) int {
	if i := bytes.IndexByte(r.above[from:], colour); i >= 0 {
		return from + i
	}
	return len(r.above)
}

func (r *Reader) run(x int, colour byte) (end int, ok bool) {
	for end = x; end <= len(r.row); {
		length := r.decode(runTables()[colour])
		if length == noCode {
			break
		}
		if end += length; length < makeUpStep {
			return r.paint(x, end, colour)
		}
	}
	return x, false
}

func (r *Reader) paint(from, to int, colour byte) (end int, ok bool) {
	if to < from || to > len(r.row) {
		return from, false
	}
	run := r.row[from:to]
	for i := range run {
		run[i] = colour
	}
	return to, true
}

// literals reads the uncompressed mode (table 5 of T.4), whose exit gives the colour of the next run.
func (r *Reader) literals(x int) (end int, colour byte, ok bool) {
	const fiveWhite, exit = 5, 6
	for ok = true; ok; {
		zeros := 0
		for zeros < endZeros && r.bit() == 0 {
			zeros++
		}
		if zeros >= exit {
			x, ok = r.paint(x, x+zeros-exit, 0)
			return x, byte(r.bit()), ok && zeros < endZeros
		}
		if x, ok = r.paint(x, x+zeros, 0); ok && zeros < fiveWhite {
			x, ok = r.paint(x, x+1, 1)
		}
	}
	return x, 0, false
}

func (r *Reader) decode(t *table) int {
	entry := t[r.peek(longestCode)]
	if entry.length == 0 {
		return noCode
	}
	r.position += int(entry.length)
	return int(entry.value)
}

func (r *Reader) size() int { return 8 * len(r.data) }

// peek returns up to 17 bits. Past the end they are zeros.
func (r *Reader) peek(n int) int {
	var b [3]byte
	copy(b[:], r.data[min(r.position/8, len(r.data)):])
	return (int(b[0])<<16 | int(b[1])<<8 | int(b[2])) >> (24 - r.position%8 - n) & (1<<n - 1)
}

func (r *Reader) bit() int {
	v := r.peek(1)
	r.position++
	return v
}
