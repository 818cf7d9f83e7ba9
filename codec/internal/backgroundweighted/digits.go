package backgroundweighted

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/words"
)

// counter learns the weight of one kind of digit: quickly at first, then more steadily.
// Its zero value is an even weight.
type counter struct {
	lean int16 // the weight less words.Even
	seen uint8
}

const (
	steadyAfter = 127
	maxLean     = 32704 // keeps a surprise under 10 bits
)

// learningRates[n] is the part of the way, in 32768ths, that a counter moves after n digits.
var learningRates = func() (rates [steadyAfter + 1]int32) {
	for seen := range rates {
		rates[seen] = 32768 / int32(seen+2)
	}
	return rates
}()

func (c *counter) weight() words.Weight { return words.Weight(c.lean) + words.Even }

func (c *counter) learn(digit uint32) {
	target := maxLean - int32(digit)*2*maxLean
	c.lean += int16(((target-int32(c.lean))*learningRates[c.seen&steadyAfter] + 16384) >> 15)
	c.seen = min(c.seen+1, steadyAfter)
}

// digits writes or reads, so that encoder and decoder share one model. Its methods take the value to write,
// which a decoder ignores, and return the value that the file holds.
type digits struct {
	writing bool
	encoder words.Encoder
	decoder words.Decoder
	watcher *watcher // nil unless the decoder is probed
}

func (d *digits) code(digit uint32, c *counter, role inspect.Role) uint32 {
	// The common cases of Put and Get are spelled out, which saves a call for each digit.
	switch e, r := &d.encoder, &d.decoder; {
	case d.writing:
		split, one := c.weight().Split(e.Size), -uint64(digit)
		e.Low += (split + 1) & one
		if e.Size = split + (e.Size-2*split-1)&one; e.Size == 0 {
			e.Close()
		}
	case d.watcher != nil:
		digit = d.watcher.get(r, c.weight(), role)
	case r.Size == 0:
		digit = r.Get(c.weight())
	default:
		split := c.weight().Split(r.Size)
		_, one := bits.Sub64(split, r.Rest, 0)
		r.Rest -= (split + 1) & -one
		r.Size, digit = split+(r.Size-2*split-1)&-one, uint32(one)
	}
	c.learn(digit)
	return digit
}

// ask names the setting that the next digits spell.
func (d *digits) ask(topic inspect.Topic) {
	if d.watcher != nil {
		d.watcher.tracer.Topic = topic
	}
}

// field codes a number from its top bit down, through a tree of counters whose length is a power of two.
func (d *digits) field(value int, tree []counter) int {
	node := 1
	for bit := len(tree) / 2; bit > 0; bit /= 2 {
		node = 2*node + int(d.code(digitOf(value&bit != 0), &tree[node], inspect.RoleSetting))
	}
	return node - len(tree)
}

const maxHeight = 7 // the top plane of 255

type magnitudeCounters struct {
	higher [maxHeight]counter
	second [maxHeight + 1]counter
}

// magnitude codes a number from 1 to 255: the height of its top plane in unary, then the planes under it.
func (d *digits) magnitude(value uint32, counters *magnitudeCounters) uint32 {
	top, height := bits.Len32(value)-1, 0
	for height < maxHeight && d.code(digitOf(height < top), &counters.higher[height], inspect.RoleHeight) == 1 {
		height++
	}
	if height == 0 {
		return 1
	}
	coded := 2 + d.code(value>>(height-1)&1, &counters.second[height], inspect.RolePlane)
	for plane := height - 2; plane >= 0; plane-- {
		var even counter
		coded = 2*coded + d.code(value>>plane&1, &even, inspect.RolePlane)
	}
	return coded
}

func digitOf(yes bool) uint32 {
	if yes {
		return 1
	}
	return 0
}
