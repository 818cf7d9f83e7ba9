package lossless

import (
	"sync"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/words"
)

// hash sums up a context. Its high bits are the well-mixed ones.
type hash uint64

const hashFactor = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio

func (h hash) with(c colour) hash { return (h ^ h>>32 + hash(c) + 1) * hashFactor }

// of starts the hash of context number id from small numbers.
func of(id, a, b, c int32) hash {
	return hash(id).with(colour(uint32(a)) + colour(uint32(b))<<20 + colour(uint32(c))<<40)
}

// maxOdds bounds log odds, which are in 128ths of a bit.
const maxOdds = 2047

// logistic converts between probabilities and log odds.
type logistic struct {
	squash  [2*maxOdds + 1]uint16
	stretch [1 << 12]int16
}

var sharedLogistic = sync.OnceValue(func() *logistic {
	const decay = 4271771996 // 2^(-1/128) in units of 2^-32
	l := new(logistic)
	against := uint64(1 << 32)
	for odds := range maxOdds + 1 {
		p := min(1<<48/(1<<32+against), 65535)
		l.squash[maxOdds+odds], l.squash[maxOdds-odds] = uint16(p), uint16(65536-p)
		against = against * decay >> 32
	}
	odds := 0
	for i := range l.stretch {
		for int(l.squash[odds]) < 16*i+8 {
			odds++
		}
		l.stretch[i] = int16(odds - maxOdds)
	}
	return l
})

const (
	mixedContexts = 10
	maxSeen       = 255
	trustLevels   = 4
	startTrust    = 3 << 12 // is added to each of the mixerWeights, so that their zero value works
)

// cell is a counter in a hash table. From the top: 16 bits of the probability of a 0, 8 of the digits seen, 8 of a check.
type cell uint32

const checkMask = 0xff

func (c cell) seen() uint8 { return uint8(c >> 8) }

// mixerWeights holds how far each context is believed, by how often its cell was seen, in units of 2^-16.
type mixerWeights [mixedContexts][trustLevels]int32

// mixer codes a digit with a weighted sum of the log odds that several contexts give it.
type mixer struct {
	*logistic
	contexts [mixedContexts]hash
	cells    []cell
	shift    int
	rates    [maxSeen + 1]int32
	trust    [maxSeen + 1]uint8
}

func (m *mixer) init(tableBits int) {
	m.logistic, m.cells, m.shift = sharedLogistic(), make([]cell, 1<<tableBits), 64-tableBits
	for seen := range m.rates {
		m.rates[seen] = 1 << 16 / int32(2*seen+3)
		m.trust[seen] = uint8(digitOf(seen > 1) + digitOf(seen > 3) + digitOf(seen > 15))
	}
}

// mixed codes the digit that answers question in the mixer's contexts.
func (s *stream) mixed(digit uint32, m *mixer, question int, b *mixerWeights, role inspect.Role) uint32 {
	var (
		cells   [mixedContexts]*cell
		states  [mixedContexts]cell
		weights [mixedContexts]*int32
		odds    [mixedContexts]int32
		sum     int64
	)
	for i, context := range &m.contexts {
		// The questions of one context lie side by side, and so share cache lines.
		cells[i] = &m.cells[(int(context>>(m.shift&63))+question)&(len(m.cells)-1)]
		c := *cells[i]
		if fresh := cell(context>>36|1)&checkMask | 1<<31; (c^fresh)&checkMask != 0 {
			c = fresh
		}
		states[i], weights[i], odds[i] = c, &b[i][m.trust[c.seen()]&3], int32(m.stretch[c>>20])
		sum += int64(*weights[i]+startTrust) * int64(odds[i])
	}
	zero := m.squash[min(max(sum>>16, -maxOdds), maxOdds)+maxOdds]
	digit = s.digit(digit, words.Weight(zero), role)
	target := int32(digit-1) & 65535
	miss := target - int32(zero)
	for i, c := range &states {
		*weights[i] += (miss*odds[i] + 1<<14) >> 15
		move := (target - int32(c>>16)) * m.rates[c.seen()] >> 15
		*cells[i] = c + cell(move<<16) + cell(digitOf(c.seen() < maxSeen)<<8)
	}
	return digit
}
