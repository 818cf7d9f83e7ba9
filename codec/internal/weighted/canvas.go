package weighted

import (
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

// canvas is the tile as far as it is coded. The encoder and the decoder keep the same one.
type canvas struct {
	stream
	header
	tools     method.Tools
	space     *colourSpace
	model     *model
	counters  counters
	fixedSide int // 0 where the quadtree is coded

	width, height, channels int
	planes                  [channels]plane
	maps                    [channels]blockMap
	curves                  [channels][sizes]curve
	stepOffset              int // of the current superblock

	scan         scan
	predictor    predictor
	coefficients kernel.Block // all zero between blocks
	residual     kernel.Block
	filled       [len(kernel.Block{})]placedValue // of the current block
}

func (c *canvas) reset(tile *raster.Image, p method.Params) {
	c.width, c.height, c.channels = tile.Width, tile.Height, tile.Channels
	c.fixedSide, c.stepOffset = p.BlockSize, 0
	c.tools, c.space, c.model = p.Tools, spaceFor(p.Tools), modelFor(p.Tools)
	c.counters = c.model.counters
	for channel := range c.channels {
		c.planes[channel].resize(c.width, c.height)
		c.maps[channel].reset(c.width, c.height)
	}
}

// holds reports whether any of s is inside the tile. Other nodes are not coded.
func (c *canvas) holds(s node) bool { return s.x < c.width && s.y < c.height }

func (c *canvas) neighbours(s node) neighbours {
	m := &c.maps[s.channel]
	none := &m.blocks[0]
	nb := neighbours{left: m.at(s.x-1, s.y), above: m.at(s.x, s.y-1), luma: none, chroma: none}
	if s.channel > 0 {
		x, y := min(s.x+s.n/2, c.width-1), min(s.y+s.n/2, c.height-1)
		nb.luma = c.maps[0].at(x, y)
		if s.channel > 1 {
			nb.chroma = c.maps[1].at(x, y)
		}
	}
	return nb
}

// reconstruct adds a block's values, in scan order, to its prediction, and records the block.
func (c *canvas) reconstruct(s node, b *block, values []int16, prediction *kernel.Block) {
	c.paint(&c.planes[s.channel], s, b, c.list(s, b, values), prediction)
	c.maps[s.channel].put(s, b)
}

var noResidual kernel.Block

// paint writes a block's samples to p and sets its spectrum.
func (c *canvas) paint(p *plane, s node, b *block, values []placedValue, prediction *kernel.Block) {
	b.spectrum = kernel.Spectrum{}
	if b.extent == 0 {
		kernel.Store(p.from(s.x, s.y), p.stride, prediction, &noResidual, s.n)
		return
	}
	c.dequantise(s, values, &b.spectrum)
	used := min(roundUp(int(b.extent), 4), s.n)
	b.basis.inverse(&c.residual, &c.coefficients, s, used)
	clear(c.coefficients[:used*kernel.Side])
	kernel.Store(p.from(s.x, s.y), p.stride, prediction, &c.residual, s.n)
}
