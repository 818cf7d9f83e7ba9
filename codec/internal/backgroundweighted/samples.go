package backgroundweighted

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

const activities = 14

// model holds the counters of one channel.
type model struct {
	changed   [3][4]counter
	reference [references]counter
	median    [references]counter
	gains     [2][3][maxGain - minGain + 1]counter
	energy    [len(energies)][len(energies)]counter

	mask      [3][3][3][2][activities / 2]counter
	zero      [3][2][activities]counter
	sign      [3][3]counter
	magnitude [activities]magnitudeCounters
}

// halfOctaves sorts an eighth of a weighted sum of misses into an activity.
var halfOctaves = func() (table [256]uint8) {
	for i := range table {
		v := uint(i) + 2
		top := bits.Len(v) - 2
		table[i] = uint8(min(2*top+int(v>>top&1), activities-1))
	}
	return table
}()

func activityOf(sum int32) uint8 { return halfOctaves[uint8(lesser(sum>>3, 255))] }

// surroundings are the contexts of one sample.
type surroundings struct {
	activity  uint8
	leadMiss  int32 // of the colour before, in steps, at most 2
	pairStart uint8 // 1 at even coordinates, where subsampled colour takes a new value
	tendency  int32 // the sign of the misses to the west and north
}

// codeSamples codes one channel of a changed block, leaving the decoded samples in ch.now.
func (t *tileCoder) codeSamples(p *plan, ch, lead *channel) {
	base, rest, miss := &t.base, &t.rest, &ch.miss
	t.fillBase(base, p.reference, ch)
	energy, width := energies[p.energy], t.block.Dx()
	for i := range uint8(blockSide + 1) {
		left := i * windowStride
		rest[i], rest[left] = ch.now[i]-base[i], ch.now[left]-base[left]
		miss[i], miss[left], miss[left+uint8(width)+1] = int16(energy), int16(energy), int16(energy)
	}
	toEighths := 8 << 8 / ch.step
	for y := range t.block.Dy() {
		for cell, end := rowOf(y, width); cell < end; cell++ {
			if t.watcher != nil {
				t.watcher.enterCell(int(cell%windowStride)-1, y)
			}
			var filtered int32
			if w, n, c := neighbours(rest, cell); p.median {
				filtered = median(w, n, c)
			} else {
				filtered = p.linear(w, n, c)
			}
			predicted := toByte(int32(base[cell]) + filtered)
			west, north := int32(miss[cell-toWest]), int32(miss[cell-toNorth])
			diagonal := abs(int32(miss[cell-toNorthWest])) + abs(int32(miss[cell-toNorthEast]))
			s := surroundings{
				activity:  activityOf(2*(abs(west)+abs(north)) + diagonal + 4*energy),
				leadMiss:  lesser((abs(int32(lead.miss[cell]))+4)>>3, 2),
				pairStart: cell & (cell / windowStride) & 1,
				tendency:  sign(west + north),
			}
			value, wanted := int32(ch.old[cell]), int32(ch.wanted[cell])
			oldLevel, masked := int32(noOldLevel), uint32(1)
			if t.previous != nil {
				oldLevel = ch.levelOf(value - predicted)
				around := differ(ch.now[cell-toWest], ch.old[cell-toWest]) + differ(ch.now[cell-toNorth], ch.old[cell-toNorth])
				counter := &ch.model.mask[lesser(abs(oldLevel), 2)][around][s.leadMiss][s.pairStart][s.activity/2]
				masked = t.code(digitOf(abs(wanted-value) >= ch.step), counter, inspect.RoleMask)
			}
			if masked == 1 {
				level := t.codeLevel(ch.levelOf(wanted-predicted), oldLevel, &ch.model, s)
				value = toByte(predicted + level*ch.step)
				if t.watcher != nil {
					t.watcher.changeCell(value - int32(ch.old[cell]))
				}
			}
			ch.now[cell] = int16(value)
			rest[cell] = int16(value) - base[cell]
			miss[cell] = int16((value - predicted) * toEighths >> 8)
		}
	}
}

// levelOf quantises a sample's distance from its prediction.
func (ch *channel) levelOf(distance int32) int32 { return int32(ch.levels[(255+distance)&511]) }

// noOldLevel stands for the previous sample's level in a key frame. No level reaches it.
const noOldLevel = -1024

// codeLevel codes a masked sample's level. It cannot be the previous sample's, which is therefore left out.
// Levels are first turned so that the one left out is not positive.
func (d *digits) codeLevel(level, oldLevel int32, m *model, s surroundings) int32 {
	turn, leftOut := 1|-oldLevel>>31, -abs(oldLevel)
	level *= turn
	if leftOut < 0 {
		if d.code(digitOf(level != 0), &m.zero[s.leadMiss][s.pairStart][s.activity], inspect.RoleHeight) == 0 {
			return 0
		}
		level += int32(digitOf(level < leftOut))
	}
	negative := d.code(digitOf(level < 0), &m.sign[lesser(-leftOut, 2)][1+turn*s.tendency], inspect.RoleSign)
	level = int32(d.magnitude(uint32(abs(level)), &m.magnitude[s.activity])) * (1 - 2*int32(negative))
	if leftOut < 0 {
		level -= int32(digitOf(level <= leftOut))
	}
	return turn * level
}
