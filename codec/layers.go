package codec

import (
	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/mixed"
	"nrp-studio/internal/raster"
)

// mayHaveLayers reports whether the encoder chooses between blocks and pixels. Who sets a block size wants blocks.
func (o *Options) mayHaveLayers() bool {
	return o.Method.row().tools.Has(method.Layers) && o.BlockSize == 0
}

func hasLayers(h *container.Header) bool { return method.Tools(h.Tools).Has(method.Layers) }

// holdsBlocksAlone reports whether a tile of a transform method has no pixels, which smoothing would spoil.
func (f *File) holdsBlocksAlone(number int, tile container.Extent) bool {
	if !hasLayers(&f.container.Header) {
		return !f.container.Exact
	}
	data, _ := f.container.ReadTile(number, tile, "") // decoding has reported any fault
	return len(data) > 0 && mixed.Layout(data[0]) == mixed.TransformOnly
}

// offerLayers switches them on for a picture that may gain by them.
func (o *Options) offerLayers(h *container.Header, picture *raster.Image) {
	if o.mayHaveLayers() && mixed.Suits(picture) {
		h.Tools, h.TileSide = h.Tools|uint32(method.Layers), mixed.TileSize
	}
}

// dropNeedlessLayers switches them off again if the coded tiles are all exact, so that the file is as short as a
// lossless one, or if they are what the method would have written without.
func dropNeedlessLayers(h *container.Header, tiles [][]byte) {
	plainSide := Method(h.Method).row().tileSide
	switch {
	case !hasLayers(h):
	case mixed.DropLayout(tiles, mixed.ExactPixels):
		h.Tools, h.Exact = 0, true
	case max(h.Width, h.Height) <= plainSide && mixed.DropLayout(tiles, mixed.TransformOnly):
		h.Tools, h.TileSide = h.Tools&^uint32(method.Layers), plainSide
	}
}

// tileSideFits reports whether a header has the tile side of its method, or of layers that its options allow.
func (o *Options) tileSideFits(h *container.Header) bool {
	if h.Exact || hasLayers(h) {
		return o.mayHaveLayers() && h.TileSide == mixed.TileSize && (!h.Exact || h.Tools == 0)
	}
	return h.TileSide == o.Method.row().tileSide
}
