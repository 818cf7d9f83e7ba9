package jpeg

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"
)

var errCodedData = errors.New("its coded data is invalid")

// CheckClaim refuses a size that the coded data does not bear out, before memory is spent on it. No ratio tells a lying
// header from a flat picture, so a claim beyond belief is proved by reading the scans that begin each block.
func (f *File) CheckClaim(ctx context.Context) error {
	const trustedBytes, trustedRatio, blockBytes = 32 << 20, 64, 128
	var claimed int64
	scratch := make([]Plane, len(f.Components))
	for i, c := range f.Components {
		claimed, scratch[i] = claimed+blockBytes*int64(c.Across*c.Down), NewPlane(1, 1)
	}
	if claimed <= trustedBytes+trustedRatio*int64(f.Length) {
		return nil
	}
	r := scanReader{dry: true}
	for i := range f.scans {
		if r.scan = &f.scans[i]; r.first > 0 || r.refines {
			continue
		}
		if err := r.read(ctx, f, scratch); errors.Is(err, ErrCutShort) {
			return fmt.Errorf("%w, or its header is wrong: too few bytes for %dx%d pixels", err, f.Width, f.Height)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// read decodes all scans into planes. With study it notes their habits. Scans that share no coefficient run side by side.
// rowDone, which may be nil, is told how many rows of coding units a scan has finished.
func (f *File) read(ctx context.Context, planes []Plane, study bool, rowDone func(rows int)) error {
	var lanes [5][]*scan
	for i := range f.scans {
		s, lane := &f.scans[i], 0
		if s.last > 0 {
			lane = 1 + s.parts[0].component
		}
		lanes[lane] = append(lanes[lane], s)
	}
	var group sync.WaitGroup
	var faults [len(lanes)]error
	for i, lane := range lanes {
		group.Go(func() {
			r := scanReader{study: study, rowDone: rowDone}
			for _, r.scan = range lane {
				if faults[i] = r.read(ctx, f, planes); faults[i] != nil {
					break
				}
			}
		})
	}
	group.Wait()
	return cmp.Or(faults[:]...) // the same one every time
}

// scanReader decodes the Huffman codes of a scan (annexes F and G).
type scanReader struct {
	*scan
	study   bool
	dry     bool // all blocks of a component land on its first
	rowDone func(rows int)

	data    []byte // of one restart interval, without stuffing and with slack
	next    int
	bits    uint64 // the next ones, from the top
	held    uint
	invalid bool

	number   int      // of the block in the scan
	means    [4]int16 // the last DC of each part
	emptyRun int      // further blocks that an end-of-band code has covered
	lastRun  int      // the length of the run that the block before closed, or 0
	known    []uint64 // by block, the coefficients that earlier progressive scans made non-zero
}

// slack is more than one coding unit can read past the end of its data.
const slack = 64 * 64 * 4

func (r *scanReader) read(ctx context.Context, f *File, planes []Plane) error {
	w, err := f.walk(r.scan)
	if err != nil {
		return err
	}
	for i := 0; i < len(w.members) && r.dry; i++ {
		w.members[i].offset, w.members[i].right, w.members[i].down = 0, 0, 0
	}
	if r.first > 0 && r.known == nil {
		r.known = make([]uint64, len(planes[w.members[0].component].Blocks))
	}
	r.number = 0
	rest := f.data[r.from:r.to]
	for unit, x, y := 0, 0, 0; unit < w.units; {
		piece, restart := cutInterval(rest)
		end := min(unit+w.interval, w.units)
		if end < w.units && restart != 0 && restart != restartMarker(unit/w.interval) {
			return errors.New("its restart markers are out of order")
		}
		rest = rest[len(piece):]
		length := r.load(piece)
		for ; unit < end; unit++ {
			r.unit(w.members, planes, x, y)
			if r.position() > length && (r.to == len(f.data) || restart == 0) {
				return ErrCutShort
			} else if r.position() > length || r.invalid {
				return errCodedData
			}
			if x++; x < w.across {
				continue
			}
			if x, y = 0, y+1; r.rowDone != nil {
				r.rowDone(y)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if spare := uint(-r.position() & 7); r.study && spare > 0 {
			r.notePadding(r.take(spare) == 0)
		}
	}
	return nil
}

func restartMarker(interval int) byte { return markerRestart + byte(interval&7) }

// cutInterval returns data up to and with its first restart marker, and that marker; or else all of it, and 0.
func cutInterval(data []byte) (piece []byte, marker byte) {
	for at := 0; ; {
		skipped := bytes.IndexByte(data[at:], 0xff)
		if at += skipped + 1; skipped < 0 || at == len(data) {
			return data, 0
		}
		if data[at]&^7 == markerRestart {
			return data[:at+1], data[at]
		}
	}
}

// load starts a restart interval and returns its length in bits.
func (r *scanReader) load(piece []byte) int {
	data := slices.Grow(r.data[:0], len(piece)+slack)
	for {
		plain, after, _ := bytes.Cut(piece, []byte{0xff})
		data = append(data, plain...)
		for len(after) > 0 && after[0] == 0xff {
			after = after[1:]
		}
		if len(after) == 0 || after[0] != 0 {
			break
		}
		data, piece = append(data, 0xff), after[1:]
	}
	r.data, r.next, r.bits, r.held = data[:len(data)+slack], 0, 0, 0
	r.means, r.emptyRun, r.lastRun = [4]int16{}, 0, 0
	return 8 * len(data)
}

func (r *scanReader) position() int { return 8*r.next - int(r.held) }

// fill leaves at least 32 bits held: enough for a code and its value.
func (r *scanReader) fill() {
	if r.held < 32 {
		r.bits |= uint64(binary.BigEndian.Uint32(r.data[r.next:])) << ((32 - r.held) & 63)
		r.next, r.held = r.next+4, r.held+32
	}
}

// take reads up to 32 bits.
func (r *scanReader) take(count uint) uint32 {
	r.fill()
	value := uint32(r.bits >> 1 >> (^count & 63))
	r.bits, r.held = r.bits<<(count&63), r.held-count
	return value
}

func (r *scanReader) symbol(h *huffman) (zeros int, size uint) {
	r.fill()
	entry := h.quick[r.bits>>(64-quickBits)]
	if entry == 0 {
		entry = h.slow(r.bits)
		r.invalid = r.invalid || entry == 0
	}
	r.bits, r.held = r.bits<<(entry&63), r.held-uint(entry&63)
	return int(entry >> 12), uint(entry >> 8 & 15)
}

// extend gives the value of the size bits at the top of bits (figure F.12). size is not 0.
func extend(bits uint64, size uint) int16 {
	negative := uint64(int64(^bits) >> 63)
	return int16((bits^negative)>>(-size&63) ^ negative - negative)
}

func (r *scanReader) value(size uint) int16 {
	r.fill()
	value := extend(r.bits, size)
	r.bits, r.held = r.bits<<(size&63), r.held-size
	return value
}

func (r *scanReader) unit(members []member, planes []Plane, x, y int) {
	for i := range members {
		m := &members[i]
		index := m.index(x, y)
		b := &planes[m.component].Blocks[index]
		switch {
		case r.first > 0 && r.refines:
			r.refineBand(b, &r.known[index], m.ac)
		case r.first > 0:
			r.beginBand(b, &r.known[index], m.ac)
		case r.refines:
			b[0] |= int16(r.take(1) << r.shift)
		default:
			if zeros, size := r.symbol(m.dc); zeros > 0 {
				r.invalid = true
			} else if size > 0 {
				r.means[m.part] += r.value(size)
			}
			if b[0] = r.means[m.part] << r.shift; r.last > 0 {
				r.sequential(b, m.ac)
			}
		}
		r.number++
	}
}

// sequential reads all AC coefficients (F.2.2.2). Most of the time goes here, so the bits stay in registers.
func (r *scanReader) sequential(b *Block, h *huffman) {
	bits, held, k, coded := r.bits, r.held, 1, 1
	for k < 64 {
		if held < 32 {
			bits |= uint64(binary.BigEndian.Uint32(r.data[r.next:])) << ((32 - held) & 63)
			r.next, held = r.next+4, held+32
		}
		entry := uint(h.quick[bits>>(64-quickBits)])
		if entry == 0 {
			if entry = uint(h.slow(bits)); entry == 0 {
				r.invalid = true
			}
		}
		size := entry >> 8 & 15
		bits, held = bits<<(entry&63), held-entry&63-size
		if size != 0 {
			k += int(entry>>12) + 1
			b[(k-1)&63], bits, coded = extend(bits, size), bits<<size, k
			continue
		}
		if entry>>8 != sixteenZeros {
			break
		}
		k += 16
	}
	r.bits, r.held, r.invalid = bits, held, r.invalid || coded > 64
	if k > coded && r.study {
		r.noteIdleZeros(r.number, (k-coded)/16)
	}
}

// beginBand reads the upper bits of a band (G.1.2.2).
func (r *scanReader) beginBand(b *Block, known *uint64, h *huffman) {
	if r.emptyRun > 0 {
		r.emptyRun--
		return
	}
	k, coded, before := r.first, r.first, r.lastRun
	for r.lastRun = 0; k <= r.last; {
		zeros, size := r.symbol(h)
		if size == 0 && zeros < 15 {
			r.startRun(zeros, k == r.first, before)
			r.emptyRun--
			break
		}
		if k += zeros + 1; size == 0 {
			continue
		}
		if k > r.last+1 {
			r.invalid = true
			return
		}
		b[k-1], coded = r.value(size)<<r.shift, k
		*known |= 1 << (k - 1)
	}
	if k > coded && r.study {
		r.noteIdleZeros(r.number, (k-coded)/16)
	}
}

// startRun reads how many blocks, this one first, have nothing more in the band. If this one had nothing at all,
// the run before it could have gone on.
func (r *scanReader) startRun(size int, empty bool, before int) {
	r.emptyRun = 1<<size + int(r.take(uint(size)))
	r.lastRun = r.emptyRun
	if !r.study {
		return
	}
	if r.longestRun = max(r.longestRun, r.emptyRun); empty && before > 0 {
		r.noteBreak(r.number, before)
	}
}

// refineBand reads one more bit of a band (G.1.2.3).
func (r *scanReader) refineBand(b *Block, known *uint64, h *huffman) {
	ahead := r.band()
	if r.emptyRun == 0 {
		before := r.lastRun
		for r.lastRun = 0; ahead != 0; {
			zeros, size := r.symbol(h)
			if size == 0 && zeros < 15 {
				r.startRun(zeros, ahead == r.band(), before)
				break
			}
			value := int16(r.take(size))<<1 - 1
			free := ahead &^ *known
			for range zeros {
				free &= free - 1
			}
			passed := ahead & (free ^ (free - 1))
			r.correct(b, passed&*known)
			if ahead &^= passed; size == 0 {
				continue
			}
			if size > 1 || free == 0 {
				r.invalid = true
				return
			}
			b[bits.TrailingZeros64(free)&63] = value << r.shift
			*known |= free & -free
		}
	}
	if r.emptyRun > 0 {
		r.correct(b, ahead&*known)
		r.emptyRun--
	}
}

// correct reads a bit for the magnitude of each coefficient in mask.
func (r *scanReader) correct(b *Block, mask uint64) {
	for ; mask != 0; mask &= mask - 1 {
		r.fill()
		c := &b[bits.TrailingZeros64(mask)&63]
		*c += (*c>>15 | 1) << (r.shift & 15) & int16(int64(r.bits)>>63)
		r.bits, r.held = r.bits<<1, r.held-1
	}
}
