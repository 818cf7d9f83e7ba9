package words

import (
	"math"

	"nrp-studio/codec/inspect"
)

// Position is how many bits of the data the digits so far have used up. Differences of it are exact costs.
func (d *Decoder) Position() float64 {
	return float64(8*d.next) - math.Log2(float64(d.Size)+1)
}

// Mark is the offset in bits of the word that will hold the next digit.
func (d *Decoder) Mark() int64 {
	if d.Size == 0 {
		return int64(8 * d.next)
	}
	return int64(8*d.next - 64 + int(d.spare))
}

// SpanSince returns the words that were read from since Mark returned mark.
func (d *Decoder) SpanSince(mark int64) inspect.Span {
	return inspect.Span{Offset: mark, Length: int64(8*d.next) - mark}
}

// Tracer reads digits from a Decoder and keeps the words that hold a digit of the inspected block.
type Tracer struct {
	Own   bool          // set while the inspected block is read
	Topic inspect.Topic // of the digits of inspect.RoleSetting that follow
	words []inspect.WeightedWord
	keep  bool // the open word holds a digit of the block
}

// Get reads one digit from d, as d.Get does, and records it. Every digit of d must pass through it.
func (t *Tracer) Get(d *Decoder, w Weight, role inspect.Role, cell int) uint32 {
	if d.Size == 0 {
		d.Open()
		var digits []inspect.Digit
		if last := len(t.words) - 1; last >= 0 && !t.keep {
			digits, t.words = t.words[last].Digits[:0], t.words[:last]
		}
		t.words = append(t.words, inspect.WeightedWord{Value: d.Rest, Span: d.SpanSince(d.Mark()), Digits: digits})
		t.keep = false
	}
	before := float64(d.Size) + 1
	digit := d.Get(w)
	if !t.Own {
		cell = -1
	}
	t.keep = t.keep || t.Own
	word := &t.words[len(t.words)-1]
	word.Digits = append(word.Digits, inspect.Digit{
		Role: role, Own: t.Own, Cell: cell, One: digit == 1, ZeroShare: float64(w) / (1 << 16),
		Low: word.Value - d.Rest, Size: d.Size, Bits: math.Log2(before / (float64(d.Size) + 1)),
	})
	if role == inspect.RoleSetting {
		word.Digits[len(word.Digits)-1].Topic = t.Topic
	}
	return digit
}

// Words returns the words that hold a digit of the inspected block.
func (t *Tracer) Words() []inspect.WeightedWord {
	if len(t.words) > 0 && !t.keep {
		return t.words[:len(t.words)-1]
	}
	return t.words
}
