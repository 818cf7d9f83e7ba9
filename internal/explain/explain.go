// Package explain answers why a file has its size: it sets the codes of the papers, and the steps from them to our
// own methods, beside each other and beside JPEG. docs/methods.md describes the steps.
package explain

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"

	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// The bars that are files of their own.
const (
	AOP      inspect.Code = "aop"
	Weighted inspect.Code = "weighted"
	Lossless inspect.Code = "lossless"
	Repacked inspect.Code = "jpeg"
	JPEG     inspect.Code = "JPEG"
)

// Bar is the size of a whole file in one code.
type Bar struct {
	inspect.Rung
	Own bool // it is the file that was asked about

	// These are set for a code that quantises in its own way.
	Quality int
	PSNR    float64
}

// Ladder is the answer.
type Ladder struct {
	Options codec.Options // of the papers' method whose numbers the steps code
	PSNR    float64       // of those numbers; 0 without an original, and for an exact method
	Steps   []Bar
	JPEG    Bar // at about the same PSNR; empty where there is no PSNR. For the method jpeg, the JPEG itself
}

// Subject is a still picture's file.
type Subject struct {
	File    *codec.File
	Decoded *raster.Image
	Source  *picture.Picture // nil if the original is not there
}

// ErrNeedsOriginal reports a file whose numbers no paper's code can take.
var ErrNeedsOriginal = errors.New("the ladder of this method needs the original")

// Measure builds the ladder. It calls report, which may be nil, with what there is so far and the share that is done.
func Measure(ctx context.Context, s Subject, report func(sofar Ladder, share float64)) (Ladder, error) {
	m := &measurer{Subject: s, report: report}
	measure := m.blocks
	if method := s.File.Info().Method; method == codec.Polyadic || method == codec.Lossless {
		measure = m.runs
	} else if method == codec.JPEG {
		measure = m.repacked
	}
	err := measure(ctx)
	return m.Ladder, err
}

type measurer struct {
	Subject
	Ladder
	report func(Ladder, float64)
}

// stage returns the progress of a part of the work that lies between two shares of the whole.
func (m *measurer) stage(from, to float64) func(share float64) {
	sofar := m.Ladder
	sofar.Steps = slices.Clone(sofar.Steps)
	progress := func(share float64) {
		if m.report != nil {
			m.report(sofar, from+(to-from)*share)
		}
	}
	progress(0)
	return progress
}

// options keeps the file's metadata, so that every bar pays the same for it.
func (m *measurer) options(method codec.Method) codec.Options {
	o := m.File.Info().Options
	if o.Method != method {
		o.Method, o.WordLength, o.Effort = method, 0, codec.EffortDefault
	}
	return o
}

func (m *measurer) own() Bar {
	info := m.File.Info()
	return Bar{Rung: inspect.Rung{Code: inspect.Code(info.Method.String()), Bytes: info.Size}, Own: true}
}

// climb adds the steps of a file of the papers.
func (m *measurer) climb(ctx context.Context, file *codec.File, progress func(share float64)) error {
	rungs, err := file.Ladder(ctx, func(done, total int) { progress(float64(done) / float64(total)) })
	m.Options = file.Info().Options
	for _, rung := range rungs {
		m.Steps = append(m.Steps, Bar{Rung: rung, Own: rung.Code == m.own().Code})
	}
	return err
}

func encode(ctx context.Context, pixels *raster.Image, o codec.Options) (*codec.File, error) {
	var data bytes.Buffer
	if err := codec.EncodeContext(ctx, &data, pixels, &o); err != nil {
		return nil, err
	}
	return open(data.Bytes())
}

func open(data []byte) (*codec.File, error) {
	return codec.Open(bytes.NewReader(data), int64(len(data)))
}

// runs compares as the paper of polyadic does, and ends with lossless.
func (m *measurer) runs(ctx context.Context) error {
	isLossless, other := m.own().Code == Lossless, codec.Lossless
	if isLossless {
		other = codec.Polyadic
	}
	m.stage(0, 0.5)
	made, err := encode(ctx, m.Decoded, m.options(other))
	if err != nil {
		return err
	}
	polyadic, lossless := m.File, made
	if isLossless {
		polyadic, lossless = made, m.File
	}
	err = m.climb(ctx, polyadic, m.stage(0.5, 1))
	m.Steps = append(m.Steps, Bar{Rung: inspect.Rung{Code: Lossless, Bytes: lossless.Info().Size}, Own: isLossless})
	return err
}

// repacked codes a JPEG's own coefficients, and ends with the method that holds them.
func (m *measurer) repacked(ctx context.Context) error {
	m.JPEG = Bar{Rung: inspect.Rung{Code: JPEG, Bytes: m.File.Info().JPEG.Size}}
	err := m.climb(ctx, m.File, m.stage(0, 1))
	m.Steps = append(m.Steps, m.own())
	return err
}

func (m *measurer) blocks(ctx context.Context) (err error) {
	if m.Source != nil {
		if m.PSNR, err = metrics.PSNR(ctx, m.Source.Pixels, m.Decoded); err != nil {
			return err
		}
	}
	if m.own().Code == Weighted {
		err = m.upToOwn(ctx)
	} else {
		err = m.onFromOwn(ctx)
	}
	if err != nil || m.Source == nil {
		return err
	}
	m.JPEG, err = m.matchJPEG(ctx, m.stage(0.8, 1))
	return err
}

// upToOwn starts from the nrp file that has the PSNR of a weighted one.
func (m *measurer) upToOwn(ctx context.Context) error {
	if m.Source == nil {
		return ErrNeedsOriginal
	}
	own := m.own()
	own.Quality, own.PSNR = m.File.Info().Quality, m.PSNR
	found, err := m.match(ctx, m.options(codec.NRP), m.stage(0, 0.6))
	if err != nil {
		return err
	}
	file, err := open(found.Data)
	if err != nil {
		return err
	}
	m.PSNR = found.PSNR
	err = m.climb(ctx, file, m.stage(0.6, 0.8))
	m.Steps = append(m.Steps, own)
	return err
}

// onFromOwn starts from the file's own numbers, and ends with the weighted file that has their PSNR.
func (m *measurer) onFromOwn(ctx context.Context) error {
	if err := m.climb(ctx, m.File, m.stage(0, 0.2)); err != nil {
		return err
	}
	if m.own().Code == AOP {
		m.Steps = slices.Insert(m.Steps, 1, m.own())
	}
	if m.Source == nil {
		return nil
	}
	o := m.options(codec.Weighted)
	o.BlockSize = 0
	found, err := m.match(ctx, o, m.stage(0.2, 0.8))
	rung := inspect.Rung{Code: Weighted, Bytes: int64(len(found.Data))}
	m.Steps = append(m.Steps, Bar{Rung: rung, Quality: found.Options.Quality, PSNR: found.PSNR})
	return err
}

// match returns the smallest file that reaches the ladder's PSNR, or else the one that comes nearest.
func (m *measurer) match(ctx context.Context, o codec.Options, progress func(float64)) (search.Result, error) {
	found, err := search.Meet(ctx, m.Source.Pixels, o, search.Target{PSNR: m.PSNR}, progress)
	if missed, isMissed := errors.AsType[*search.UnreachableError](err); isMissed {
		return missed.Nearest, nil
	}
	return found, err
}

// matchJPEG bisects for the quality whose PSNR is nearest to the ladder's.
func (m *measurer) matchJPEG(ctx context.Context, progress func(float64)) (nearest Bar, err error) {
	const tries, exact = 7, 100 // decibels that stand for an infinite PSNR
	miss := func(psnr float64) float64 { return math.Abs(min(psnr, exact) - min(m.PSNR, exact)) }
	source := *m.Source
	source.EXIF, source.Extras = m.Options.EXIF, m.Options.Extras
	for low, high, try := peers.MinQuality, peers.MaxQuality, 0; low <= high; try++ {
		progress(float64(try) / tries)
		result, err := peers.JPEG.Encode(ctx, &source, (low+high)/2)
		if err != nil {
			return Bar{}, err
		}
		psnr, err := metrics.PSNR(ctx, source.Pixels, result.Pixels)
		if err != nil {
			return Bar{}, err
		}
		if try == 0 || miss(psnr) < miss(nearest.PSNR) {
			nearest = Bar{Rung: inspect.Rung{Code: JPEG, Bytes: int64(len(result.Data))}, Quality: result.Quality, PSNR: psnr}
		}
		if psnr < m.PSNR {
			low = result.Quality + 1
		} else {
			high = result.Quality - 1
		}
	}
	return nearest, nil
}
