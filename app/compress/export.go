package compress

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"time"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/internal/trial"
	"nrp-studio/app/peers"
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
	Shrink   bool // meet a size by fewer pixels where the quality would be poor
}

// exportFormat has two marks on its encoder's scale: under poor, blocks and bands are plain to see, and at good
// they are not.
type exportFormat struct {
	peer       peers.Peer
	poor, good int
}

var lossyFormats = map[picture.Format]exportFormat{
	picture.JPEG: {peers.JPEG, 40, 70},
	picture.WebP: {peers.WebP, 30, 65},
	picture.AVIF: {peers.AVIF, 30, 55},
}

// ExportFormats lists the formats of an Export.
func ExportFormats() []picture.Format {
	return []picture.Format{picture.JPEG, picture.WebP, picture.AVIF, picture.PNG}
}

// ExportFormatFor returns the format of an export whose name ends in extension, which has its dot.
func ExportFormatFor(extension string) (picture.Format, bool) {
	if format, err := picture.FormatFor(extension); err == nil {
		return format, slices.Contains(ExportFormats(), format)
	}
	for format, lossy := range lossyFormats {
		if strings.EqualFold(extension, lossy.peer.Extension()) {
			return format, true
		}
	}
	return "", false
}

// ExportName returns the usual path of a file exported from source, which is never that of source.
func ExportName(source, extension string) string {
	if name := Stem(source) + extension; !strings.EqualFold(name, source) {
		return name
	}
	return Stem(source) + "-small" + extension
}

// Extension is the usual ending of the file, with the dot.
func (e Export) Extension() string {
	if lossy, ok := lossyFormats[e.Format]; ok {
		return lossy.peer.Extension()
	}
	return ".png"
}

// Encoder names the format's encoder, with its version and settings. It is empty for PNG. For AVIF it looks for avifenc.
func (e Export) Encoder() string {
	if lossy, ok := lossyFormats[e.Format]; ok {
		return lossy.peer.Encoder()
	}
	return ""
}

// Watch follows long work. Each function may be nil.
type Watch struct {
	Progress func(share float64)
	Expect   func(time.Duration)    // called beforehand if the work will be slow
	Decoded  func(*picture.Picture) // gets what the file holds, under Settings.Measure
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
	var report Report
	if err == nil && isLossy && e.Shrink && e.Target.Bytes > 0 {
		asked := p
		p, err = lossy.shrink(ctx, p, e.Target.Bytes)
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
	// Room to spare must not swell a picture that was in this format already: it has no more detail to give.
	spare := isLossy && source.Format == e.Format && 0 < source.Bytes && source.Bytes < e.Target.Bytes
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

// smallest returns the coder that reaches a PSNR or score on a sample of m in the fewest bytes, or else the last with its nearest.
func smallest(ctx context.Context, coders []search.Coder, m *raster.Image, t search.Target, progress func(float64),
) (chosen search.Coder, best search.Result, _ error) {
	met := false
	for _, coder := range coders {
		sampled, part := coder.OnSample(m)
		r, err := sampled.Meet(ctx, part, t, progress)
		missed, isMissed := errors.AsType[*search.UnreachableError](err)
		switch {
		case isMissed && !met:
			chosen, best = coder, missed.Nearest
		case isMissed:
		case err != nil:
			return chosen, best, err
		case !met || len(r.Data) < len(best.Data):
			chosen, best, met = coder, r, true
		}
		progress = nil
	}
	return chosen, best, nil
}

// lookAlike finds the smallest file of the picture's sample that scores as its .nrp result does.
func (e Export) lookAlike(ctx context.Context, p *picture.Picture, coders []search.Coder, progress func(float64),
) (_ search.Coder, _ search.Result, err error) {
	const (
		withoutOriginal = 80 // against a reconstruction: no difference is noticed side by side
		highestScore    = 90 // beyond these, files grow and nothing more is seen
		highestQuality  = 95
	)
	score := float64(withoutOriginal)
	if p.Format != picture.NRP {
		if score, err = e.Settings.sampleScore(ctx, p); err != nil {
			return search.Coder{}, search.Result{}, err
		}
	}
	for i := range coders {
		coders[i].MaxQuality = highestQuality
	}
	return smallest(ctx, coders, p.Pixels, search.Target{SSIMULACRA2: min(max(score, 1), highestScore)}, progress)
}

// sampleScore is the SSIMULACRA 2 of p's sample under the options that p would get.
func (s Settings) sampleScore(ctx context.Context, p *picture.Picture) (float64, error) {
	o := s.For(p)
	if !o.Method.IsTransform() {
		return 100, nil
	}
	if s.Target.IsSet() {
		r, err := nearest(search.Meet(ctx, p.Pixels, o, s.Target, nil))
		if err != nil {
			return 0, err
		}
		o = r.Options
	}
	coder, part := search.Coder{
		Encode: func(ctx context.Context, m *raster.Image, _ int, _ func(float64)) ([]byte, error) {
			return trial.Encode(ctx, m, o, nil)
		},
		Decode: trial.Decode, Profile: p.Profile,
	}.OnSample(p.Pixels)
	r, err := nearest(coder.Meet(ctx, part, search.Target{SSIMULACRA2: 100}, nil)) // without a quality, this only measures
	return r.SSIMULACRA2, err
}

// nearest takes a result that misses its target too.
func nearest(r search.Result, err error) (search.Result, error) {
	if missed, ok := errors.AsType[*search.UnreachableError](err); ok {
		return missed.Nearest, nil
	}
	return r, err
}

// shrink returns p if it fits a size at a fair quality, or else p reduced until it fits at about a good one.
func (f exportFormat) shrink(ctx context.Context, p *picture.Picture, size int64) (*picture.Picture, error) {
	const (
		rounds       = 4
		bytesToSide  = 0.6 // a reduced picture is denser, so its side must fall faster than the root of its bytes
		smallestSide = 32
	)
	coder := f.peer.Exporters(p)[0]
	fixed, varying, err := coder.Estimate(ctx, p.Pixels, f.poor)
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
