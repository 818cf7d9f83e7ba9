package heif

import "image"

// Mosaic is a picture of tiles that are coded alike, row by row. The last ones may reach beyond its size.
type Mosaic struct {
	Size    image.Point
	Columns int
	Tiles   []*Item
	Coding  Coding
}

// Coding is what the header of a coded picture says about its samples.
type Coding struct {
	Width, Height int
	Depth         int // of luma; 0 if chroma has another
	Chroma        Chroma
	Colour        Colour
}

// Chroma is a chroma format, as HEVC numbers them.
type Chroma int

// The chroma formats.
const (
	Monochrome Chroma = iota
	Chroma420
	Chroma422
	Chroma444
)

// Colour holds code points of ITU-T H.273.
type Colour struct {
	Primaries, Transfer, Matrix byte
	FullRange                   bool
}

// Matrices that are no plain weighting of red, green and blue.
const (
	IdentityMatrix = 0
	YCgCoMatrix    = 8
)

const unspecified = 2

// Property returns the box that states c.
func (c Colour) Property() Property {
	body := append([]byte("nclx"), 0, c.Primaries, 0, c.Transfer, 0, c.Matrix, 0)
	if c.FullRange {
		body[len(body)-1] = 0x80
	}
	return Property{Type: "colr", Body: body}
}

// Colour returns the code points among an item's properties, which outrank those of its coded data.
func (item *Item) Colour() (c Colour, ok bool) {
	nclx := item.Property("colr", "nclx")
	if len(nclx) < 7 {
		return c, false
	}
	return Colour{nclx[1], nclx[3], nclx[5], nclx[6]&0x80 != 0}, true
}

// Coding reads the header of an AV1 or HEVC item. ok is false if it has none.
func (item *Item) Coding() (c Coding, ok bool) {
	if item.Type == "hvc1" {
		return hevcCoding(item.Property("hvcC", ""))
	}
	return av1Coding(item.Data)
}

// bitReader takes fields from a header, high bit first. Past the end it gives zeros.
type bitReader struct {
	data     []byte
	position int
}

func (r *bitReader) short() bool { return r.position > 8*len(r.data) }

func (r *bitReader) skip(n int) { r.position += n }

func (r *bitReader) bits(n int) (v int) {
	for range n {
		if v <<= 1; r.position/8 < len(r.data) {
			v |= int(r.data[r.position/8] >> (7 - r.position%8) & 1)
		}
		r.position++
	}
	return v
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

// skipIfFlagged passes over a flag and the n bits that it announces.
func (r *bitReader) skipIfFlagged(n int) {
	if r.flag() {
		r.skip(n)
	}
}

// golomb reads an exponential Golomb code.
func (r *bitReader) golomb() int {
	zeros := 0
	for zeros < 30 && !r.flag() {
		zeros++
	}
	return 1<<zeros - 1 + r.bits(zeros)
}

func (r *bitReader) skipGolombs(n int) {
	for ; n > 0 && !r.short(); n-- {
		r.golomb()
	}
}

// codePoints reads a flag and the colour description that it announces, which both codecs spell alike.
func (r *bitReader) codePoints() Colour {
	if !r.flag() {
		return Colour{Primaries: unspecified, Transfer: unspecified, Matrix: unspecified}
	}
	return Colour{Primaries: byte(r.bits(8)), Transfer: byte(r.bits(8)), Matrix: byte(r.bits(8))}
}
