// Package words is the word coder, a binary arithmetic coder with codewords of a fixed length: each word is an
// independent positional number whose binary digits take shares of it in proportion to their probability.
package words

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Weight is the probability of a 0, in 65536ths.
type Weight uint16

// Even is the weight of a digit that cannot be predicted: a bypass bit.
const Even Weight = 1 << 15

// Split returns floor(size * w / 65536): the last offset in the word that stands for a 0.
func (w Weight) Split(size uint64) uint64 {
	split, _ := bits.Mul64(size, uint64(w)<<48)
	return split
}

func fullSize(wordLength int) uint64 { return ^uint64(0) >> (64 - wordLength) }

// Encoder writes digits into words. Low and Size are open so that a hot loop can keep them in registers.
type Encoder struct {
	Low, Size  uint64
	wordLength int
	out        []byte
}

// NewEncoder returns an encoder that appends words of wordLength bits, a multiple of 8, to dst.
func NewEncoder(dst []byte, wordLength int) Encoder {
	return Encoder{Size: fullSize(wordLength), wordLength: wordLength, out: dst}
}

// Put writes one digit, 0 or 1.
func (e *Encoder) Put(digit uint32, w Weight) {
	split := w.Split(e.Size)
	one := -uint64(digit)
	e.Low += (split + 1) & one
	e.Size = split + (e.Size-2*split-1)&one
	if e.Size == 0 {
		e.Close()
	}
}

// Close writes Low as a finished word and opens the next.
func (e *Encoder) Close() {
	end := len(e.out) + e.wordLength/8
	e.out = binary.BigEndian.AppendUint64(e.out, e.Low<<(64-e.wordLength))[:end]
	e.Low, e.Size = 0, fullSize(e.wordLength)
}

// Reserve makes room for so many digits, whatever their weights.
func (e *Encoder) Reserve(digits int) { e.out = slices.Grow(e.out, 8*digits) }

// Reopen is Close within reserved room, for a hot loop: it calls nothing, and so spills no register.
func (e *Encoder) Reopen(word uint64) (low, size uint64) {
	end := len(e.out)
	binary.BigEndian.PutUint64(e.out[end:end+8], word<<((64-e.wordLength)&63))
	e.out = e.out[:end+e.wordLength>>3]
	return 0, fullSize(e.wordLength)
}

// Len is the length of the output so far.
func (e *Encoder) Len() int { return len(e.out) }

// Finish writes the last word, if it holds a digit, and returns the output.
func (e *Encoder) Finish() []byte {
	if e.Size != fullSize(e.wordLength) {
		e.Close()
	}
	return e.out
}

// Decoder reads digits from words. Rest and Size are open so that a hot loop can keep them in registers.
type Decoder struct {
	Rest  uint64 // the word less the encoder's Low
	Size  uint64 // 0 between words
	spare uint   // 64 less the word length
	data  []byte
	last  uint64 // the last eight bytes of data, so that Open calls nothing and spills no register of a hot loop
	next  int
}

// NewDecoder returns a decoder for data.
func NewDecoder(data []byte, wordLength int) Decoder {
	d := Decoder{spare: uint(64 - wordLength), data: data}
	for _, b := range data[max(len(data)-8, 0):] {
		d.last = d.last<<8 | uint64(b)
	}
	return d
}

// Get reads one digit.
func (d *Decoder) Get(w Weight) uint32 {
	if d.Size == 0 {
		d.Open()
	}
	split := w.Split(d.Size)
	_, digit := bits.Sub64(split, d.Rest, 0)
	d.Rest -= (split + 1) & -digit
	d.Size = split + (d.Size-2*split-1)&-digit
	return uint32(digit)
}

// Open loads the next word. Past the end of the data, words are 0 and Overrun reports it.
func (d *Decoder) Open() {
	var word uint64
	if d.next+8 <= len(d.data) {
		word = binary.BigEndian.Uint64(d.data[d.next:])
	} else if past := uint(d.next - len(d.data) + 8); past < 8 {
		word = d.last << (8 * past & 63)
	}
	d.Rest, d.Size, d.next = word>>(d.spare&63), ^uint64(0)>>(d.spare&63), d.next+8-int(d.spare/8)
}

// Overrun reports whether more words were read than the data holds.
func (d *Decoder) Overrun() bool { return d.next > len(d.data) }

// Done reports whether exactly the data's words were read.
func (d *Decoder) Done() bool { return d.next == len(d.data) }

// Unread returns the words that have not been opened, for a loop in assembly. Skip must follow it.
func (d *Decoder) Unread() []byte { return d.data[min(d.next, len(d.data)):] }

// Skip passes over the bytes of the words that such a loop has opened.
func (d *Decoder) Skip(bytes int) { d.next += bytes }

// Append adds the words that a loop in assembly has finished.
func (e *Encoder) Append(finished []byte) { e.out = append(e.out, finished...) }
