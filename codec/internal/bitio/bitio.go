// Package bitio reads and writes fields of 0 to 64 bits, most significant bit first.
package bitio

import "encoding/binary"

// Writer appends fields to a slice of bytes.
type Writer struct {
	out     []byte
	start   int
	pending uint64 // the bits not yet in out, at the top
	used    int
}

// NewWriter returns a writer that appends to dst.
func NewWriter(dst []byte) Writer { return Writer{out: dst, start: len(dst)} }

// Write writes a value that fits in width bits.
func (w *Writer) Write(value uint64, width int) {
	free := 64 - w.used
	if width < free {
		w.pending |= value << uint(free-width)
		w.used += width
		return
	}
	w.used = width - free
	w.out = binary.BigEndian.AppendUint64(w.out, w.pending|value>>uint(w.used))
	w.pending = value << uint(64-w.used)
}

// Position is the number of bits written.
func (w *Writer) Position() int64 { return 8*int64(len(w.out)-w.start) + int64(w.used) }

// Finish pads the last byte with zeros and returns the output.
func (w *Writer) Finish() []byte {
	return binary.BigEndian.AppendUint64(w.out, w.pending)[:len(w.out)+(w.used+7)/8]
}

// Reader reads fields from a slice of bytes. Past the end it reads zeros, so that a loop can check Overrun once a round.
type Reader struct {
	data     []byte
	position int64
}

// NewReader returns a reader at the first bit of data.
func NewReader(data []byte) Reader { return Reader{data: data} }

// Read returns the next width bits.
func (r *Reader) Read(width int) uint64 {
	rest, skip := r.data[min(r.position>>3, int64(len(r.data))):], uint(r.position&7)
	r.position += int64(width)
	if len(rest) < 9 {
		var padded [9]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return (binary.BigEndian.Uint64(rest)<<skip | uint64(rest[8])>>(8-skip)) >> uint(64-width)
}

// Position is the number of bits read.
func (r *Reader) Position() int64 { return r.position }

// Overrun reports whether a read went past the end.
func (r *Reader) Overrun() bool { return r.position > 8*int64(len(r.data)) }

// AtEnd reports whether all that is left is the zeros that pad the last byte.
func (r *Reader) AtEnd() bool {
	left := 8*int64(len(r.data)) - r.position
	return left == 0 || left > 0 && left < 8 && r.data[len(r.data)-1]<<(8-left) == 0
}

// Rewind goes back to an earlier position.
func (r *Reader) Rewind(position int64) { r.position = position }
