package weighted

import (
	"math"
	"sync"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

// pass is what a stream does with digits. Each part of the syntax is written once, for all three:
// it takes the value to write or price, and returns the value that stands in the data.
type pass uint8

const (
	writing pass = iota
	reading
	pricing // adds up what writing would cost, and changes nothing
)

// observer follows a decoder, which then takes its plain path.
type observer interface {
	// digit reads one digit. cell is the coefficient's index in a kernel.Block, or -1.
	digit(d *words.Decoder, w *words.Weight, role inspect.Role, cell int) uint32
	// enter comes before the first digit of each node of the quadtree.
	enter(s node)
	// leaf comes after the last digit of a block.
	leaf(s node, b *block, values []int16)
	// painted comes once that block is reconstructed.
	painted(s node, b *block, values []int16, prediction *kernel.Block)
}

type stream struct {
	pass     pass
	encoder  words.Encoder
	decoder  words.Decoder
	observer observer
	price    cost
	role     inspect.Role
	topic    inspect.Topic // of a setting
	cell     int
	spare    words.Weight // stands in for a counter at even odds
	invalid  bool         // a value was read that no encoder writes
}

// ask names the setting that the next digits spell.
func (s *stream) ask(topic inspect.Topic) { s.role, s.topic, s.cell = inspect.RoleSetting, topic, -1 }

// adaptShift sets how fast a counter follows its digits. It also keeps weights away from 0 and 1.
const adaptShift = 7

func afterZero(w words.Weight) words.Weight { return w + ^w>>adaptShift }
func afterOne(w words.Weight) words.Weight  { return w - w>>adaptShift }

// adapted picks between the two without a branch.
func adapted(w words.Weight, digit uint32) words.Weight {
	one := -words.Weight(digit)
	flipped := w ^ one
	return afterZero(flipped) ^ one
}

// digit codes one digit with a counter.
func (s *stream) digit(w *words.Weight, digit uint32) uint32 {
	switch {
	case s.pass == pricing:
		s.price += digitCost(*w, digit)
		return digit
	case s.pass == writing:
		s.encoder.Put(digit, *w)
	case s.observer != nil:
		digit = s.observer.digit(&s.decoder, w, s.role, s.cell)
	default:
		digit = s.decoder.Get(*w)
	}
	*w = adapted(*w, digit)
	return digit
}

func (s *stream) flag(w *words.Weight, set bool) bool { return s.digit(w, digitOf(set)) == 1 }

func digitOf(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

// bypass codes the low count bits of v at even odds, the highest first.
func (s *stream) bypass(count int, v uint32) uint32 {
	var out uint32
	for i := count - 1; i >= 0; i-- {
		s.spare = words.Even
		out = out<<1 | s.digit(&s.spare, v>>i&1)
	}
	return out
}

// tree codes the low count bits of v, each with a counter chosen by those before it.
func (s *stream) tree(counters []words.Weight, count int, v uint32) uint32 {
	node := uint32(1)
	for i := count - 1; i >= 0; i-- {
		node = node<<1 | s.digit(&counters[node], v>>i&1)
	}
	return node - 1<<count
}

// cost is a number of bits in 256ths, or a distortion that is worth as many.
type cost = int32

const bit cost = 256

func costOf(bits float32) cost { return cost(bits * float32(bit)) }

var zeroCosts [1024]uint16

var fillZeroCosts = sync.OnceFunc(func() {
	for i := range zeroCosts {
		zeroCosts[i] = uint16(math.Round(-float64(bit) * math.Log2((float64(i)+0.5)/float64(len(zeroCosts)))))
	}
})

func digitCost(w words.Weight, digit uint32) cost {
	return cost(zeroCosts[(w^-words.Weight(digit))>>6])
}
