package method

import (
	"image"

	"nrp-studio/codec/inspect"
)

// Move shifts what a decoder reported, by the tile's corner and by the offset of its data in bits.
func (p *Probe) Move(corner image.Point, bits int64) {
	move := func(b *inspect.Block) {
		b.Rect = b.Rect.Add(corner)
		b.Span.Offset += bits
	}
	if p.Tile != nil {
		for i := range p.Tile.Blocks {
			move(&p.Tile.Blocks[i])
		}
	}
	if p.Detail == nil {
		return
	}
	move(&p.Detail.Block)
	for i := range p.Detail.Words {
		p.Detail.Words[i].Span.Offset += bits
	}
	for i := range p.Detail.Decoding {
		p.Detail.Decoding[i].Span.Offset += bits
	}
	for i := range p.Detail.Arrays {
		array := &p.Detail.Arrays[i]
		array.Offset += bits
		for j := range array.Places {
			array.Places[j] = array.Places[j].Add(corner)
		}
	}
}
