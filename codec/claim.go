package codec

import (
	"context"
	"errors"
	"sync/atomic"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// A header is believed as far as trustedBytes of pixels, and trustedRatio more for each byte of the file.
const (
	trustedBytes = 32 << 20
	trustedRatio = 256
)

// checkClaim stands before the allocation of a picture, whose tiles are those of the first frame.
// No ratio tells a lying header from a flat picture, so a claim beyond belief is proved by decoding, one tile
// at a time, and salvage may lose no more of it than would have been believed.
func (f *File) checkClaim(ctx context.Context, tiles []container.Extent, salvage bool) error {
	c := f.container
	pixelBytes, trusted := int64(c.Format.PixelBytes()), trustedBytes+trustedRatio*c.Size
	if int64(c.Width)*int64(c.Height)*pixelBytes <= trusted {
		return nil
	}
	var lost atomic.Int64
	scratch := make(chan *raster.Image, len(tiles))
	return eachTile(ctx, len(tiles), nil, func(i int) error {
		var tile *raster.Image
		select {
		case tile = <-scratch:
		default:
			tile = raster.New(c.TileSide, c.TileSide, c.Format)
		}
		defer func() { scratch <- tile }()
		rect := c.TileRect(i)
		err := f.decodeTile(tile.View(rect.Sub(rect.Min)), tiles, i, f.info.params(), nil)
		switch {
		case !salvage || !errors.Is(err, ErrDamaged):
			return err
		case lost.Add(int64(rect.Dx()*rect.Dy())*pixelBytes) > trusted:
			return container.Damaged("%d bytes hold too little of a picture of %d x %d to salvage", c.Size, c.Width, c.Height)
		}
		return nil
	})
}
