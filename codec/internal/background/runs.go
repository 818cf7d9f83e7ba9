package background

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/steps"
)

// runs holds a string of bits as the lengths of its runs of zeros and of ones in turn, zeros first.
// The first is one more than its length, since it may be empty.
type runs []int

func newRuns() runs { return runs{1} }

func (r runs) add(one bool) runs {
	if one == (len(r)%2 == 1) {
		return append(r, 1)
	}
	r[len(r)-1]++
	return r
}

// ones calls visit with the position of each 1.
func (r runs) ones(visit func(position int)) {
	position := -1
	for i, length := range r {
		for at := position; i%2 == 1 && at < position+length; at++ {
			visit(at)
		}
		position += length
	}
}

// An alphabet is the runs that share a field width: a mask has one for zeros and one for ones, and signs one for all.
const (
	maskAlphabets = 2
	signAlphabets = 1
)

func bitLength(v int) int { return bits.Len(uint(v)) }

// write stores the runs of a string of total bits.
func (r runs) write(w *bitio.Writer, total, alphabets int) {
	var longest [maskAlphabets]int
	for i, length := range r {
		longest[i%alphabets] = max(longest[i%alphabets], length)
	}
	for _, length := range longest[:alphabets] {
		w.Write(uint64(length), bitLength(total+1))
	}
	for i, length := range r {
		w.Write(uint64(length), bitLength(longest[i%alphabets]))
	}
}

func readRuns(in *bitio.Reader, total, alphabets int, log *steps.Log) (r runs, ok bool) {
	longest, run := inspect.StepMaskLongest, inspect.StepMaskRun
	if alphabets == signAlphabets {
		longest, run = inspect.StepSignLongest, inspect.StepSignRun
	}
	var widths [maskAlphabets]int
	for i := range alphabets {
		widths[i] = bits.Len64(log.Read(in, longest, i, bitLength(total+1), 0))
	}
	left := total + 1
	for left > 0 {
		length := int(log.Read(in, run, len(r), widths[len(r)%alphabets], 0))
		if length == 0 {
			return nil, false
		}
		r, left = append(r, length), left-length
	}
	return r, left == 0
}
