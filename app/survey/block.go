package survey

import (
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/planes"
)

// Block is the whole way of one block.
type Block struct {
	inspect.Detail
	Transform bool // its Coefficients are those of a transform, not changes between frames
}

// Block decodes the tile around a pixel and follows its block in one channel.
func (s *Survey) Block(at image.Point, channel int) (Block, error) {
	detail, err := s.file.Detail(at, channel)
	if err != nil {
		return Block{}, err
	}
	return Block{Detail: *detail, Transform: s.HasCoefficients(channel) && !detail.Exact}, nil
}

// Size is the number of cells across and down. A block of subsampled colour has 8x8 coefficients for more pixels.
func (b *Block) Size() image.Point {
	if size := b.Rect.Size(); !b.Transform || b.Coefficients == nil || len(b.Coefficients) == size.X*size.Y {
		return size
	}
	return image.Pt(8, 8)
}

// Scan lists the cells of a transform block in the order in which its planes are read.
func (b *Block) Scan() []int { return planes.Scan(b.Size()) }

// Run is a stretch of equal bits in a plane of a block.
type Run struct {
	Plane         int
	Start, Length int // along the scan
	One           bool
}

// Runs returns the runs of a transform block in the order of its arrays.
func (b *Block) Runs() (runs []Run) {
	if !b.Transform || b.Planes == 0 {
		return nil
	}
	levels := make([]int16, len(b.Coefficients))
	for i, level := range b.Coefficients {
		levels[i] = int16(level)
	}
	var c cutter
	c.load(levels, b.Size().X, b.Size())
	for _, plane := range PlaneOrder(b.Planes, true) {
		lengths, first := c.cut(plane)
		start := 0
		for i, length := range lengths {
			runs = append(runs, Run{Plane: plane, Start: start, Length: length, One: (first+i)%2 == 1})
			start += length
		}
	}
	return runs
}

// Term is one digit of a positional number, with what it is multiplied by.
type Term struct{ Digit, Weight uint64 }

// Terms spells out the word of a column. A short column is filled up with zero digits, unless its word shows that
// the method does not do so.
func Terms(a inspect.Array, column int) []Term {
	values := a.Values[min(column*a.Rows, len(a.Values)):min((column+1)*a.Rows, len(a.Values))]
	rows := a.Rows
	if len(a.Bases) > 1 {
		rows = len(a.Bases)
	}
	if terms, word := spell(a, values, len(values)); word == a.Words[column] && len(a.Bases) == 1 && len(terms) > 0 {
		return terms
	}
	terms, _ := spell(a, values, rows)
	return terms
}

func spell(a inspect.Array, values []int, rows int) (terms []Term, word uint64) {
	terms = make([]Term, rows)
	weight := uint64(1)
	for row := range slices.Backward(terms) {
		terms[row].Weight = weight
		if row < len(values) {
			terms[row].Digit = uint64(values[row] - a.Bias)
		}
		word += terms[row].Digit * weight
		weight *= uint64(a.Bases[min(row, len(a.Bases)-1)])
	}
	return terms, word
}
