package jpegenc

import (
	"context"
	"slices"

	"nrp-studio/internal/huffman"
)

// scan codes the blocks. Until it has an output it only counts symbols.
type scan struct {
	tables  [4]huffman.Table // DC and AC of luma, then of chroma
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

func (s *scan) putAC(t *huffman.Table, b *block) {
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
func (s *scan) put(t *huffman.Table, zeros int, v int16) {
	symbol, extra, size := huffman.Symbol(zeros, v)
	if s.out == nil {
		t.Counts[symbol]++
		return
	}
	s.write(uint64(t.Codes[symbol])<<size|extra, uint(t.Lengths[symbol])+size)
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
