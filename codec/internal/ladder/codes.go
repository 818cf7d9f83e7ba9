package ladder

import (
	"image"
	"math/bits"
	"slices"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/internal/huffman"
	"nrp-studio/internal/planes"
)

// writer has a method for each code, which writes one block.
type writer struct {
	bitio.Writer
	*Ladder
	channel   int
	diagonals [][]int
	stack     *planes.Stack
	nrp       *runs.Coder

	digits, bases []int
}

// literal gives every block as many planes as the picture's largest level needs.
func (w *writer) literal(levels []int16) {
	if w.stack.Load(levels, w.size.X); w.depth > 0 {
		w.nrp.WritePlanes(&w.Writer, w.stack, w.depth-1, 0)
		w.nrp.WritePlanes(&w.Writer, w.stack, planes.Signs, planes.Signs)
	}
}

func (w *writer) asStored(levels []int16) { w.nrp.Write(&w.Writer, levels) }

func (w *writer) writeDepth(levels []int16) int {
	w.stack.Load(levels, w.size.X)
	w.Write(uint64(w.stack.Depth), runs.DepthBits)
	return w.stack.Depth
}

func (w *writer) writeSigns(levels []int16) {
	for _, level := range levels {
		if level != 0 {
			w.Write(uint64(uint16(level)>>15), 1)
		}
	}
}

// writeGamma writes a number of 1 or more in Elias's gamma code: as many zeros as it has bits after its first, and itself.
func (w *writer) writeGamma(n int) { w.Write(uint64(n), 2*bits.Len(uint(n))-1) }

func (w *writer) plainSigns(levels []int16) {
	if depth := w.writeDepth(levels); depth > 0 {
		w.nrp.WritePlanes(&w.Writer, w.stack, depth-1, 0)
		w.writeSigns(levels)
	}
}

// impliedRun stores each plane's number of runs, and leaves out the last, which is what remains of the plane.
func (w *writer) impliedRun(levels []int16) {
	w.digits = w.digits[:0]
	for plane := w.writeDepth(levels) - 1; plane >= 0; plane-- {
		before := len(w.digits)
		w.digits = w.stack.AppendRuns(w.digits, plane)
		w.Write(uint64(w.stack.First(plane)), 1)
		w.writeGamma(len(w.digits) - before)
		w.digits = w.digits[:len(w.digits)-1]
	}
	w.nrp.WriteNRP(&w.Writer, w.digits)
	w.writeSigns(levels)
}

// byDiagonals makes the magnitudes of a diagonal the digits of a one-base word, up to the last diagonal that has any.
func (w *writer) byDiagonals(levels []int16) {
	count := len(w.diagonals)
	for count > 0 && !slices.ContainsFunc(w.diagonals[count-1], func(cell int) bool { return levels[cell] != 0 }) {
		count--
	}
	w.Write(uint64(count), bits.Len(uint(len(w.diagonals))))
	for _, cells := range w.diagonals[:count] {
		w.digits = w.digits[:0]
		for _, cell := range cells {
			w.digits = append(w.digits, int(max(levels[cell], -levels[cell])))
		}
		base := slices.Max(w.digits) + 1
		if w.writeGamma(base); len(cells) == 1 {
			continue // the base tells a lone digit
		}
		w.bases = wordBases(w.bases[:0], base, len(cells), w.wordLength)
		for digits := range slices.Chunk(w.digits, len(w.bases)) {
			bases := w.bases[:len(digits)]
			w.Write(positional.Pack(digits, bases), positional.Width(bases))
		}
	}
	w.writeSigns(levels)
}

// wordBases appends a base for each digit of a word: all of the diagonal's, or as many as fit.
func wordBases(bases []int, base, digits, wordLength int) []int {
	for range digits {
		bases = append(bases, base)
	}
	for positional.Width(bases) > wordLength {
		bases = bases[:len(bases)-1]
	}
	return bases
}

func (w *writer) zeroRuns(levels []int16) {
	w.tables.eachValue(w.channel, levels, w.zigzag, func(table *huffman.Table, zeros int, value int16) {
		symbol, extra, size := huffman.Symbol(zeros, value)
		w.Write(uint64(table.Codes[symbol])<<size|extra, int(table.Lengths[symbol])+int(size))
	})
}

// zigzagOf returns JPEG's order of the cells, which turns at the end of each diagonal.
func zigzagOf(size image.Point) (cells []int) {
	for i, diagonal := range planes.Diagonals(size) {
		if cells = append(cells, diagonal...); i%2 == 0 {
			slices.Reverse(cells[len(cells)-len(diagonal):])
		}
	}
	return cells
}

// tables are for the DC and the AC of luma, and then of chroma.
type tables [4]huffman.Table

// eachValue lists a block as JPEG does: DC, and each other level that is not 0 with the zeros before it.
// The value 0 stands for 16 zeros after a run of 15, and for the end of the block after none.
func (t *tables) eachValue(channel int, levels []int16, zigzag []int, put func(table *huffman.Table, zeros int, value int16)) {
	const longestRun = 15
	dc, ac := &t[2*min(channel, 1)], &t[2*min(channel, 1)+1]
	put(dc, 0, levels[0])
	zeros := 0
	for _, cell := range zigzag[1:] {
		if levels[cell] == 0 {
			zeros++
			continue
		}
		for ; zeros > longestRun; zeros -= longestRun + 1 {
			put(ac, longestRun, 0)
		}
		put(ac, zeros, levels[cell])
		zeros = 0
	}
	if zeros > 0 {
		put(ac, 0, 0)
	}
}
