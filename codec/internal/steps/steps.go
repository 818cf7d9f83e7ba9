// Package steps notes what the papers' decoders do, as they do it.
package steps

import (
	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
)

// Log is the steps of one block. A nil Log notes nothing.
type Log struct {
	Steps []inspect.Step
	array int
}

// Add notes a step of the present array.
func (l *Log) Add(step inspect.Step) {
	if l != nil {
		step.Array = l.array
		l.Steps = append(l.Steps, step)
	}
}

// NextArray ends an array.
func (l *Log) NextArray() {
	if l != nil {
		l.array++
	}
}

// Note notes a number that was worked out.
func (l *Log) Note(kind inspect.StepKind, result int) {
	if l != nil {
		l.Add(inspect.Step{Kind: kind, Result: uint64(result)})
	}
}

// Read returns the next width bits of r plus bias.
func (l *Log) Read(r *bitio.Reader, kind inspect.StepKind, index, width int, bias uint64) uint64 {
	stored := r.Read(width)
	if l != nil {
		span := inspect.Span{Offset: r.Position() - int64(width), Length: int64(width)}
		l.Add(inspect.Step{Kind: kind, Index: index, Span: span, Stored: stored, Result: stored + bias})
	}
	return stored + bias
}

// Length notes that a column is tried with a digit for each of bases.
func (l *Log) Length(column int, bases []int) {
	if l != nil {
		l.Add(inspect.Step{Kind: inspect.StepLength, Index: column, Result: uint64(len(bases)), Weight: product(bases[1:])})
	}
}

// Column notes the digits of a column that starts at the value first. A digit is its value less bias.
func (l *Log) Column(first int, values, bases []int, bias int) {
	for row := 0; l != nil && row < len(values); row++ {
		l.Add(inspect.Step{Kind: inspect.StepDigit, Index: first + row, Result: uint64(values[row] - bias), Weight: product(bases[row+1:])})
	}
}

func product(bases []int) uint64 {
	weight := uint64(1)
	for _, base := range bases {
		weight *= uint64(base)
	}
	return weight
}
