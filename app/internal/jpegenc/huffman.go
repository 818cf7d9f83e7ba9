package jpegenc

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// scan codes the blocks. Until it has an output it only counts symbols.
type scan struct {
	tables  [4]table // DC and AC of luma, then of chroma
	out     []byte
	pending uint64
	held    uint // bits in pending
}

func (s *scan) run(ctx context.Context, f *frame) error {
	var lastDC [3]int16
	for row := range slices.Chunk(f.blocks, f.across*len(f.channels)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i := range row {
			channel := f.channels[i%len(f.channels)]
			s.put(&s.tables[2*kindOf(channel)], 0, row[i][0]-lastDC[channel])
			lastDC[channel] = row[i][0]
			s.putAC(&s.tables[2*kindOf(channel)+1], &row[i])
		}
	}
	return nil
}

func (s *scan) putAC(t *table, b *block) {
	zeros := 0
	for _, v := range b[1:] {
		if v == 0 {
			zeros++
			continue
		}
		for ; zeros > 15; zeros -= 16 {
			s.put(t, 15, 0)
		}
		s.put(t, zeros, v)
		zeros = 0
	}
	if zeros > 0 {
		s.put(t, 0, 0) // end of block
	}
}

// put codes a value after a run of zeros (T.81, F.1.2).
func (s *scan) put(t *table, zeros int, v int16) {
	size := uint(bits.Len16(uint16(max(v, -v))))
	symbol := byte(zeros<<4) | byte(size)
	if s.out == nil {
		t.counts[symbol]++
		return
	}
	s.write(uint64(t.codes[symbol])<<size|uint64(v+v>>15)&(1<<size-1), uint(t.lengths[symbol])+size)
}

func (s *scan) write(value uint64, size uint) {
	s.pending = s.pending<<size | value
	for s.held += size; s.held >= 8; s.held -= 8 {
		b := byte(s.pending >> (s.held - 8))
		if s.out = append(s.out, b); b == 0xff {
			s.out = append(s.out, 0)
		}
	}
}

// flush fills the last byte with ones.
func (s *scan) flush() { s.write(0x7f, 7) }

type table struct {
	counts  [256]int
	codes   [256]uint16
	lengths [256]byte
}

// fit makes the best code for the counts, and returns its definition.
func (t *table) fit(id byte) []byte {
	const maxLength = 16
	var symbols []byte
	for symbol, count := range t.counts {
		if count > 0 {
			symbols = append(symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(symbols, func(a, b byte) int { return cmp.Compare(t.counts[a], t.counts[b]) })
	weights := []int{0} // takes the code of all ones, which no symbol may have
	for _, symbol := range symbols {
		weights = append(weights, t.counts[symbol])
	}
	lengths := limitedLengths(weights, maxLength)[1:]
	slices.Reverse(symbols)
	slices.Reverse(lengths)

	definition := append(make([]byte, 1+maxLength), symbols...)
	definition[0] = id
	code := 0 // aligned to the left of maxLength bits
	for i, symbol := range symbols {
		definition[lengths[i]]++
		t.codes[symbol], t.lengths[symbol] = uint16(code>>(maxLength-lengths[i])), lengths[i]
		code += 1 << (maxLength - lengths[i])
	}
	return definition
}

// limitedLengths returns the optimal code lengths, none above limit, for two or more ascending weights.
// It is the package-merge method of Larmore and Hirschberg.
func limitedLengths(weights []int, limit int) []byte {
	type coin struct {
		weight int
		leaves []int
	}
	var level []coin
	for range limit {
		var next []coin
		for i, weight := range weights {
			next = append(next, coin{weight, []int{i}})
		}
		for i := 0; i+1 < len(level); i += 2 {
			next = append(next, coin{level[i].weight + level[i+1].weight, slices.Concat(level[i].leaves, level[i+1].leaves)})
		}
		slices.SortStableFunc(next, func(a, b coin) int { return cmp.Compare(a.weight, b.weight) })
		level = next
	}
	lengths := make([]byte, len(weights))
	for _, c := range level[:2*len(weights)-2] {
		for _, leaf := range c.leaves {
			lengths[leaf]++
		}
	}
	return lengths
}
