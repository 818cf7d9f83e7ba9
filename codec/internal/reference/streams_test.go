package reference

// docs/format.md: Numbers, Bit fields and The word coder.

import (
	"math/big"
	"math/bits"
	"slices"
)

// brokenRule and leftOver are the decoder's panics for a damaged file.
type (
	brokenRule string
	leftOver   int // bytes
)

// must panics for a file that the pages call damaged.
func must(holds bool, rule string) {
	if !holds {
		panic(brokenRule(rule))
	}
}

// stream is the bytes that are left to read.
type stream []byte

func (s *stream) take(n int) []byte {
	must(n <= len(*s), "the data is long enough")
	taken := (*s)[:n]
	*s = (*s)[n:]
	return taken
}

// unsigned reads n bytes, high byte first.
func (s *stream) unsigned(n int) (v uint64) {
	for _, b := range s.take(n) {
		v = v<<8 | uint64(b)
	}
	return v
}

func (s *stream) byte() int { return int(s.unsigned(1)) }

func (s *stream) varint() int {
	v := 0
	for shift := 0; ; shift += 7 {
		b := s.byte()
		v |= b & 127 << shift
		if b < 128 {
			return v
		}
	}
}

func (s *stream) finish() {
	if len(*s) > 0 {
		panic(leftOver(len(*s)))
	}
}

type fields struct {
	data []byte
	used int // bits
}

// read returns a field. One of 64 bits comes back in two's complement.
func (f *fields) read(width int) int {
	v := 0
	for range width {
		must(f.used < 8*len(f.data), "the data is long enough")
		v = 2*v + int(f.data[f.used/8]>>(7-f.used%8)&1)
		f.used++
	}
	return v
}

// word reads a positional number of bitlen(product of the bases - 1) bits, and returns its digits.
func (f *fields) word(bases []int) []int {
	product := big.NewInt(1)
	for _, base := range bases {
		product.Mul(product, big.NewInt(int64(base)))
	}
	word := uint64(f.read(product.Sub(product, big.NewInt(1)).BitLen()))
	digits := make([]int, len(bases))
	for i, base := range slices.Backward(bases) {
		digits[i], word = int(word%uint64(base)), word/uint64(base)
	}
	must(word == 0, "a word is below the product of its bases")
	return digits
}

func (f *fields) finish() {
	must(f.read(mod(-f.used, 8)) == 0, "the last byte is filled with zeros")
	rest := stream(f.data[f.used/8:])
	rest.finish()
}

type words struct {
	stream
	length     int
	rest, size uint64
}

func newWords(data []byte, length int) *words { return &words{stream: data, length: length} }

func (w *words) digit(weight int) int {
	if w.size == 0 {
		w.rest, w.size = w.unsigned(w.length/8), 1<<w.length-1
	}
	high, low := bits.Mul64(w.size, uint64(weight))
	split := high<<48 | low>>16
	if w.rest <= split {
		w.size = split
		return 0
	}
	w.rest -= split + 1
	w.size -= split + 1
	return 1
}

func (w *words) bypass(k int) int {
	v := 0
	for range k {
		v = 2*v + w.digit(32768)
	}
	return v
}
