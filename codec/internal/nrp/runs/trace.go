package runs

import (
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/steps"
)

// Trace is what Read saw of the last block.
type Trace struct {
	Depth int
	Cost  inspect.Cost

	// Arrays and Log are filled only when KeepArrays is set.
	KeepArrays bool
	Arrays     []inspect.Array
	Log        steps.Log
}

// begin returns the log for the next block, if that is wanted.
func (t *Trace) begin() *steps.Log {
	if t == nil || !t.KeepArrays {
		return nil
	}
	t.Log = steps.Log{}
	return &t.Log
}

func (t *Trace) setDepth(depth int) {
	if t != nil {
		t.Depth, t.Arrays, t.Cost = depth, nil, inspect.Cost{inspect.Side: float64(DepthBits + depth)}
	}
}

// add books the array that r has just passed.
func (t *Trace) add(c *Coder, r bitio.Reader, read layout, signs bool) {
	content, wordsBits := inspect.PlaneRuns, float64(r.Position()-read.offset)
	t.Cost[inspect.Bases] += float64(read.bases * c.baseBits)
	if signs {
		content = inspect.SignRuns
		t.Cost[inspect.Signs] = 1 + wordsBits
	} else {
		t.Cost[inspect.Magnitudes] = wordsBits
	}
	if !t.KeepArrays {
		return
	}
	array := inspect.Array{
		Content: content, Rows: len(c.bases), Values: slices.Clone(c.runs),
		Bases: slices.Clone(c.bases[:read.bases]), WordBits: read.wordBits, Offset: read.offset,
	}
	if c.code == NRP {
		array.Rows, array.Bias = read.bases, 1
	}
	r.Rewind(read.offset)
	for range slices.Chunk(c.runs, array.Rows) {
		array.Words = append(array.Words, r.Read(read.wordBits))
	}
	t.Arrays = append(t.Arrays, array)
}
