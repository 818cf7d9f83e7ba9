package app

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"math"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/internal/trial"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/bulk"
	"nrp-studio/internal/raster"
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
	// The squared error may be so many times the expected one, plus so many levels, since the file may come from
	// another effort or version of the encoder.
	const errorRatio, errorFloor = 4, 4
	if len(d.Opened.Damage) > 0 {
		return false, nil
	}
	original := sample.Of(d.Source.Pixels)
	found, err := squaredError(ctx, original, sample.Of(d.Opened.Stored))
	if err != nil || !d.Opened.Options.Method.IsTransform() {
		return found > errorFloor, err
	}
	o := SettingsOf(d.Opened.Options, true).Options
	// A fixed block size rules out the layer of exact pixels, which the file may lack.
	o.Effort, o.BlockSize = codec.EffortFast, cmp.Or(o.BlockSize, 8)
	data, err := trial.Encode(ctx, original, o, nil)
	if err != nil {
		return false, err
	}
	again, err := trial.Decode(ctx, data)
	if err != nil {
		return false, err
	}
	expected, err := squaredError(ctx, original, again)
	return found > errorRatio*expected+errorFloor, err
}

// squaredError is the mean, in levels of 255.
func squaredError(ctx context.Context, a, b *raster.Image) (float64, error) {
	psnr, err := metrics.PSNR(ctx, a, b)
	return 255 * 255 / math.Pow(10, psnr/10), err
}
