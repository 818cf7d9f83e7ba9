package weighted

import (
	"math/bits"

	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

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

// codeLevelsFast does what codeLevels does, unobserved, with the open word held in registers.
func (c *canvas) codeLevelsFast(s node, nb *neighbours, b *block, values []int16) {
	tables, extent := &c.counters.levels[s.class()], int(b.extent)
	first, next := c.quantiser()
	run := stretch{next: next}
	c.scan.start(c.model, s, nb, b, extent)
	for d := range extent {
		contexts, magnitudes := c.scan.enter(d)
		line := values[c.scan.shape.diagonals[d].first:]
		run.sum = 0
		for len(contexts) > 0 {
			kind, count := kindOf(s, d), len(contexts)
			if d == extent-1 && run.sum == 0 {
				kind, count = owedKind(count), 1
			}
			run.tables = tables[kind][first:]
			run.contexts, run.values, run.magnitudes = contexts[:count], line, magnitudes
			if c.pass == reading {
				run.read(&c.decoder)
			} else {
				run.write(&c.encoder)
			}
			contexts, line, magnitudes = contexts[count:], line[count:], magnitudes[count:]
		}
		c.scan.leave(d, run.sum)
	}
}

func (r *stretch) read(d *words.Decoder) {
	rest, size, at, values := d.Rest, d.Size, r.at, r.values[:len(r.contexts)]
	for i, context := range r.contexts {
		counters := &r.tables[at&1][context]
		if size == 0 {
			d.Open()
			rest, size = d.Rest, d.Size
		}
		split := counters[0].Split(size)
		if rest <= split {
			size, counters[0], values[i], at = split, afterZero(counters[0]), 0, r.next[at%states][0]
			continue
		}
		rest, size, counters[0] = rest-split-1, size-split-1, afterOne(counters[0])
		height := 1
		for ; height < maxHeight; height++ {
			if size == 0 {
				d.Open()
				rest, size = d.Rest, d.Size
			}
			w := &counters[min(height, 7)]
			split := w.Split(size)
			if rest <= split {
				size, *w = split, afterZero(*w)
				break
			}
			rest, size, *w = rest-split-1, size-split-1, afterOne(*w)
		}
		// The planes under the top one and then the sign, of which only the first has a counter.
		digits, bypassed := uint64(1), height
		if height > 1 {
			if size == 0 {
				d.Open()
				rest, size = d.Rest, d.Size
			}
			w := &counters[8+min(height-2, 7)]
			split := w.Split(size)
			_, digit := bits.Sub64(split, rest, 0)
			rest, size = rest-(split+1)&-digit, split+(size-2*split-1)&-digit
			*w = adapted(*w, uint32(digit))
			digits, bypassed = 2|digit, height-1
		}
		for range bypassed {
			if size == 0 {
				d.Open()
				rest, size = d.Rest, d.Size
			}
			split := size >> 1
			_, digit := bits.Sub64(split, rest, 0)
			rest, size = rest-(split+1)&-digit, (size-digit)>>1
			digits = digits<<1 | digit
		}
		magnitude, sign := int16(digits&^1)-int16(at&1), -int16(digits&1)
		kept := uint32(min(magnitude, kernel.MaxMagnitude))
		values[i], r.magnitudes[i] = magnitude^sign-sign, uint8(kept)
		r.sum += kept
		at = r.next[at%states][digits>>1&1]
	}
	d.Rest, d.Size, r.at = rest, size, at
}

func (r *stretch) write(e *words.Encoder) {
	low, size, at := e.Low, e.Size, r.at
	for i, context := range r.contexts {
		counters, value := &r.tables[at&1][context], r.values[i]
		if value == 0 {
			at = r.next[at%states][0]
			if size, counters[0] = counters[0].Split(size), afterZero(counters[0]); size == 0 {
				low, size = reopen(e, low)
			}
			continue
		}
		level := levelOf(value)
		at = r.next[at%states][level&1]
		height := bits.Len32(level)
		for step := range height {
			w := &counters[min(step, 7)]
			split := w.Split(size)
			low, size, *w = low+split+1, size-split-1, afterOne(*w)
			if size == 0 {
				low, size = reopen(e, low)
			}
		}
		if height < maxHeight {
			w := &counters[min(height, 7)]
			if size, *w = w.Split(size), afterZero(*w); size == 0 {
				low, size = reopen(e, low)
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
				low, size = reopen(e, low)
			}
		}
		for bypassed--; bypassed >= 0; bypassed-- {
			digit := digits >> (bypassed & 63) & 1
			if low, size = low+(size>>1+1)&-digit, (size-digit)>>1; size == 0 {
				low, size = reopen(e, low)
			}
		}
		kept := capped(value)
		r.magnitudes[i] = uint8(kept)
		r.sum += kept
	}
	e.Low, e.Size, r.at = low, size, at
}

func reopen(e *words.Encoder, word uint64) (low, size uint64) {
	e.Low = word
	e.Close()
	return e.Low, e.Size
}
