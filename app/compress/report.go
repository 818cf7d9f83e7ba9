package compress

import (
	"context"
	"image"
	"time"

	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
)

// Report is what the user should know about a compressed or exported picture.
type Report struct {
	Before, After int64       // bytes of the source and of the result
	Size          image.Point // of the result, if it was resized
	Quality       int         // the one that a target chose or an export has, or 0
	PSNR          float64     // what a PSNR target reached, or 0
	SSIMULACRA2   float64     // against the resized source, under Settings.Measure or a target of it; or 0
	Notes         []picture.Note
	Exact         bool // a lossy method chose to keep every pixel

	// Of an export:
	Encoder string // named for AVIF, where it depends on what is installed
	Shrunk  bool   // it has fewer pixels so as to meet a size
	Poor    bool   // it meets a size, but at a quality whose faults are plain to see
}

// Larger reports whether the result is larger than its source.
func (r Report) Larger() bool { return r.After > r.Before }

// complete adds the figures of a result, which was made of source after that was fitted.
func (r *Report) complete(ctx context.Context, s Settings, source, fitted *picture.Picture, result search.Result, watch Watch) (err error) {
	r.Before, r.After = source.Bytes, int64(len(result.Data))
	r.Quality, r.PSNR, r.SSIMULACRA2 = result.Options.Quality, result.PSNR, result.SSIMULACRA2
	if fitted.Pixels != source.Pixels {
		r.Size = fitted.Pixels.Bounds().Max
	}
	if s.Measure {
		r.SSIMULACRA2, err = score(ctx, fitted, result.Data, watch.Decoded)
	}
	return err
}

// score decodes a file of any format and returns its SSIMULACRA 2. show may be nil.
func score(ctx context.Context, original *picture.Picture, file []byte, show func(*picture.Picture)) (float64, error) {
	decoded, err := picture.Decode(ctx, file)
	if err != nil {
		return 0, err
	}
	if show != nil {
		show(decoded)
	}
	return metrics.NewOriginal(original.Pixels, original.Profile).SSIMULACRA2(ctx, decoded.Pixels, decoded.Profile)
}

// Watch follows long work. Each function may be nil.
type Watch struct {
	Progress func(share float64)
	Expect   func(time.Duration)    // called beforehand if the work will be slow
	Decoded  func(*picture.Picture) // gets what the file holds, under Settings.Measure
}
