package codec

import (
	"context"
	"errors"
	"image"
	"slices"

	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// DecodeOptions change how File.Decode works. Nil and the zero value give a plain, strict decode.
type DecodeOptions struct {
	// Progress is told of each finished tile. Calls come from any goroutine, one at a time.
	Progress func(done, total int)

	// Salvage decodes the sound tiles of a damaged file and hatches the rest. One with no sound tile still fails.
	Salvage bool

	// DropPlanes clears these bit planes (bit 0 is the lowest) of every coefficient of a transform method or a JPEG.
	DropPlanes uint32
}

// Damage is a fault that salvage passed over.
type Damage struct {
	Rect image.Rectangle // the pixels lost; empty for a fault outside the tiles
	Err  error
}

// Decode returns the picture with its samples as stored, and, with Salvage, what was damaged.
// The picture is of a packed private type; Standard is the quick way to its pixels.
func (f *File) Decode(ctx context.Context, o *DecodeOptions) (image.Image, []Damage, error) {
	if o == nil {
		o = new(DecodeOptions)
	}
	if f.jpeg != nil {
		return f.decodeJPEG(ctx, o)
	}
	tiles, err := f.believedTiles(ctx, o.Salvage)
	if err != nil {
		return nil, nil, err
	}
	c, params := f.container, f.params()
	params.DropPlanes = o.DropPlanes
	picture := raster.New(c.Width, c.Height, c.Format)
	faults, err := f.decodeTiles(ctx, o, func(i int) error {
		return f.decodeTile(picture.View(c.TileRect(i)), nil, 0, i, tiles[i], params, nil)
	})
	if err != nil {
		return nil, nil, err
	}
	f.smoothSeams(picture, tiles, faults, params)
	return picture, f.markDamage(picture, faults), nil
}

// decodeTiles calls decode for each tile, and returns the faults that salvage passed over.
func (f *File) decodeTiles(ctx context.Context, o *DecodeOptions, decode func(tile int) error) ([]error, error) {
	faults := make([]error, f.container.TileCount())
	err := eachTile(ctx, len(faults), o.Progress, func(i int) error {
		if faults[i] = decode(i); o.Salvage && errors.Is(faults[i], ErrDamaged) {
			return nil
		}
		return faults[i]
	})
	if err == nil && !slices.Contains(faults, nil) && !f.container.IsUnchecked() {
		err = faults[0]
	}
	return faults, err
}

// markDamage hatches the tiles that have a fault, and lists them after the file's own flaw.
func (f *File) markDamage(picture *raster.Image, faults []error) (damage []Damage) {
	c := f.container
	if c.Flaw != nil {
		damage = append(damage, Damage{Err: c.Flaw})
	}
	for i, fault := range faults {
		if fault != nil {
			damage = append(damage, Damage{c.TileRect(i), fault})
		}
		if fault != nil && !c.IsUnchecked() {
			hatch(picture.View(c.TileRect(i)))
		}
	}
	return damage
}

// smoothSeams blends the edges between sound tiles of blocks, for a method that wants it.
func (f *File) smoothSeams(picture *raster.Image, tiles []container.Extent, faults []error, p method.Params) {
	smoother, wanted := f.info.Method.row().still.(method.SeamSmoother)
	if !wanted {
		return
	}
	blends := make([]bool, len(tiles))
	for i, tile := range tiles { // unchecked, even a faulty tile holds what its decoder made of it
		blends[i] = (faults[i] == nil || f.container.IsUnchecked()) && f.holdsBlocksAlone(i, tile)
	}
	for _, back := range []image.Point{{X: 1}, {Y: 1}} {
		// Nothing here fails, and it is too short to be worth cancelling.
		_ = eachTile(context.Background(), len(faults), nil, func(i int) error {
			tile := f.container.TileRect(i)
			if before := tile.Min.Sub(back); before.In(f.bounds()) && blends[i] && blends[f.container.TileAt(before)] {
				smoother.SmoothSeam(picture, tile, back.X == 1, p)
			}
			return nil
		})
	}
}

// hatch fills a lost tile with opaque stripes that nobody takes for the picture: magenta and black, or two greys.
func hatch(tile *raster.Image) {
	const stripe = 16
	pattern := raster.New(tile.Width+2*stripe, 1, tile.Format)
	for x := range pattern.Width {
		for channel := range tile.Channels {
			v := uint16(0x2020)
			if channel == tile.Colours() {
				v = 0xffff
			} else if x/stripe%2 == 0 && channel != 1 {
				v = 0xc0c0
			}
			pattern.SetSample(x, 0, channel, v)
		}
	}
	for y := range tile.Height {
		copy(tile.Row(y), pattern.Pix[y%(2*stripe)*tile.PixelBytes():])
	}
}
