package weighted

import "nrp-studio/codec/internal/weighted/kernel"

// Steps are ramped between blocks of at least gentleSide whose reach is at most gentleReach.
const (
	gentleSide  = kernel.Lanes
	gentleReach = 12
)

// deblock spreads the small steps between large, smooth blocks into ramps. In a sky these steps show
// from afar, and the 8 x 8 windows of the filter only round their corners.
func (f *filter) deblock(c *canvas, p *plane, channel int) {
	for y := 0; y < c.height; y += gentleSide {
		for x := gentleSide; x < c.width; x += gentleSide {
			f.deblockEdge(c, p, node{channel, x, y, gentleSide}, c.maps[channel].at(x-1, y), 1, p.stride)
		}
	}
	for y := gentleSide; y < c.height; y += gentleSide {
		for x := 0; x < c.width; x += gentleSide {
			f.deblockEdge(c, p, node{channel, x, y, gentleSide}, c.maps[channel].at(x, y-1), p.stride, 1)
		}
	}
}

// deblockEdge works on the edge between s and the block before it. Samples lie across apart over the edge.
func (f *filter) deblockEdge(c *canvas, p *plane, s node, before *block, across, along int) {
	after := c.maps[s.channel].at(s.x, s.y)
	side := int(min(before.n, after.n))
	if before == after || side < gentleSide || max(before.reach(), after.reach()) > gentleReach {
		return
	}
	limit := int16(f.stepAt(c, s.channel, s.x, s.y) >> 8)
	kernel.Deblock(p.samples, p.index(s.x, s.y), across, along, ramps[side/superblockSide], limit)
}

// ramps reach a quarter of the way into blocks of 16 and 32.
var ramps = [2]*kernel.RampWeights{kernel.NewRampWeights(4), kernel.NewRampWeights(8)}
