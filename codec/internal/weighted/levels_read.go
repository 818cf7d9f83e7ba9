package weighted

import (
	"math/bits"

	"nrp-studio/codec/internal/weighted/kernel"
)

// levelReader is the progress through a block. It lies in the decoder, so that one register reaches all of it.
type levelReader struct {
	next      [2]uint64 // by parity: the transitions, a byte for each state
	quantiser uint
	at        uint   // the state times 8, in the low six bits
	place     int    // of the diagonal's first coefficient, in scan order
	history   int    // the same in the scan's history
	sum       uint32 // of the diagonal's capped magnitudes
	count     int    // of the values listed
}

func (r *levelReader) reset(quantiser int, next *transitions) {
	*r = levelReader{quantiser: uint(quantiser)}
	for at, both := range next {
		for parity, to := range both {
			r.next[parity] |= 8 * uint64(to) << (8 * at)
		}
	}
}

// readLevels does what codeLevels does, unobserved, and lists the values that are not 0.
func (d *decoder) readLevels(s node, nb *neighbours, b *block) []placedValue {
	tables, last, r := &d.counters.levels[s.class()], int(b.extent)-1, &d.reader
	r.at, r.count = 0, 0
	d.scan.start(d.model, s, nb, b, last+1)
	for diagonal := range last + 1 {
		d.scan.enter(diagonal)
		line, from := &d.scan.shape.diagonals[diagonal], 0
		r.place, r.history, r.sum = line.first, kernel.HistoryIndex(diagonal, line.top), 0
		for ; diagonal == last && r.sum == 0 && from < line.count; from++ {
			d.readStretch(&tables[owedKind(line.count-from)], from, from+1)
		}
		d.readStretch(&tables[kindOf(s, diagonal)], from, line.count)
		d.scan.leave(diagonal, r.sum)
	}
	return d.filled[:r.count]
}

// readStretch reads a part of a diagonal, with the open word held in registers.
func (d *decoder) readStretch(table *levelTable, from, to int) {
	if useBMI2 {
		readStretchBMI2(d, table, from, to)
		return
	}
	d.readStretchGo(table, from, to)
}

func (d *decoder) readStretchGo(table *levelTable, from, to int) {
	word, r := &d.decoder, &d.reader
	rest, size, at := word.Rest, word.Size, r.at
	for i := from; i < to; i++ {
		if size == 0 {
			word.Open()
			rest, size = word.Rest, word.Size
		}
		counters := &table[r.quantiser+at>>3&1][d.scan.contexts[i&(kernel.Side-1)]]
		split := counters[0].Split(size)
		if rest <= split {
			size, counters[0], at = split, afterZero(counters[0]), uint(r.next[0]>>(at&63))
			continue
		}
		rest, size, counters[0] = rest-split-1, size-split-1, afterOne(counters[0])
		height := 1
		for ; height < maxHeight; height++ {
			if size == 0 {
				word.Open()
				rest, size = word.Rest, word.Size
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
				word.Open()
				rest, size = word.Rest, word.Size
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
				word.Open()
				rest, size = word.Rest, word.Size
			}
			split := size >> 1
			_, digit := bits.Sub64(split, rest, 0)
			rest, size = rest-(split+1)&-digit, (size-digit)>>1
			digits = digits<<1 | digit
		}
		magnitude, sign := int16(digits&^1)-int16(at>>3&1), -int16(digits&1)
		kept := min(magnitude, kernel.MaxMagnitude)
		d.filled[r.count&(len(d.filled)-1)] = placedValue{uint16(r.place + i), magnitude ^ sign - sign}
		d.scan.history[r.history+i] = uint8(kept)
		r.count++
		r.sum += uint32(kept)
		at = uint(r.next[digits>>1&1] >> (at & 63))
	}
	word.Rest, word.Size, r.at = rest, size, at
}
