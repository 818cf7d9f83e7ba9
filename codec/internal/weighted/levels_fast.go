package weighted

import (
	"math/bits"

	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

// maxDigits is the most that a value takes: its height, the planes under the top one, and its sign.
const maxDigits = 2 * maxHeight

// stretch is a part of a diagonal whose coefficients are of one kind, and the progress through a block.
type stretch struct {
	tables     [][kernel.Contexts]levelCounters // by the state's parity
	contexts   []uint16
	values     []int16
	magnitudes []uint8
	next       *transitions
	at         state
	sum        uint32
}

// codeLevelsFast writes what codeLevels does, with the open word held in registers.
func (c *canvas) codeLevelsFast(s node, nb *neighbours, b *block, values []int16) {
	tables, extent := &c.counters.levels[s.class()], int(b.extent)
	first, next := c.quantiser()
	run := stretch{next: next}
	c.scan.start(c.model, s, nb, b, extent)
	for d := range extent {
		contexts, magnitudes := c.scan.enter(d)
		line := values[c.scan.shape.diagonals[d].first:]
		run.sum = 0
		c.encoder.Reserve(len(contexts) * maxDigits)
		for len(contexts) > 0 {
			kind, count := kindOf(s, d), len(contexts)
			if d == extent-1 && run.sum == 0 {
				kind, count = owedKind(count), 1
			}
			run.tables = tables[kind][first:]
			run.contexts, run.values, run.magnitudes = contexts[:count], line, magnitudes
			run.write(&c.encoder)
			contexts, line, magnitudes = contexts[count:], line[count:], magnitudes[count:]
		}
		c.scan.leave(d, run.sum)
	}
}

// write needs room reserved in e.
func (r *stretch) write(e *words.Encoder) {
	if useBMI2 {
		writeStretchBMI2(r, e)
		return
	}
	r.writeGo(e)
}

func (r *stretch) writeGo(e *words.Encoder) {
	low, size, at := e.Low, e.Size, r.at
	for i, context := range r.contexts {
		counters, value := &r.tables[at&1][context], r.values[i]
		if value == 0 {
			at = r.next[at%states][0]
			if size, counters[0] = counters[0].Split(size), afterZero(counters[0]); size == 0 {
				low, size = e.Reopen(low)
			}
			continue
		}
		level, kept := levelOf(value), capped(value)
		r.magnitudes[i] = uint8(kept)
		r.sum += kept
		at = r.next[at%states][level&1]
		height := bits.Len32(level)
		for step := range height {
			w := &counters[min(step, 7)]
			split := w.Split(size)
			low, size, *w = low+split+1, size-split-1, afterOne(*w)
			if size == 0 {
				low, size = e.Reopen(low)
			}
		}
		if height < maxHeight {
			w := &counters[min(height, 7)]
			if size, *w = w.Split(size), afterZero(*w); size == 0 {
				low, size = e.Reopen(low)
			}
		}
		digits, bypassed := uint64(level)<<1|uint64(uint16(value)>>15), height
		if height > 1 {
			bypassed--
			w, digit := &counters[8+min(height-2, 7)], digits>>(bypassed&63)&1
			split := w.Split(size)
			low, size = low+(split+1)&-digit, split+(size-2*split-1)&-digit
			*w = adapted(*w, uint32(digit))
			if size == 0 {
				low, size = e.Reopen(low)
			}
		}
		for bypassed--; bypassed >= 0; bypassed-- {
			digit := digits >> (bypassed & 63) & 1
			if low, size = low+(size>>1+1)&-digit, (size-digit)>>1; size == 0 {
				low, size = e.Reopen(low)
			}
		}
	}
	e.Low, e.Size, r.at = low, size, at
}
