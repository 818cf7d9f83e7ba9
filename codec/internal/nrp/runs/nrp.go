package runs

import (
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/positional"
)

// WriteNRP gives each row its longest run as base. A digit is a run less one, and takes its place in runs.
func (c *Coder) WriteNRP(w *bitio.Writer, runs []int) {
	digits := runs
	for i := range digits {
		digits[i]--
	}
	bases := c.bases[:min(len(c.bases), len(digits))]
	positional.RowBases(bases, digits)
	for _, base := range bases {
		w.Write(uint64(base-1), c.baseBits)
	}
	positional.WriteColumns(w, digits, bases)
}

// readNRP reads runs until they add up to total.
func (c *Coder) readNRP(r *bitio.Reader, total int) (layout, bool) {
	bases, sum := c.bases[:0], 0
	for len(bases) < len(c.bases) && sum < total {
		base := int(c.log.Read(r, inspect.StepBase, len(bases), c.baseBits, 1))
		bases, sum = append(bases, base), sum+base
	}
	read := layout{bases: len(bases), wordBits: positional.Width(bases), offset: r.Position()}
	c.log.Note(inspect.StepWidth, read.wordBits)
	for j := 0; total > 0; j++ {
		start, before := len(c.runs), total
		c.runs = slices.Grow(c.runs, len(bases))
		column := c.runs[start : start+len(bases)]
		if !positional.Unpack(column, c.log.Read(r, inspect.StepWord, j, read.wordBits, 0), bases) {
			return read, false
		}
		row := 0
		for ; row < len(column) && total > 0; row++ {
			column[row]++
			total -= column[row]
		}
		c.runs = c.runs[:start+row]
		c.log.Column(start, c.runs[start:], bases, 1)
		c.log.Add(inspect.Step{Kind: inspect.StepCellsLeft, Index: j, Before: before, After: total})
		for _, padding := range column[row:] {
			if padding != 0 {
				return read, false
			}
		}
	}
	return read, total == 0
}
