package heif

import "encoding/binary"

func av1Coding(data []byte) (Coding, bool) {
	const sequenceHeader, hasExtension, hasSize = 1, 4, 2
	for r := (&reader{rest: data}); len(r.rest) > 0; {
		header := r.number(1)
		if header&hasExtension != 0 {
			r.take(1)
		}
		size := len(r.rest)
		if header&hasSize != 0 {
			value, n := binary.Uvarint(r.rest)
			r.take(n)
			size = int(value)
		}
		if unit := r.take(size); header>>3&15 == sequenceHeader {
			return readSequenceHeader(&bitReader{data: unit})
		}
	}
	return Coding{}, false
}

// readSequenceHeader follows section 5.5 of the AV1 specification.
func readSequenceHeader(r *bitReader) (c Coding, ok bool) {
	profile := r.bits(3)
	r.skip(1) // still picture
	reduced := r.flag()
	if reduced {
		r.skip(5) // level
	} else {
		skipOperatingPoints(r)
	}
	widthBits, heightBits := r.bits(4)+1, r.bits(4)+1
	c.Width, c.Height = r.bits(widthBits)+1, r.bits(heightBits)+1
	ok = !r.short()
	if reduced {
		r.skip(3) // intra tools
	} else {
		skipInterTools(r)
	}
	r.skip(3) // loop filters
	if c.Depth = 8; r.flag() {
		if c.Depth = 10; profile == 2 && r.flag() {
			c.Depth = 12
		}
	}
	grey := profile != 1 && r.flag()
	c.Colour = r.codePoints()
	if !grey && c.Colour == (Colour{Primaries: 1, Transfer: 13, Matrix: IdentityMatrix}) {
		c.Colour.FullRange, c.Chroma = true, Chroma444
		return c, ok
	}
	switch c.Colour.FullRange = r.flag(); {
	case grey:
	case profile == 1, c.Depth == 12 && !r.flag():
		c.Chroma = Chroma444
	case profile == 0, c.Depth == 12 && r.flag():
		c.Chroma = Chroma420
	default:
		c.Chroma = Chroma422
	}
	return c, ok
}

func skipOperatingPoints(r *bitReader) {
	delayBits := 0
	if hasTiming := r.flag(); hasTiming {
		if r.skip(64); r.flag() {
			r.golomb()
		}
		if hasDecoderModel := r.flag(); hasDecoderModel {
			delayBits = r.bits(5) + 1
			r.skip(42)
		}
	}
	hasDisplayDelays := r.flag()
	for range r.bits(5) + 1 {
		r.skip(12)
		if level := r.bits(5); level > 7 {
			r.skip(1) // tier
		}
		if delayBits > 0 {
			r.skipIfFlagged(2*delayBits + 1)
		}
		if hasDisplayDelays {
			r.skipIfFlagged(4)
		}
	}
}

func skipInterTools(r *bitReader) {
	r.skipIfFlagged(7) // frame numbers
	r.skip(7)
	hasOrderHints := r.flag()
	if hasOrderHints {
		r.skip(2)
	}
	if chosenByFrame := r.flag(); chosenByFrame || r.flag() { // screen content tools
		if !r.flag() {
			r.skip(1) // whole motion vectors
		}
	}
	if hasOrderHints {
		r.skip(3)
	}
}
