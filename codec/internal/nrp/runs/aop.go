package runs

import (
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/positional"
)

const smallestBase = 2

// setBase gives every row the same base, and returns the size of a word.
func (c *Coder) setBase(base int) int {
	for row := range c.bases {
		c.bases[row] = base
	}
	return positional.Width(c.bases)
}

// writeAOP gives the array one base, its longest run plus one. A digit is the run itself, and a short column is not padded.
func (c *Coder) writeAOP(w *bitio.Writer) {
	base := slices.Max(c.runs) + 1
	w.Write(uint64(base-smallestBase), c.baseBits)
	wordBits := c.setBase(base)
	for column := range slices.Chunk(c.runs, len(c.bases)) {
		w.Write(positional.Pack(column, c.bases[:len(column)]), wordBits)
	}
}

// readAOP reads runs until they add up to total.
func (c *Coder) readAOP(r *bitio.Reader, total int) (layout, bool) {
	wordBits := c.setBase(int(c.log.Read(r, inspect.StepBase, 0, c.baseBits, smallestBase)))
	read, rows := layout{bases: 1, wordBits: wordBits, offset: r.Position()}, len(c.bases)
	c.log.Note(inspect.StepWidth, wordBits)
	for j := 0; total > 0; j++ {
		start, before := len(c.runs), total
		c.runs = slices.Grow(c.runs, rows)
		column := c.runs[start : start+rows]
		if !positional.Unpack(column, c.log.Read(r, inspect.StepWord, j, wordBits, 0), c.bases) {
			return read, false
		}
		// No run is 0, so leading zeros are the rows that a short column lacks.
		// That is the paper's search: the first digit is 0 exactly if the word is less than its weight.
		for ; len(column) > 0; column = column[1:] {
			if c.log.Length(j, c.bases[:len(column)]); column[0] != 0 {
				break
			}
		}
		for _, run := range column {
			if run == 0 {
				return read, false
			}
			c.runs, total = append(c.runs, run), total-run
		}
		c.log.Column(start, c.runs[start:], c.bases[:len(column)], 0)
		c.log.Add(inspect.Step{Kind: inspect.StepCellsLeft, Index: j, Before: before, After: total})
		if len(column) < rows {
			break
		}
	}
	return read, total == 0
}
