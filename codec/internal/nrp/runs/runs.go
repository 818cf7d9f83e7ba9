// Package runs codes a block of levels as the run lengths of its bit planes, packed into positional numbers.
package runs

import (
	"math/bits"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/internal/planes"
)

// Code is a way to turn an array of runs into words.
type Code uint8

// The codes of the papers.
const (
	NRP Code = iota // non-equilibrium positional: a base for each row
	AOP             // adaptive one-base positional
)

// DepthBits is the size of a block's plane count, and so of an empty block.
const DepthBits = 4

// Coder holds the settings and scratch memory for blocks of one size.
type Coder struct {
	code     Code
	side     int
	baseBits int
	stack    *planes.Stack
	bases    []int // one for each row
	runs     []int
}

// NewCoder returns a coder for blocks of side n.
func NewCoder(code Code, n, wordLength int) *Coder {
	runBits := bits.Len(uint(n * n))
	return &Coder{code: code, side: n, baseBits: runBits - 1, stack: planes.NewStack(n), bases: make([]int, wordLength/runBits)}
}

// Write codes a block of levels, row by row.
func (c *Coder) Write(w *bitio.Writer, levels []int16) {
	c.stack.Load(levels, c.side)
	w.Write(uint64(c.stack.Depth), DepthBits)
	if c.stack.Depth > 0 {
		c.writePlanes(w, c.stack.Depth-1, 0)
		c.writePlanes(w, planes.Signs, planes.Signs)
	}
}

func (c *Coder) writePlanes(w *bitio.Writer, top, bottom int) {
	c.runs = c.runs[:0]
	for plane := top; plane >= bottom; plane-- {
		w.Write(uint64(c.stack.First(plane)), 1)
		c.runs = c.stack.AppendRuns(c.runs, plane)
	}
	if c.code == NRP {
		c.writeNRP(w)
	} else {
		c.writeAOP(w)
	}
}

// Read fills levels from what Write wrote, and reports whether that was valid. A trace, if given, is told what was read.
func (c *Coder) Read(r *bitio.Reader, levels []int16, trace *Trace) bool {
	clear(levels)
	depth := int(r.Read(DepthBits))
	trace.begin(depth)
	return depth == 0 || c.readPlanes(r, levels, depth-1, 0, trace) && c.readPlanes(r, levels, planes.Signs, planes.Signs, trace)
}

func (c *Coder) readPlanes(r *bitio.Reader, levels []int16, top, bottom int, trace *Trace) bool {
	count := top - bottom + 1
	firsts := int(r.Read(count))
	c.runs = c.runs[:0]
	var read layout
	var ok bool
	if c.code == NRP {
		read, ok = c.readNRP(r, count*len(levels))
	} else {
		read, ok = c.readAOP(r, count*len(levels))
	}
	if ok && trace != nil {
		trace.add(c, *r, read, top == planes.Signs)
	}
	runs := c.runs
	for plane := top; ok && plane >= bottom; plane-- {
		runs, ok = c.stack.Paint(levels, plane, firsts>>(plane-bottom)&1, runs)
	}
	return ok
}

// layout says how an array lay in the file.
type layout struct {
	bases    int // how many were stored
	wordBits int
	offset   int64 // of the first word
}

// Bits returns what a block of side n would cost.
func Bits(code Code, levels []int16, n, wordLength int) int {
	w := bitio.NewWriter(nil)
	NewCoder(code, n, wordLength).Write(&w, levels)
	return int(w.Position())
}
