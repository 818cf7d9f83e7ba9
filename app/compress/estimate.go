package compress

import (
	"context"
	"image"
	"math"
	"time"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// shrink returns p if it fits a size at the least quality, or else p reduced until it fits at about a good one.
func (f exportFormat) shrink(ctx context.Context, p *picture.Picture, size int64, least int) (*picture.Picture, error) {
	const (
		rounds       = 4
		bytesToSide  = 0.6 // a reduced picture is denser, so its side must fall faster than the root of its bytes
		smallestSide = 32
	)
	coder := f.peer.Exporters(p)[0]
	fixed, varying, err := coder.Estimate(ctx, p.Pixels, least)
	if err != nil || fixed+varying <= size || fixed >= size {
		return p, err
	}
	longer := float64(max(p.Pixels.Width, p.Pixels.Height))
	fitted, side := p, longer
	for range rounds {
		if _, varying, err = coder.Estimate(ctx, fitted.Pixels, f.good); err != nil {
			return nil, err
		}
		room := float64(size-fixed) / float64(max(varying, 1))
		if fitted != p && 0.75 < room && room < 1.35 {
			break // the search for a quality does the rest
		}
		side = min(max(side*math.Pow(room, bytesToSide), smallestSide), longer)
		step := math.Pow(10, math.Floor(math.Log10(side))-1) // two digits read well
		box := int(math.Round(side/step) * step)
		if fitted, err = p.Fit(ctx, image.Pt(box, box)); err != nil {
			return nil, err
		}
	}
	return fitted, nil
}

// expect tells of a wait that is long. It counts the pixels that will pass through the encoder.
func (e Export) expect(ctx context.Context, m *raster.Image, tell func(time.Duration)) error {
	const (
		noticeable               = 5 * time.Second
		searchTries, guidedTries = 4, 2
		pixelsInAByte            = 16 // of a photo that is shrunk to a size
	)
	all := float64(m.Width * m.Height)
	if all <= float64(peers.AVIF.QuickPixels()) {
		return nil
	}
	pixels, work := all, 0.0
	if e.Shrink && e.Target.Bytes > 0 {
		pixels, work = min(all, pixelsInAByte*float64(e.Target.Bytes)), 3*min(all, sample.Pixels)
	}
	switch {
	case !e.Target.IsSet() && e.Quality > 0:
		work += pixels
	case pixels <= sample.Large:
		work += searchTries * pixels
	case e.Target.IsSet():
		work += searchTries*sample.Pixels + guidedTries*pixels
	default:
		work += searchTries*sample.Pixels + pixels
	}
	once, err := peers.AVIF.Time(ctx, m)
	if wait := time.Duration(float64(once) * work / all); wait > noticeable {
		tell(wait)
	}
	return err
}
