package compress

import (
	"context"
	"errors"

	"nrp-studio/app/internal/trial"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/internal/raster"
)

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
