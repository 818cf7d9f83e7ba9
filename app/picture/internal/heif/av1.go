package heif

import "encoding/binary"

// CodedSize returns the frame size in the AV1 sequence header of an item (AV1 specification, 5.5).
// ok is false if there is no header, or one with timing information, which still pictures lack.
func (item *Item) CodedSize() (width, height int, ok bool) {
	const sequenceHeader, hasExtension, hasSize = 1, 4, 2
	for r := (&reader{rest: item.Data}); len(r.rest) > 0; {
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
			return sequenceSize(unit)
		}
	}
	return 0, 0, false
}

func sequenceSize(header []byte) (width, height int, ok bool) {
	position := 4 // after the profile and the still flag
	bits := func(n int) (v int) {
		for range n {
			if v <<= 1; position/8 < len(header) {
				v |= int(header[position/8] >> (7 - position%8) & 1)
			}
			position++
		}
		return v
	}
	if reduced := bits(1) == 1; reduced {
		bits(5) // level
	} else {
		if hasTiming := bits(1) == 1; hasTiming {
			return 0, 0, false
		}
		hasDelays := bits(1) == 1
		for range bits(5) + 1 { // operating points
			bits(12)
			if level := bits(5); level > 7 {
				bits(1) // tier
			}
			if hasDelays && bits(1) == 1 {
				bits(4)
			}
		}
	}
	widthBits, heightBits := bits(4)+1, bits(4)+1
	width, height = bits(widthBits)+1, bits(heightBits)+1
	return width, height, position <= 8*len(header)
}
