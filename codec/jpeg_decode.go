package codec

import (
	"context"
	"fmt"
	"image"

	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/repack"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// coefficients decodes all tiles of a repacked JPEG, into planes if those are given.
func (f *File) coefficients(ctx context.Context, planes []jpeg.Plane, o *DecodeOptions) (_ []jpeg.Plane, faults []error, err error) {
	c := f.container
	tiles, err := f.believedTiles(ctx, o.Salvage)
	if err != nil {
		return nil, nil, err
	}
	if planes == nil {
		planes = f.jpeg.frame.NewPlanes()
	}
	faults, err = f.decodeTiles(ctx, o, func(i int) error {
		tile := repack.TileOf(f.jpeg.frame, planes, c.StoredRect(i))
		err := f.readTile(0, i, tiles[i], tile.Decode)
		if err != nil && !c.IsUnchecked() {
			tile.Clear()
		}
		if o.DropPlanes != 0 {
			tile.DropPlanes(o.DropPlanes)
		}
		return err
	})
	return planes, faults, err
}

func (f *File) decodeJPEG(ctx context.Context, o *DecodeOptions) (image.Image, []Damage, error) {
	if f.jpeg.Whole {
		return f.decodeWholeJPEG(ctx, o)
	}
	planes, faults, err := f.coefficients(ctx, nil, o)
	if err != nil {
		return nil, nil, err
	}
	picture, err := f.paintJPEG(ctx, planes)
	if err != nil {
		return nil, nil, err
	}
	return picture, f.markDamage(picture, faults), nil
}

// decodeWholeJPEG salvages a JPEG that it cannot decode as one hatched picture, so that a program can still open the file.
func (f *File) decodeWholeJPEG(ctx context.Context, o *DecodeOptions) (image.Image, []Damage, error) {
	c := f.container
	if err := f.Verify(ctx); err != nil && !o.Salvage {
		return nil, nil, err
	}
	frame, err := parseJPEG(f.jpeg.frame.Bytes())
	if err == nil {
		err = frame.CheckClaim(ctx)
	}
	var picture *raster.Image
	if err == nil {
		picture, err = f.paintJPEG(ctx, nil)
	}
	switch {
	case err == nil:
		return picture, f.markDamage(picture, nil), nil
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	}
	err = fmt.Errorf("%w: %w: %w", container.ErrUnsupported, ErrNoPixels, err)
	if !o.Salvage || !f.isBelieved() {
		return nil, nil, err
	}
	picture = raster.New(c.Width, c.Height, c.Format)
	hatch(picture)
	return picture, []Damage{{f.bounds(), err}}, nil
}

// paintJPEG returns upright grey or RGB. Without planes it decodes the JPEG's own scans.
func (f *File) paintJPEG(ctx context.Context, planes []jpeg.Plane) (*raster.Image, error) {
	c, frame := f.container, f.jpeg.frame
	picture, stored := raster.New(c.Width, c.Height, c.Format), image.Pt(frame.Width, frame.Height)
	var inks colour.Inks
	if len(frame.Components) == 4 {
		inks, _ = colour.NewInks(frame.Profile())
	}
	return picture, frame.Paint(ctx, planes, func(band *raster.Image, r image.Rectangle) {
		if inks != nil {
			rgb := raster.New(band.Width, band.Height, raster.RGB8)
			inks.Convert(rgb, band)
			band = rgb
		}
		c.Orientation.Copy(picture.View(c.Orientation.Rect(r, stored)), band)
	})
}
