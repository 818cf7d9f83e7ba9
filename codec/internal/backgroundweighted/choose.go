package backgroundweighted

import (
	"bytes"
	"math"
)

// sameAsPrevious is the quick test that most blocks of a still scene pass.
func (t *tileCoder) sameAsPrevious() bool {
	from, to := t.block.Min.X*t.source.Channels, t.block.Max.X*t.source.Channels
	for y := t.block.Min.Y; y < t.block.Max.Y; y++ {
		if !bytes.Equal(t.source.Row(y)[from:to], t.previous.Row(y)[from:to]) {
			return false
		}
	}
	return true
}

const maxFineThreshold = 7

// wantsFineColour reports whether red and blue are cheaper exact, relative to green, than coarse. They are where
// the threshold is small and the colour is smooth, as in a video that was stored with less colour than detail.
func (t *tileCoder) wantsFineColour() bool {
	if threshold := t.channels[0].threshold; threshold == 0 || threshold > maxFineThreshold || t.source.Colours() == 1 {
		return false
	}
	same, all, step := 0, 0, t.source.Channels
	for y := 0; y < t.source.Height; y += blockSide {
		row := t.source.Row(y)
		for at := step; at < len(row); at += step {
			same += int(digitOf(row[at]-row[at+1] == row[at-step]-row[at-step+1]))
			all++
		}
	}
	return 2*same > all
}

// exceedsThreshold loads one channel of the block and reports whether any sample of it must be coded.
func (t *tileCoder) exceedsThreshold(ch *channel) bool {
	ch.wanted.loadInside(t.source, t.block, ch.index)
	if t.previous == nil {
		return true
	}
	ch.old.loadInside(t.previous, t.block, ch.index)
	for y := range t.block.Dy() {
		for cell, end := rowOf(y, t.block.Dx()); cell < end; cell++ {
			if abs(int32(ch.wanted[cell]-ch.old[cell])) > ch.threshold {
				return true
			}
		}
	}
	return false
}

// findMask lists the cells of the block that will be coded.
func (t *tileCoder) findMask(ch *channel) {
	green, isFine, isKey := &t.channels[0], ch.step <= ch.threshold, t.previous == nil
	var count uint8
	for y := range t.block.Dy() {
		for cell, end := rowOf(y, t.block.Dx()); cell < end; cell++ {
			if isFine { // take on green's error, which keeps the difference from green exact
				ch.wanted[cell] = min(max(ch.wanted[cell]+green.now[cell]-green.wanted[cell], 0), 255)
			}
			t.maskedCells[count] = cell
			count += uint8(digitOf(isKey || abs(int32(ch.wanted[cell]-ch.old[cell])) >= ch.step))
			ch.now[cell] = ch.wanted[cell] // a forecast for choosePlan
		}
	}
	t.masked = t.maskedCells[:count]
}

// choosePlan returns the plan whose predictions come nearest to the source.
func (t *tileCoder) choosePlan(ch *channel) plan {
	t.findMask(ch)
	best, bestMiss := plan{}, int32(math.MaxInt32)
	for _, ref := range ch.references {
		t.fillBase(&t.base, ref, ch)
		for row := 0; row < windowCells; row += windowStride {
			for cell := uint8(row); cell <= uint8(row+blockSide); cell++ {
				t.rest[cell] = ch.now[cell] - t.base[cell]
			}
		}
		candidate, miss := t.fitFilter(ch.step)
		if miss < bestMiss {
			best, bestMiss = candidate, miss
			best.reference = ref
		}
		if miss == 0 {
			break
		}
	}
	mean := 8 * bestMiss / (ch.step * int32(t.block.Dx()*t.block.Dy()))
	for best.energy+1 < len(energies) && 2*mean >= energies[best.energy]+energies[best.energy+1] {
		best.energy++
	}
	return best
}

// fitFilter returns the best filter for the masked cells of t.rest, and the sum of its misses.
func (t *tileCoder) fitFilter(step int32) (plan, int32) {
	rest := &t.rest
	var plainMiss, medianMiss, power, withWest, withNorth int32
	for _, cell := range t.masked {
		v, west, north := int32(rest[cell]), int32(rest[cell-toWest]), int32(rest[cell-toNorth])
		plainMiss += abs(v)
		medianMiss += abs(v - median(west, north, int32(rest[cell-toNorthWest])))
		power += 2*v*v + west*west + north*north
		withWest += v * west
		withNorth += v * north
	}
	best, bestMiss := plan{}, plainMiss
	if medianMiss < bestMiss {
		best, bestMiss = plan{median: true}, medianMiss
	}
	gainsCost := 4 * step // about what stating two gains costs
	if bestMiss <= gainsCost {
		return best, bestMiss
	}
	fitted := plan{west: gain(withWest, power), north: gain(withNorth, power)}
	linearMiss := int32(0)
	for _, cell := range t.masked {
		linearMiss += abs(int32(rest[cell]) - fitted.linear(neighbours(rest, cell)))
	}
	if linearMiss+gainsCost < bestMiss {
		return fitted, linearMiss
	}
	return best, bestMiss
}

// gain rounds a correlation to quarters; power is four times the variance that it is measured against.
func gain(product, power int32) int32 {
	quarters := (32*int64(product)+9*int64(power))/(2*int64(power)) - 4
	return int32(min(max(quarters, minGain), maxGain))
}
