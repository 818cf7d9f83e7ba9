package runs

import (
	"slices"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/positional"
)

// writeNRP gives each row its longest run as base. A digit is a run less one.
func (c *Coder) writeNRP(w *bitio.Writer) {
	digits := c.runs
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
		base := int(r.Read(c.baseBits)) + 1
		bases, sum = append(bases, base), sum+base
	}
	read := layout{bases: len(bases), wordBits: positional.Width(bases), offset: r.Position()}
	for total > 0 {
		start := len(c.runs)
		c.runs = slices.Grow(c.runs, len(bases))
		column := c.runs[start : start+len(bases)]
		if !positional.Unpack(column, r.Read(read.wordBits), bases) {
			return read, false
		}
		row := 0
		for ; row < len(column) && total > 0; row++ {
			column[row]++
			total -= column[row]
		}
		c.runs = c.runs[:start+row]
		for _, padding := range column[row:] {
			if padding != 0 {
				return read, false
			}
		}
	}
	return read, total == 0
}
