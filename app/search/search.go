// Package search finds the quality that meets a target size, PSNR or SSIMULACRA 2.
package search

import (
	"context"

	"nrp-studio/app/internal/trial"
	"nrp-studio/app/metrics"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Result is one encoding of the picture.
type Result struct {
	Options     codec.Options // resolved
	Data        []byte        // the whole file
	PSNR        float64       // measured for a PSNR target only
	SSIMULACRA2 float64       // measured for a target of it only
}

// Meet returns the highest quality that fits a target size, or the smallest file that reaches a target PSNR or score.
// It changes the quality alone, and tries a method without one as it is. If nothing meets the target, the error
// is an *UnreachableError. progress, which may be nil, gets a share from 0 to 1.
func Meet(ctx context.Context, m *raster.Image, o codec.Options, t Target, progress func(share float64)) (Result, error) {
	o, err := o.Resolve()
	if err != nil {
		return Result{}, err
	}
	qualities, expected := maxQuality, bisections+lookahead
	if !o.Method.IsTransform() {
		qualities, expected = 1, 1
	}

	var best Result
	trials := 0
	err = findEdge(qualities, func(rank int) (bool, error) {
		if o.Method.IsTransform() {
			o.Quality = t.qualityAt(rank)
		}
		var share func(float64)
		if progress != nil {
			share = func(part float64) { progress(min((float64(trials)+part)/float64(expected), 1)) }
		}
		r, err := t.try(ctx, m, o, share)
		if err != nil {
			return false, err
		}
		if trials++; trials == 1 || t.prefers(r, best) {
			best = r
		}
		return t.isMetBy(r), nil
	})
	switch {
	case err != nil:
		return Result{}, err
	case !t.isMetBy(best):
		return Result{}, &UnreachableError{Target: t, Nearest: best}
	}
	return best, nil
}

func (t Target) try(ctx context.Context, m *raster.Image, o codec.Options, progress func(float64)) (Result, error) {
	data, err := trial.Encode(ctx, m, o, progress)
	r := Result{Options: o, Data: data}
	if err != nil || t.Bytes > 0 {
		return r, err
	}
	decoded, err := trial.Decode(ctx, data)
	if err != nil {
		return r, err
	}
	if t.isByScore() {
		r.SSIMULACRA2, err = metrics.NewOriginal(m, o.Profile).SSIMULACRA2(ctx, decoded, o.Profile)
	} else {
		r.PSNR, err = metrics.PSNR(ctx, m, decoded)
	}
	return r, err
}

const (
	maxQuality = 100
	bisections = 7

	// lookahead is how many misses in a row end the search. Size and PSNR rise with quality, but on
	// a small or plain picture not at every step.
	lookahead = 3
)

// findEdge tries ranks from 0 to count-1, of which the low ones are expected to pass, until it has
// seen the last that passes. It tries none twice.
func findEdge(count int, passes func(rank int) (bool, error)) error {
	missed := map[int]bool{}
	edge := 0 // one past the last rank known to pass
	for high := count; edge < high; {
		rank := (edge + high) / 2
		ok, err := passes(rank)
		switch {
		case err != nil:
			return err
		case ok:
			edge = rank + 1
		default:
			high, missed[rank] = rank, true
		}
	}
	for rank := edge; rank < min(edge+lookahead, count); rank++ {
		if missed[rank] {
			continue
		}
		ok, err := passes(rank)
		if err != nil {
			return err
		}
		if ok {
			edge = rank + 1
		}
	}
	return nil
}
