package compress

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/app/search"
	"nrp-studio/internal/raster"
)

// Export says how to make a file that other programs open. With neither Quality nor Target, the file looks like
// the .nrp result of Settings: it has the same SSIMULACRA 2.
type Export struct {
	Settings Settings       // their box, choice of metadata and dates apply too
	Format   picture.Format // one of ExportFormats; PNG is exact, and has no quality
	Quality  int
	Target   search.Target
	Shrink   bool // meet a size by fewer pixels where that looks better
}

// File exports the picture or .nrp file at source into target. Its errors name the file at fault.
func (e Export) File(ctx context.Context, source, target string, mode safefile.Mode, watch Watch) (Report, error) {
	return e.Settings.convert(ctx, source, target, mode, func(p *picture.Picture) ([]byte, Report, error) { return e.Encode(ctx, p, watch) })
}

// Encode returns the file for a picture.
func (e Export) Encode(ctx context.Context, source *picture.Picture, watch Watch) ([]byte, Report, error) {
	lossy, isLossy := lossyFormats[e.Format]
	if !isLossy && e.Format != picture.PNG {
		return nil, Report{}, fmt.Errorf("cannot export pictures as %q", e.Format)
	}
	if e.Format == picture.JPEG && e.Quality == 0 && !e.Target.IsSet() && e.Settings.keepsBytes() {
		if data, err := source.RepackedJPEG(ctx); data != nil || err != nil { // nothing looks more like the result
			return data, e.Settings.exactReport(source, source.Bytes, len(data)), err
		}
	}
	p, err := source.Keeping(e.Settings.Keep()).Fit(ctx, e.Settings.Box)
	if err == nil && e.Format == picture.AVIF && watch.Expect != nil {
		err = e.expect(ctx, p.Pixels, watch.Expect)
	}
	// Room to spare must not swell a picture that was in this format already: it has no more detail to give.
	spare := isLossy && source.Format == e.Format && 0 < source.Bytes && source.Bytes < e.Target.Bytes
	var report Report
	if err == nil && isLossy && e.Shrink && e.Target.Bytes > 0 {
		asked, least := p, lossy.fair
		if spare { // it fits as it is, and fewer pixels would not undo its faults
			least = lossy.poor
		}
		p, err = lossy.shrink(ctx, p, e.Target.Bytes, least)
		report.Shrunk = p != asked
	}
	if err != nil {
		return nil, Report{}, err
	}
	coders := []search.Coder{exactCoder(p)}
	if isLossy {
		coders = lossy.peer.Exporters(p)
	}
	if e.Format == picture.AVIF {
		report.Encoder = e.Encoder()
	}
	var result search.Result
	if spare {
		result, err = coders[0].Meet(ctx, p.Pixels, search.Target{Bytes: source.Bytes}, watch.Progress)
	}
	if !spare || err != nil || result.Options.Quality < lossy.poor {
		result, err = e.find(ctx, p, coders, watch.Progress)
	}
	if err != nil {
		return nil, Report{}, err
	}
	report.Notes = slices.Concat(p.Notes, picture.Losses(p, e.Format))
	report.Poor = e.Target.Bytes > 0 && result.Options.Quality < lossy.poor
	err = report.complete(ctx, e.Settings, source, p, result, watch)
	return result.Data, report, err
}

func exactCoder(p *picture.Picture) search.Coder {
	return search.Coder{
		Encode: func(ctx context.Context, _ *raster.Image, _ int, _ func(float64)) ([]byte, error) {
			var file bytes.Buffer
			err := picture.Encode(ctx, &file, p, picture.PNG)
			return file.Bytes(), err
		},
		Decode: func(context.Context, []byte) (*raster.Image, error) { return p.Pixels, nil },
	}
}

func (e Export) find(ctx context.Context, p *picture.Picture, coders []search.Coder, progress func(float64)) (r search.Result, err error) {
	coder := coders[0]
	switch {
	case e.Target.IsSet():
		if e.Target.Bytes == 0 && len(coders) > 1 {
			if coder, _, err = smallest(ctx, coders, p.Pixels, e.Target, nil); err != nil {
				return r, err
			}
		}
		return coder.Meet(ctx, p.Pixels, e.Target, progress)
	case e.Format == picture.PNG:
	case e.Quality > 0:
		r.Options.Quality = min(e.Quality, coder.MaxQuality)
	default:
		if coder, r, err = e.lookAlike(ctx, p, coders, progress); err != nil || !sample.IsLarge(p.Pixels) {
			return r, err
		}
		r.SSIMULACRA2 = 0 // it was the sample's
	}
	r.Data, err = coder.Encode(ctx, p.Pixels, r.Options.Quality, nil)
	return r, err
}
