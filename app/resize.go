package app

import (
	"context"
	"image"

	"nrp-studio/app/picture"
)

// FullSize is the size of the picture before it was resized.
func (d *Document) FullSize() image.Point {
	if d.full != nil {
		return d.full.Pixels.Bounds().Max
	}
	return d.Size
}

func (d *Document) fits(box image.Point) bool { return picture.FitSize(d.FullSize(), box) == d.Size }

// fit returns the document with its original fitted inside box, from the full size each time.
func (d *Document) fit(ctx context.Context, box image.Point) (*Document, error) {
	if d.fits(box) {
		return d, nil
	}
	fitted := *d
	if fitted.full == nil {
		fitted.full = d.Source
	}
	source, err := fitted.full.Fit(ctx, box)
	if err != nil {
		return nil, err
	}
	fitted.setSource(source)
	return &fitted, nil
}

// boxFor returns a box that reduces full to size, if there is one.
func boxFor(full, size image.Point) (box image.Point, ok bool) {
	if full == size {
		return box, true
	}
	for _, box := range []image.Point{{X: size.X}, {Y: size.Y}} {
		if picture.FitSize(full, box) == size {
			return box, true
		}
	}
	return box, false
}
