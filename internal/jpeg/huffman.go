package jpeg

import (
	"bytes"
	"errors"
	"sync"
)

const (
	maxCodeLength = 16
	quickBits     = 10 // codes up to this length take one look-up

	endOfBlock   = 0x00
	sixteenZeros = 0xf0
)

var errHuffmanTable = errors.New("a Huffman table is missing or invalid")

// huffmanSpec is a table as a file holds it: how many codes have each length, and then their symbols.
type huffmanSpec []byte

// usualHuffman returns the example tables K.3 to K.6, which frames from webcams leave out.
var usualHuffman = sync.OnceValue(func() [2][4]huffmanSpec {
	const sizes = "\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b"
	ac := func(counts, shorter string) huffmanSpec {
		symbols := []byte(shorter)
		for symbol := range 256 { // those of 16 bits are in rising order
			if size := symbol & 15; 1 <= size && size <= 10 && bytes.IndexByte(symbols, byte(symbol)) < 0 {
				symbols = append(symbols, byte(symbol))
			}
		}
		return append(huffmanSpec(counts), symbols...)
	}
	return [2][4]huffmanSpec{{
		huffmanSpec("\x00\x01\x05\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x00\x00\x00" + sizes),
		huffmanSpec("\x00\x03\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x00" + sizes),
	}, {
		ac("\x00\x02\x01\x03\x03\x02\x04\x03\x05\x05\x04\x04\x00\x00\x01\x7d",
			"\x01\x02\x03\x00\x04\x11\x05\x12\x21\x31\x41\x06\x13\x51\x61\x07\x22\x71\x14\x32\x81\x91\xa1\x08"+
				"\x23\x42\xb1\xc1\x15\x52\xd1\xf0\x24\x33\x62\x72\x82"),
		ac("\x00\x02\x01\x02\x04\x04\x03\x04\x07\x05\x04\x04\x00\x01\x02\x77",
			"\x00\x01\x02\x03\x11\x04\x05\x21\x31\x06\x12\x41\x51\x07\x61\x71\x13\x22\x32\x81\x08\x14\x42\x91"+
				"\xa1\xb1\xc1\x09\x23\x33\x52\xf0\x15\x62\x72\xd1\x0a\x16\x24\x34\xe1\x25\xf1"),
	}}
})

// huffman is a table ready for both directions. An entry is a symbol times 256 plus the length of its code.
type huffman struct {
	quick   [1 << quickBits]uint16    // the entry for the next bits, or 0 for a longer code
	ends    [maxCodeLength + 1]uint32 // by length, the first code that is longer
	offsets [maxCodeLength + 1]uint32 // by length, from a code to its place in symbols
	symbols []byte
	codes   [256]uint32 // by symbol, its code times 256 plus its length; 0 if it has none
}

// build assigns the codes as annex C does.
func (spec huffmanSpec) build() (*huffman, error) {
	if spec == nil {
		return nil, errHuffmanTable
	}
	h := &huffman{symbols: spec[maxCodeLength:]}
	var code, place uint32
	for length := uint32(1); length <= maxCodeLength; length++ {
		h.offsets[length], h.ends[length] = place-code, code+uint32(spec[length-1])
		if h.ends[length] > 1<<length {
			return nil, errHuffmanTable
		}
		for ; code < h.ends[length]; code, place = code+1, place+1 {
			symbol := h.symbols[place]
			if h.codes[symbol] == 0 {
				h.codes[symbol] = code<<8 | length
			}
			if length <= quickBits {
				for i := code << (quickBits - length); i < (code+1)<<(quickBits-length); i++ {
					h.quick[i] = uint16(symbol)<<8 | uint16(length)
				}
			}
		}
		code <<= 1
	}
	return h, nil
}

// slow returns the entry of a long code at the top of bits, or 0 if there is none.
func (h *huffman) slow(bits uint64) uint16 {
	for length := quickBits + 1; length <= maxCodeLength; length++ {
		if code := uint32(bits >> (64 - length)); code < h.ends[length] {
			return uint16(h.symbols[code+h.offsets[length]])<<8 | uint16(length)
		}
	}
	return 0
}

// UsualHuffmanSegments returns the example tables as libjpeg writes them: DC and AC of luma, then of chroma.
func UsualHuffmanSegments() (segments []byte) {
	for i := range byte(4) {
		spec := usualHuffman()[i%2][i/2]
		segments = append(append(segments, 0xff, markerHuffman, 0, byte(3+len(spec)), i%2<<4|i/2), spec...)
	}
	return segments
}
