package reference

// docs/format/jpeg.md: Habits, and The JPEG's bytes. Bits are kept as text.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

type jpegScan struct {
	components       []*jpegComponent
	dc, ac           []map[int]string
	first, last, low int
	refines          bool
	interval, at     int
}

func binaryText(v, size int) string { return fmt.Sprintf("%b", 1<<size+mod(v, 1<<size))[1:] }

func readCodes(in *stream) map[int]string {
	codes, code := map[int]string{}, 0
	for i, count := range in.take(16) {
		for _, symbol := range in.take(int(count)) {
			if codes[int(symbol)] == "" {
				codes[int(symbol)] = binaryText(code, i+1)
			}
			code++
		}
		code *= 2
	}
	return codes
}

func (o *outline) readScan(in stream, end int) jpegScan {
	s := jpegScan{last: 63, interval: o.interval, at: end}
	for range in.byte() {
		number, tables := in.byte(), in.byte()
		i := slices.IndexFunc(o.components, func(c *jpegComponent) bool { return c.number == number && !slices.Contains(s.components, c) })
		must(i >= 0, "the frame has the component")
		s.components, s.dc, s.ac = append(s.components, o.components[i]), append(s.dc, o.codes[tables/16]), append(s.ac, o.codes[16+tables%16])
	}
	if o.progressive {
		s.first, s.last, s.refines, s.low = int(in[0]), int(in[1]), in[2] >= 16, int(in[2]%16)
	}
	for _, c := range s.components {
		if c.steps == nil {
			c.steps = o.steps[c.table]
		}
		for k := s.first; k <= s.last && s.low == 0; k++ {
			c.finished[k] = true
		}
	}
	return s
}

type habits struct {
	padding                 string
	longestRun              int
	breaks, idleZeros, drop map[int]int
	add                     map[int][]byte
}

func readHabits(in *stream) habits {
	h := habits{strconv.Itoa(1 - in.varint()), in.varint(), map[int]int{}, map[int]int{}, map[int]int{}, map[int][]byte{}}
	for list, count := range []int{in.varint(), in.varint(), in.varint()} {
		at := -1
		for range count {
			switch at += 1 + in.varint(); list {
			case 0:
				h.breaks[at] = 1
			case 1:
				h.idleZeros[at] = in.varint()
			default:
				h.drop[at] = in.varint()
				h.add[at] = in.take(in.varint())
			}
		}
	}
	return h
}

type scanWriter struct {
	jpegScan
	habits
	bits        []byte
	means       [4]int
	number, run int
	waiting     string // the correction bits of the run
}

// units lists the blocks of each coding unit, with their places among the scan's components.
func (o *outline) units(s jpegScan) (units [][][3]int) {
	across, down := ceilDiv(o.width, 8*o.maxH), ceilDiv(o.height, 8*o.maxV)
	if c := s.components[0]; len(s.components) == 1 {
		across, down = ceilDiv(ceilDiv(o.width*c.h, o.maxH), 8), ceilDiv(ceilDiv(o.height*c.v, o.maxV), 8)
	}
	for i := range across * down {
		var unit [][3]int
		for part, c := range s.components {
			h, v := max(c.h*is(len(s.components) > 1), 1), max(c.v*is(len(s.components) > 1), 1)
			for n := range h * v {
				unit = append(unit, [3]int{part, i%across*h + n%h, i/across*v + n/h})
			}
		}
		units = append(units, unit)
	}
	return units
}

func (o *outline) write(s jpegScan, h habits) (data []byte) {
	w, units := scanWriter{jpegScan: s, habits: h}, o.units(s)
	intervals := slices.Collect(slices.Chunk(units, s.interval+is(s.interval == 0)*len(units)))
	for i, interval := range intervals {
		for _, at := range slices.Concat(interval...) {
			w.block(at[0], s.components[at[0]].blocks.at(at[1], at[2]).coefficients)
			w.number++
		}
		w.code(strings.Repeat(h.padding, 7))
		var piece []byte
		for ; len(w.bits) >= 8; w.bits = w.bits[8:] {
			b, _ := strconv.ParseUint(string(w.bits[:8]), 2, 8)
			piece = append(piece, []byte{byte(b), 0}[:1+is(b == 0xff)]...)
		}
		if w.bits, w.means = nil, [4]int{}; i < len(intervals)-1 {
			piece = append(piece, 0xff, byte(0xd0+i%8))
		}
		must(h.drop[i] <= len(piece), "a patch drops no more than there is")
		data = slices.Concat(data, piece[:len(piece)-h.drop[i]], h.add[i])
	}
	return data
}

// code writes bits, after the run that waits.
func (w *scanWriter) code(bits string) {
	if size := bitlen(w.run) - 1; w.run > 0 {
		bits = w.ac[0][16*size] + binaryText(w.run, size) + w.waiting + bits
	}
	w.bits, w.run, w.waiting = append(w.bits, bits...), 0, ""
}

func valueCode(codes map[int]string, zeros, v int) string {
	size := bitlen(abs(v)) % 16
	return codes[16*zeros+size] + binaryText(v-is(v < 0), size)
}

func (w *scanWriter) block(part int, c [64]int) {
	if mean := c[0] >> w.low; w.first == 0 && w.refines {
		w.code(binaryText(mean, 1))
	} else if w.first == 0 {
		w.code(valueCode(w.dc[part], 0, wrap16(mean-w.means[part])))
		w.means[part] = mean
	}
	if w.last == 0 {
		return
	}
	if w.breaks[w.number] == 1 {
		w.code("")
	}
	left, corrections := w.band(w.ac[part], c)
	for range w.idleZeros[w.number] * is(!w.refines) {
		w.code(w.ac[part][0xf0])
		left -= 16
	}
	switch {
	case left <= 0:
	case w.first == 0:
		w.code(w.ac[part][0])
	default:
		if w.run, w.waiting = w.run+1, w.waiting+corrections; w.run >= w.longestRun {
			w.code("")
		}
	}
}

// band writes up to the last coefficient that needs a code, and returns how many are left, with their correction bits.
func (w *scanWriter) band(codes map[int]string, c [64]int) (left int, corrections string) {
	first, last, zeros := max(w.first, 1), 0, 0
	for k := first; k <= w.last; k++ {
		if size := abs(c[k]) >> w.low; size == 1 || size > 1 && !w.refines {
			last = k
		}
	}
	for k := first; k <= w.last; k++ {
		switch size := abs(c[k]) >> w.low; {
		case size > 1 && w.refines:
			corrections += binaryText(size, 1)
		case size > 0:
			w.code(valueCode(codes, zeros, wrap16(sign(c[k])*size)) + corrections)
			zeros, corrections = 0, ""
		case zeros == 15 && k < last:
			w.code(codes[0xf0] + corrections)
			zeros, corrections = 0, ""
		default:
			zeros++
		}
	}
	return w.last - max(last, first-1), corrections
}
