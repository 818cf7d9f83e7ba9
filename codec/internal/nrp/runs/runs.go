// Package runs codes a block of levels as the run lengths of its bit planes, packed into positional numbers.
package runs

import (
	"image"
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/steps"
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
	width    int
	baseBits int
	stack    *planes.Stack
	bases    []int // one for each row
	runs     []int
	log      *steps.Log // of the block that is being read
}

// NewCoder returns a coder for blocks of one size.
func NewCoder(code Code, size image.Point, wordLength int) *Coder {
	runBits := bits.Len(uint(size.X * size.Y))
	return &Coder{code: code, width: size.X, baseBits: runBits - 1, stack: planes.NewStack(size), bases: make([]int, wordLength/runBits)}
}

// Write codes a block of levels, row by row.
func (c *Coder) Write(w *bitio.Writer, levels []int16) {
	c.stack.Load(levels, c.width)
	w.Write(uint64(c.stack.Depth), DepthBits)
	if c.stack.Depth > 0 {
		c.WritePlanes(w, c.stack, c.stack.Depth-1, 0)
		c.WritePlanes(w, c.stack, planes.Signs, planes.Signs)
	}
}

// WritePlanes writes the first bit of each plane from top to bottom, and the array of their runs.
func (c *Coder) WritePlanes(w *bitio.Writer, stack *planes.Stack, top, bottom int) {
	c.runs = c.runs[:0]
	for plane := top; plane >= bottom; plane-- {
		w.Write(uint64(stack.First(plane)), 1)
		c.runs = stack.AppendRuns(c.runs, plane)
	}
	if c.code == NRP {
		c.WriteNRP(w, c.runs)
	} else {
		c.writeAOP(w)
	}
}

// Read fills levels from what Write wrote, and reports whether that was valid. A trace, if given, is told what was read.
func (c *Coder) Read(r *bitio.Reader, levels []int16, trace *Trace) bool {
	clear(levels)
	c.log = trace.begin()
	depth := int(c.log.Read(r, inspect.StepPlanes, 0, DepthBits, 0))
	trace.setDepth(depth)
	return depth == 0 || c.ReadPlanes(r, levels, depth-1, 0, trace) && c.ReadPlanes(r, levels, planes.Signs, planes.Signs, trace)
}

// ReadPlanes adds to levels what WritePlanes wrote.
func (c *Coder) ReadPlanes(r *bitio.Reader, levels []int16, top, bottom int, trace *Trace) bool {
	count := top - bottom + 1
	firsts := int(c.log.Read(r, inspect.StepFirstBits, 0, count, 0))
	c.log.Note(inspect.StepRows, len(c.bases))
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
	c.log.NextArray()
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

// Bits returns what a block would cost.
func Bits(code Code, levels []int16, size image.Point, wordLength int) int {
	w := bitio.NewWriter(nil)
	NewCoder(code, size, wordLength).Write(&w, levels)
	return int(w.Position())
}
