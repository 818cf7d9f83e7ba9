package jpeg

import (
	"bytes"
	"slices"
)

// habits are the choices that T.81 leaves to an encoder. With the coefficients they settle the bytes of a scan.
type habits struct {
	zeroPadding int     // above 0 if bytes are filled up with zeros more often than not
	longestRun  int     // of blocks under one end-of-band code
	breaks      []mark  // blocks before which a shorter run was closed; the count, its length, is not stored
	idleZeros   []mark  // blocks that end in needless codes for sixteen zeros, with their number
	patches     []patch // for whatever else is unusual
}

// mark is a count at a block of a scan.
type mark struct{ block, count int }

// patch changes the end of a restart interval, marker included: fill bytes, stray bytes, odd padding.
type patch struct {
	interval int
	drop     int // bytes
	add      []byte
}

func (h *habits) notePadding(zeros bool) {
	if h.zeroPadding--; zeros {
		h.zeroPadding += 2
	}
}

func (h *habits) noteBreak(block, run int) { h.breaks = append(h.breaks, mark{block, run}) }

func (h *habits) noteIdleZeros(block, count int) {
	h.idleZeros = append(h.idleZeros, mark{block, count})
}

// forgetFullRuns drops the breaks that longestRun explains.
func (h *habits) forgetFullRuns() {
	h.breaks = slices.DeleteFunc(h.breaks, func(m mark) bool { return m.count == h.longestRun })
}

// notePatch records how the bytes that were written for an interval differ from the real ones.
func (h *habits) notePatch(interval int, written, actual []byte) {
	if bytes.Equal(written, actual) {
		return
	}
	same := 0
	for same < min(len(written), len(actual)) && written[same] == actual[same] {
		same++
	}
	h.patches = append(h.patches, patch{interval, len(written) - same, actual[same:]})
}

// takeMark removes the first of marks and returns its count, if it is for this block.
func takeMark(marks *[]mark, block int) (count int, found bool) {
	if len(*marks) == 0 || (*marks)[0].block != block {
		return 0, false
	}
	count, *marks = (*marks)[0].count, (*marks)[1:]
	return count, true
}
