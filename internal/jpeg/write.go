package jpeg

import (
	"context"
	"encoding/binary"
	"math/bits"
)

// scanWriter codes blocks again as the file's own encoder did. It writes something for any coefficients:
// a symbol that the table lacks takes no bits.
type scanWriter struct {
	scan // a copy, whose marks are used up
	out  []byte
	bits uint64
	held uint

	number      int // of the block in the scan
	means       [4]int16
	emptyRun    int    // blocks that wait for an end-of-band code
	corrections []byte // their bits, which follow it

	costs [][]uint16 // if set, the bits of each block are added here, by component
}

// write codes a scan and hands over the bytes of each restart interval, which are valid until the next.
func (w *scanWriter) write(ctx context.Context, f *File, planes []Plane, each func(interval int, last bool) error) error {
	order, err := f.walk(&w.scan)
	if err != nil {
		return err
	}
	for unit, x, y := 0, 0, 0; unit < order.units; {
		interval := unit / order.interval
		for end := min(unit+order.interval, order.units); unit < end; unit++ {
			w.unit(order.members, planes, x, y)
			if x++; x == order.across {
				if x, y = 0, y+1; ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
		w.closeRun(order.members[0].ac)
		w.pad()
		if w.means = [4]int16{}; unit < order.units {
			w.out = append(w.out, 0xff, restartMarker(interval))
		}
		if err := each(interval, unit == order.units); err != nil {
			return err
		}
	}
	return nil
}

// put writes up to 32 bits.
func (w *scanWriter) put(value uint32, count uint) {
	w.bits = w.bits<<(count&63) | uint64(value)
	if w.held += count; w.held >= 32 {
		w.flush()
	}
}

func (w *scanWriter) flush() {
	w.held -= 32
	w.putWord(uint32(w.bits >> (w.held & 63)))
}

func (w *scanWriter) putWord(word uint32) {
	if (^word-0x01010101)&word&0x80808080 == 0 { // no byte is FF
		w.out = binary.BigEndian.AppendUint32(w.out, word)
		return
	}
	for shift := 24; shift >= 0; shift -= 8 {
		w.putByte(byte(word >> shift))
	}
}

func (w *scanWriter) putByte(b byte) {
	if w.out = append(w.out, b); b == 0xff {
		w.out = append(w.out, 0)
	}
}

func (w *scanWriter) pad() {
	spare, padding := -w.held&7, uint32(0xff)
	if w.zeroPadding > 0 {
		padding = 0
	}
	for w.put(padding>>(8-spare), spare); w.held > 0; w.held -= 8 {
		w.putByte(byte(w.bits >> (w.held - 8)))
	}
}

// valueCode returns the code for a value after a run of zeros, with the value's own bits (F.1.2).
func (h *huffman) valueCode(zeros int, value int16) (code uint32, count uint) {
	size := uint(bits.Len32(uint32(max(int32(value), -int32(value))))) & 15
	entry := h.codes[byte(zeros<<4)|byte(size)]
	return entry>>8<<size | uint32(value+value>>15)&(1<<size-1), uint(entry&31) + size
}

func (w *scanWriter) symbol(h *huffman, symbol byte) {
	w.put(h.codes[symbol]>>8, uint(h.codes[symbol]&31))
}

func (w *scanWriter) unit(members []member, planes []Plane, x, y int) {
	for i := range members {
		m := &members[i]
		index, held := m.index(x, y), w.held+uint(len(w.corrections))
		b, start := &planes[m.component].Blocks[index], len(w.out)
		switch {
		case w.first > 0:
			if _, found := takeMark(&w.breaks, w.number); found {
				w.closeRun(m.ac)
			}
			if w.refines {
				w.refineBand(b, m.ac)
			} else {
				w.beginBand(b, m.ac)
			}
		case w.refines:
			w.put(uint32(b[0]>>w.shift&1), 1)
		default:
			w.put(m.dc.valueCode(0, b[0]>>w.shift-w.means[m.part]))
			if w.means[m.part] = b[0] >> w.shift; w.last > 0 {
				w.sequential(b, m.ac)
			}
		}
		if w.number++; w.costs != nil {
			w.costs[m.component][index] += uint16(w.bitsSince(start) - held)
		}
	}
}

// bitsSince counts what was written from an offset of out on, without stuffing and with what is waiting.
func (w *scanWriter) bitsSince(start int) uint {
	count := w.held + uint(len(w.corrections))
	for _, b := range w.out[start:] {
		if b != 0xff {
			count += 8
		}
	}
	return count
}

// sequential writes all AC coefficients. Most of the time goes here, so the bits stay in registers.
func (w *scanWriter) sequential(b *Block, h *huffman) {
	pending, held, next := w.bits, w.held, 1
	for mask := b.NonZero() &^ 1; mask != 0; {
		k := bits.TrailingZeros64(mask)
		code, count := h.codes[sixteenZeros]>>8, uint(h.codes[sixteenZeros]&31)
		if k-next < 16 {
			code, count = h.valueCode(k-next, b[k&63])
			next, mask = k+1, mask&(mask-1)
		} else {
			next += 16
		}
		if pending, held = pending<<(count&63)|uint64(code), held+count; held >= 32 {
			held -= 32
			w.putWord(uint32(pending >> (held & 63)))
		}
	}
	if w.bits, w.held = pending, held; len(w.idleZeros) > 0 {
		next = w.addIdleZeros(h, next)
	}
	if next < 64 {
		w.symbol(h, endOfBlock)
	}
}

func (w *scanWriter) addIdleZeros(h *huffman, next int) int {
	count, _ := takeMark(&w.idleZeros, w.number)
	for range count {
		w.closeRun(h)
		w.symbol(h, sixteenZeros)
	}
	return next + 16*count
}

// beginBand writes the upper bits of a band (G.1.2.2).
func (w *scanWriter) beginBand(b *Block, h *huffman) {
	next := w.first
	for mask := b.NonZero() & w.band(); mask != 0; mask &= mask - 1 {
		k := bits.TrailingZeros64(mask)
		sign := int32(b[k&63]) >> 31
		value := int16((int32(b[k&63])^sign-sign)>>(w.shift&15) ^ sign - sign)
		if value == 0 {
			continue
		}
		for w.closeRun(h); k-next > 15; next += 16 {
			w.symbol(h, sixteenZeros)
		}
		w.put(h.valueCode(k-next, value))
		next = k + 1
	}
	if w.addIdleZeros(h, next) <= w.last {
		w.extendRun(h)
	}
}

// refineBand writes one more bit of a band (G.1.2.3).
func (w *scanWriter) refineBand(b *Block, h *huffman) {
	var known, ones uint64
	for mask := b.NonZero() & w.band(); mask != 0; mask &= mask - 1 {
		c, bit := int32(b[bits.TrailingZeros64(mask)&63]), mask&-mask
		magnitude := max(c, -c) >> (w.shift & 15)
		known |= bit & uint64(int64(1-magnitude)>>63)
		ones |= bit & -uint64(magnitude&1)
	}
	ahead, fresh := w.band(), ones&^known
	if fresh != 0 {
		w.closeRun(h)
	}
	for fresh != 0 {
		passed := ahead & (fresh ^ (fresh - 1))
		if free := passed &^ known; bits.OnesCount64(free) > 16 {
			for range 15 {
				free &= free - 1
			}
			passed &= free ^ (free - 1)
			w.symbol(h, sixteenZeros)
		} else {
			w.put(h.valueCode(bits.OnesCount64(free)-1, b[bits.TrailingZeros64(fresh)&63]>>15|1))
			fresh &= fresh - 1
		}
		for mask := passed & known; mask != 0; mask &= mask - 1 {
			w.put(uint32(ones>>(bits.TrailingZeros64(mask)&63)&1), 1)
		}
		ahead &^= passed
	}
	for mask := ahead & known; mask != 0; mask &= mask - 1 {
		w.corrections = append(w.corrections, byte(ones>>(bits.TrailingZeros64(mask)&63)&1))
	}
	if ahead != 0 {
		w.extendRun(h)
	}
}

func (w *scanWriter) extendRun(h *huffman) {
	if w.emptyRun++; w.emptyRun >= w.longestRun {
		w.closeRun(h)
	}
}

func (w *scanWriter) closeRun(h *huffman) {
	if w.emptyRun > 0 {
		w.writeRun(h)
	}
}

func (w *scanWriter) writeRun(h *huffman) {
	size := uint(bits.Len(uint(w.emptyRun))) - 1
	w.symbol(h, byte(size<<4))
	w.put(uint32(w.emptyRun)&^(1<<size), size)
	for _, bit := range w.corrections {
		w.put(uint32(bit), 1)
	}
	w.emptyRun, w.corrections = 0, w.corrections[:0]
}
