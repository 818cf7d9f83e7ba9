package kernel

import "math/bits"

// States is the number of states of the trellis.
const States = 8

// LevelRates is the cost of a level, sign included, by its class.
type LevelRates [16]int16

// classOf puts together the levels that share a height and the plane under it.
func classOf(level int32) int32 {
	if level < 4 {
		return level
	}
	rest := int32(bits.Len32(uint32(level))) - 2
	return min(2*rest+level>>rest, int32(len(LevelRates{})-1))
}

// maxScaled keeps a level within 14 bits.
const maxScaled = 512 * (1<<14 - 2)

// Trellis is the search for a block's levels.
type Trellis struct {
	Paths  [Side*Side + 1][States]int32 // twice the cost so far, plus the parity of the last level
	Levels [Side * Side][4]int16        // the best level for each quantiser and parity
	Scaled Scaled

	Weight    int32 // turns an Energy into cost, in 256ths
	Surcharge int32 // for a level that is not 0
}

// DiagonalRates holds the rates of each context, in even and odd states.
type DiagonalRates [Contexts][2]LevelRates

func advanceGo(t *Trellis, first, index int, contexts []uint16, rates *DiagonalRates) (peak, energy int32) {
	for i, context := range contexts {
		x := min(t.Scaled[index+i*(Side-1)], maxScaled)
		peak, energy = max(peak, x), energy+Energy(x)
		t.advance(first+i, x, &rates[context])
	}
	return peak, energy
}

// advance extends the best path into each state by the coefficient at scan position at, whose scaled magnitude is x.
func (t *Trellis) advance(at int, x int32, rates *[2]LevelRates) {
	var branch [4]int32
	levels := &t.Levels[at]
	zero := Energy(x) * t.Weight >> 8
	for odd := range int32(2) {
		below := (x + odd<<8) >> 9
		for level := below; level <= below+1; level++ {
			price := zero
			if level > 0 {
				miss := x - (2*level-odd)<<8
				price = (miss*miss>>6)*t.Weight>>8 + t.Surcharge
			}
			price += int32(rates[odd][classOf(level)&15])
			slot := (2*odd + level&1) & 3
			branch[slot], levels[slot] = price<<1|level&1, int16(level)
		}
		if price := (zero + int32(rates[odd][0])) << 1; below == 1 && price < branch[2*odd] {
			branch[2*odd], levels[2*odd] = price, 0
		}
	}
	from, to := &t.Paths[at], &t.Paths[at+1]
	a, b := from[0]&^1, from[4]&^1
	to[0], to[2] = min(a+branch[0], b+branch[1]), min(a+branch[1], b+branch[0])
	a, b = from[2]&^1, from[6]&^1
	to[1], to[3] = min(a+branch[0], b+branch[1]), min(a+branch[1], b+branch[0])
	a, b = from[1]&^1, from[5]&^1
	to[5], to[7] = min(a+branch[2], b+branch[3]), min(a+branch[3], b+branch[2])
	a, b = from[3]&^1, from[7]&^1
	to[4], to[6] = min(a+branch[2], b+branch[3]), min(a+branch[3], b+branch[2])
}
