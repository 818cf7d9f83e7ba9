package codec

import (
	"context"
	"errors"
	"sync"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// A header is believed as far as trustedBytes of pixels, and trustedRatio more for each byte of the file.
const (
	trustedBytes = 32 << 20
	trustedRatio = 256
)

func (f *File) trusted() int64 { return trustedBytes + trustedRatio*f.container.Size }

func (f *File) isBelieved() bool {
	return int64(f.info.Width)*int64(f.info.Height)*int64(f.container.Format.PixelBytes()) <= f.trusted()
}

// believedTiles returns the tiles of the first frame, once nothing speaks against decoding them.
func (f *File) believedTiles(ctx context.Context, salvage bool) ([]container.Extent, error) {
	if f.container.Flaw != nil && !salvage {
		return nil, f.container.Flaw
	}
	tiles, err := f.container.Tiles(0)
	if err != nil {
		return nil, err
	}
	return tiles, f.checkClaim(ctx, tiles, salvage)
}

// checkClaim stands before the allocation of a picture, whose tiles are those of the first frame.
// No ratio tells a lying header from a flat picture, so a claim beyond belief is proved by decoding, one tile
// at a time, and salvage may lose no more of it than would have been believed.
func (f *File) checkClaim(ctx context.Context, tiles []container.Extent, salvage bool) error {
	c := f.container
	if f.isBelieved() {
		return nil
	}
	var sound []int
	var lost int64
	for i, tile := range tiles {
		_, err := c.ReadTile(i, tile, f.tileName(0, i))
		if err == nil {
			sound = append(sound, i)
			continue
		}
		if !salvage || !errors.Is(err, ErrDamaged) {
			return err
		}
		if lost += int64(c.TileRect(i).Dx()*c.TileRect(i).Dy()) * int64(c.Format.PixelBytes()); lost > f.trusted() {
			return container.Damaged("%d bytes hold too little of a picture of %d x %d", c.Size, c.Width, c.Height)
		}
	}
	// No accident makes an invalid tile with a sound checksum, so the first one ends salvage too.
	scratch := sync.Pool{New: func() any { return raster.New(c.TileSide, c.TileSide, c.Format) }}
	return eachTile(ctx, len(sound), nil, func(i int) error {
		tile, _ := scratch.Get().(*raster.Image)
		defer scratch.Put(tile)
		rect := c.TileRect(sound[i])
		return f.decodeTile(tile.View(rect.Sub(rect.Min)), nil, 0, sound[i], tiles[sound[i]], f.params(), nil)
	})
}
