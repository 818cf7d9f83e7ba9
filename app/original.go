package app

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io/fs"
	"math"

	"nrp-studio/app/compress"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/bulk"
)

const (
	// sampleSide is the side of the squares on which an attached original is tried.
	sampleSide = 256
	// An original's squared error may be so many times the expected one, plus so many levels, since the file may
	// come from another effort, tuning or version of the encoder.
	errorRatio, errorFloor = 4, 4
)

// WithOriginal returns the document of a .nrp file together with the picture that it was made from,
// which is resized if the file was.
func (d *Document) WithOriginal(ctx context.Context, path string) (*Document, error) {
	if err := bulk.CheckFiles(ctx, path); err != nil {
		return nil, err
	}
	source, err := picture.Load(ctx, path)
	if err != nil {
		return nil, err
	}
	size, stored := source.Pixels.Bounds().Max, d.Size
	if d.Opened != nil { // a former original may have been resized since
		stored = d.Opened.Stored.Bounds().Max
	}
	box, fits := boxFor(size, stored)
	if !fits {
		err := fmt.Errorf("%w: %dx%d against %dx%d", metrics.ErrSize, size.X, size.Y, stored.X, stored.Y)
		return nil, &fs.PathError{Op: "attach", Path: path, Err: err}
	}
	attached := *d
	attached.SourcePath, attached.full = path, source
	if source, err = source.Fit(ctx, box); err != nil {
		return nil, err
	}
	attached.setSource(source)
	if d.Opened != nil {
		attached.WrongOriginal, err = attached.originalIsWrong(ctx)
	}
	return &attached, err
}

// originalIsWrong reports whether the opened file is much further from the source than its own settings explain.
// No fixed PSNR would do: the lowest quality is further from its original than one video frame from the next.
func (d *Document) originalIsWrong(ctx context.Context) (bool, error) {
	if len(d.Opened.Damage) > 0 {
		return false, nil
	}
	settings := SettingsOf(d.Opened.Options, true)
	settings.Options.Effort = codec.EffortFast
	// A fixed block size rules out the layer of exact pixels, which the file may lack.
	settings.Options.BlockSize = cmp.Or(settings.Options.BlockSize, 8)
	var found, expected float64
	for _, part := range samples(d.Size) {
		original := d.Source.Pixels.View(part)
		psnr, err := metrics.PSNR(ctx, original, d.Opened.Stored.View(part))
		if err != nil {
			return false, err
		}
		found += squaredError(psnr)
		if !settings.Options.Method.IsTransform() {
			continue
		}
		data, _, err := compress.Encode(ctx, &picture.Picture{Pixels: original}, settings, nil)
		if err != nil {
			return false, err
		}
		again, err := decode(ctx, data, codec.DecodeOptions{}, d.display)
		if err == nil {
			psnr, err = metrics.PSNR(ctx, original, again.Stored)
		}
		if err != nil {
			return false, err
		}
		expected += squaredError(psnr)
	}
	return found > errorRatio*expected+errorFloor*float64(len(samples(d.Size))), nil
}

func squaredError(psnr float64) float64 { return 255 * 255 / math.Pow(10, psnr/10) }

// samples returns up to nine squares that are spread over a picture.
func samples(size image.Point) (parts []image.Rectangle) {
	starts := func(length int) (at []int) {
		count := min((length+sampleSide-1)/sampleSide, 3)
		for i := range count {
			at = append(at, length/count*i/previewGrid*previewGrid+max(length/count-sampleSide, 0)/2/previewGrid*previewGrid)
		}
		return at
	}
	for _, y := range starts(size.Y) {
		for _, x := range starts(size.X) {
			parts = append(parts, image.Rect(x, y, min(x+sampleSide, size.X), min(y+sampleSide, size.Y)))
		}
	}
	return parts
}
