// Package search finds the quality that meets a target size, PSNR or SSIMULACRA 2, for .nrp and for other formats.
package search

import (
	"context"
	"image"
	"math"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/internal/trial"
	"nrp-studio/app/metrics"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

const maxQuality = 100

// Result is one encoding of the picture.
type Result struct {
	Options     codec.Options // resolved; from a Coder, the quality alone
	Data        []byte        // the whole file
	PSNR        float64       // measured for a PSNR target only
	SSIMULACRA2 float64       // measured for a target of it only
}

// Meet returns the highest quality that fits a target size, or the smallest file that reaches a target PSNR or score.
// It changes the quality alone, takes TuneAuto as TunePSNR for a PSNR,
// and tries a method without one as it is; but where weighted fits a size at its highest
// quality and lossless does too, it takes lossless. If nothing meets the target, the error
// is an *UnreachableError. progress, which may be nil, gets a share from 0 to 1.
func Meet(ctx context.Context, m *raster.Image, o codec.Options, t Target, progress func(share float64)) (Result, error) {
	if o.Tune == codec.TuneAuto && t.Bytes <= 0 && t.PSNR != 0 {
		o.Tune = codec.TunePSNR
	}
	o, err := o.Resolve()
	if err != nil {
		return Result{}, err
	}
	s := search{Coder: nrpCoder(o), target: t, progress: progress}
	if !sample.IsLarge(m) {
		s.lookahead = 3
	}
	r, err := s.run(ctx, m)
	o.Quality = r.Options.Quality
	r.Options = o
	if err == nil && t.Bytes > 0 && o.Method == codec.Weighted && o.Quality == maxQuality {
		r, err = exactIfItFits(ctx, m, r, t)
	}
	return t.verdict(r, err)
}

func exactIfItFits(ctx context.Context, m *raster.Image, lossy Result, t Target) (exact Result, err error) {
	exact.Options = lossy.Options
	exact.Options.Method = codec.Lossless
	if exact.Options, err = exact.Options.Resolve(); err == nil {
		exact.Data, err = trial.Encode(ctx, m, exact.Options, nil)
	}
	if err != nil || t.isMetBy(exact) {
		return exact, err
	}
	return lossy, nil
}

// Coder makes files of one format with all settings but the quality fixed.
type Coder struct {
	MaxQuality int    // from 1; 0 if there is no quality
	Profile    []byte // of the pictures that it is given

	Encode func(ctx context.Context, m *raster.Image, quality int, progress func(share float64)) ([]byte, error)
	Decode func(ctx context.Context, data []byte) (*raster.Image, error)
}

func nrpCoder(o codec.Options) Coder {
	c := Coder{Profile: o.Profile, Decode: trial.Decode}
	if o.HasQuality() {
		c.MaxQuality = maxQuality
	}
	c.Encode = func(ctx context.Context, m *raster.Image, quality int, progress func(float64)) ([]byte, error) {
		o.Quality = quality
		return trial.Encode(ctx, m, o, progress)
	}
	return c
}

// Meet is the function Meet for any format.
func (c Coder) Meet(ctx context.Context, m *raster.Image, t Target, progress func(share float64)) (Result, error) {
	s := search{Coder: c, target: t, progress: progress}
	return t.verdict(s.run(ctx, m))
}

// Nearest returns the file that is nearest to a number of bytes, from either side.
func (c Coder) Nearest(ctx context.Context, m *raster.Image, bytes int64, progress func(share float64)) (Result, error) {
	s := search{Coder: c, target: Target{Bytes: max(bytes, 1)}, edge: edge{nearest: true}, progress: progress}
	return s.run(ctx, m)
}

// Estimate tells, from a sample if m is large, the bytes of its file's headers and metadata and those of its pixels.
func (c Coder) Estimate(ctx context.Context, m *raster.Image, quality int) (fixed, varying int64, err error) {
	if fixed, err = c.fixedBytes(ctx, m); err != nil {
		return 0, 0, err
	}
	part := sample.Of(m)
	data, err := c.Encode(ctx, part, quality, nil)
	return fixed, int64(float64(int64(len(data))-fixed) * sample.Scale(m, part)), err
}

// OnSample returns a coder that makes files of m's sample alone, and the picture that they decode to at best.
// For a small picture these are c and m.
func (c Coder) OnSample(m *raster.Image) (Coder, *raster.Image) {
	part, sampled := sample.Of(m), c
	if part == m {
		return c, m
	}
	sampled.Encode = func(ctx context.Context, _ *raster.Image, quality int, progress func(float64)) ([]byte, error) {
		return c.Encode(ctx, part, quality, progress)
	}
	sampled.Decode = func(ctx context.Context, data []byte) (*raster.Image, error) {
		decoded, err := c.Decode(ctx, data)
		if err != nil {
			return nil, err
		}
		return sample.Trim(decoded), nil
	}
	return sampled, sample.Trim(part)
}

func (c Coder) fixedBytes(ctx context.Context, m *raster.Image) (int64, error) {
	data, err := c.Encode(ctx, m.View(image.Rect(0, 0, 1, 1)), min(1, c.MaxQuality), nil)
	return int64(len(data)), err
}

type search struct {
	Coder
	edge
	target   Target
	progress func(share float64)
	work     float64 // done so far, in encodings of the whole picture
}

// run returns the best result, which may miss the target. On a large picture it starts where a sample points.
func (s *search) run(ctx context.Context, m *raster.Image) (Result, error) {
	const usualQuality = 70
	s.count = max(s.MaxQuality, 1)
	if s.first = min(usualQuality, s.count) - 1; s.target.Bytes <= 0 {
		s.first = s.count - 1 - s.first
	}
	if whole := s.Coder; sample.IsLarge(m) && s.count > 1 {
		t, scale := s.target, sample.Scale(m, sample.Of(m))
		if t.Bytes > 0 {
			fixed, err := s.fixedBytes(ctx, m)
			if err != nil {
				return Result{}, err
			}
			t.Bytes = max(fixed+int64(float64(t.Bytes-fixed)/scale), 1)
		}
		var part *raster.Image
		s.Coder, part = whole.OnSample(m)
		if _, err := s.among(ctx, part, t, 1/scale); err != nil {
			return Result{}, err
		}
		s.Coder = whole
	}
	return s.among(ctx, m, s.target, 1)
}

// among searches on one picture, each encoding of which is so much work.
func (s *search) among(ctx context.Context, m *raster.Image, t Target, work float64) (best Result, err error) {
	err = s.find(func(rank int) (float64, error) {
		r, err := s.try(ctx, m, t, t.qualityAt(rank, s.MaxQuality), work)
		if err != nil {
			return 0, err
		}
		margin := t.margin(r)
		if best.Data == nil || !s.nearest && t.prefers(r, best) || s.nearest && math.Abs(margin) < math.Abs(t.margin(best)) {
			best = r
		}
		return margin, nil
	})
	return best, err
}

func (s *search) try(ctx context.Context, m *raster.Image, t Target, quality int, work float64) (Result, error) {
	report := func(part float64) {
		if s.progress != nil {
			s.progress(1 - math.Pow(0.7, s.work+part*work)) // the number of tries is not known
		}
	}
	data, err := s.Encode(ctx, m, quality, report)
	s.work += work
	r := Result{Options: codec.Options{Quality: quality}, Data: data}
	if err != nil {
		return r, err
	}
	if report(0); t.Bytes > 0 {
		return r, nil
	}
	decoded, err := s.Decode(ctx, data)
	if err != nil {
		return r, err
	}
	if t.isByScore() {
		r.SSIMULACRA2, err = metrics.NewOriginal(m, s.Profile).SSIMULACRA2(ctx, decoded, s.Profile)
	} else {
		r.PSNR, err = metrics.PSNR(ctx, m, decoded)
	}
	return r, err
}
