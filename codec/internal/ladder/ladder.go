// Package ladder codes the same quantised blocks in six ways, each of which changes one thing, from the paper of nrp
// to JPEG's entropy coder. None is a file format. docs/methods.md describes them, and the tests decode each.
package ladder

import (
	"image"
	"math/bits"
	"slices"
	"sync"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/internal/huffman"
	"nrp-studio/internal/planes"
)

// Codes are the ladder's steps, in order.
var Codes = [...]inspect.Code{
	inspect.CodeLiteral, inspect.CodeNRP, inspect.CodePlainSigns, inspect.CodeImpliedRun, inspect.CodeDiagonals, inspect.CodeHuffman,
}

// Blocks is one channel of a tile. Channel 0 is luma.
type Blocks struct {
	Channel int
	Across  int     // blocks in a row
	Levels  []int16 // block after block, each row by row, with its DC as it is
}

// Ladder codes the tiles of one picture. Learn must see all of them, then comes Fit, and then Encode.
// Learn and Encode may be called from many goroutines at once.
type Ladder struct {
	size       image.Point // of a block
	wordLength int
	zigzag     []int

	lock   sync.Mutex
	depth  int // the picture's number of planes
	tables tables
}

// New returns a ladder for blocks of one size.
func New(block image.Point, wordLength int) *Ladder {
	return &Ladder{size: block, wordLength: wordLength, zigzag: zigzagOf(block)}
}

// each visits the blocks of a tile, with DC as it is or as a difference from the block to the left.
func (l *Ladder) each(tile []Blocks, differences bool, visit func(channel int, levels []int16)) {
	levels := make([]int16, l.size.X*l.size.Y)
	for _, blocks := range tile {
		for row := range slices.Chunk(blocks.Levels, blocks.Across*len(levels)) {
			var leftDC int16
			for block := range slices.Chunk(row, len(levels)) {
				if copy(levels, block); differences {
					levels[0], leftDC = block[0]-leftDC, block[0]
				}
				visit(blocks.Channel, levels)
			}
		}
	}
}

// Learn gathers from a tile what two of the codes must know of the whole picture.
func (l *Ladder) Learn(tile []Blocks) {
	var counted tables
	var largest int16
	for _, blocks := range tile {
		largest = max(largest, slices.Max(blocks.Levels), -slices.Min(blocks.Levels))
	}
	l.each(tile, true, func(channel int, levels []int16) {
		counted.eachValue(channel, levels, l.zigzag, func(table *huffman.Table, zeros int, value int16) {
			symbol, _, _ := huffman.Symbol(zeros, value)
			table.Counts[symbol]++
		})
	})
	l.lock.Lock()
	defer l.lock.Unlock()
	l.depth = max(l.depth, bits.Len16(uint16(largest)))
	for i := range counted {
		for symbol, count := range counted[i].Counts {
			l.tables[i].Counts[symbol] += count
		}
	}
}

// Fit returns what each code stores once for the picture: a number of planes, Huffman tables, or nothing.
func (l *Ladder) Fit() map[inspect.Code][]byte {
	var definitions []byte
	for i := range l.tables {
		if l.tables[i].Counts != [256]int{} {
			definitions = append(definitions, l.tables[i].Fit(byte(i))...)
		}
	}
	return map[inspect.Code][]byte{inspect.CodeLiteral: {byte(l.depth)}, inspect.CodeHuffman: definitions}
}

// Encode returns a tile in one of Codes.
func (l *Ladder) Encode(code inspect.Code, tile []Blocks) []byte {
	w := &writer{
		Writer: bitio.NewWriter(nil), Ladder: l, diagonals: planes.Diagonals(l.size),
		stack: planes.NewStack(l.size), nrp: runs.NewCoder(runs.NRP, l.size, l.wordLength),
	}
	write := map[inspect.Code]func(levels []int16){
		inspect.CodeLiteral: w.literal, inspect.CodeNRP: w.asStored, inspect.CodePlainSigns: w.plainSigns,
		inspect.CodeImpliedRun: w.impliedRun, inspect.CodeDiagonals: w.byDiagonals, inspect.CodeHuffman: w.zeroRuns,
	}[code]
	l.each(tile, code != inspect.CodeLiteral, func(channel int, levels []int16) {
		w.channel = channel
		write(levels)
	})
	return w.Finish()
}
