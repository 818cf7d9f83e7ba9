// Package curve measures one picture at many settings, ours and the peers', for the Curve view and its table.
package curve

import (
	"context"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/internal/trial"
	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Trial is one way to encode the picture.
type Trial struct {
	Options codec.Options // resolved; for a peer, the quality alone
	IsPeer  bool
	Peer    peers.Peer
}

// Series names the curve that the trial lies on: the method or the peer.
func (t Trial) Series() string {
	if t.IsPeer {
		return t.Peer.Name()
	}
	return t.Options.Method.String()
}

// Point is a measured trial.
type Point struct {
	Trial
	Bytes        int64 // the whole file
	BitsPerPixel float64
	PSNR         float64 // +Inf for an exact result
	SSIM         float64
	SSIMULACRA2  float64
	Sampled      bool  // the figures are a sample's, and the bytes an estimate for the whole
	Err          error // why there are no figures; WebP, for one, has a small limit on size
}

// qualityRounds go from coarse to fine, so that every curve takes shape early.
var qualityRounds = [][]int{{50, 90, 15}, {75, 30, 97}, {62, 83, 5}}

// Plan lists the trials of the curves: the transform methods, the peers, and the one point of lossless.
// The method of current keeps its other settings; the rest have their defaults. All carry its metadata.
func Plan(current codec.Options) []Trial {
	var trials []Trial
	add := func(method codec.Method, quality int) {
		o := codec.Options{Method: method, Profile: current.Profile, EXIF: current.EXIF, Extras: current.Extras}
		if method == current.Method {
			o = current
		}
		o.Quality, o.NoQuantise = quality, false
		trials = append(trials, ours(o))
	}
	for round, qualities := range qualityRounds {
		for _, method := range codec.Methods() {
			for _, quality := range qualities {
				if method.IsTransform() {
					add(method, quality)
				}
			}
		}
		if round == 0 {
			add(codec.Lossless, 0)
		}
		for _, peer := range peers.All {
			for _, quality := range qualities {
				trials = append(trials, Trial{IsPeer: true, Peer: peer, Options: codec.Options{Quality: quality}})
			}
		}
	}
	return trials
}

// TablePlan lists current with each block size that its method has, and then with each word length.
func TablePlan(current codec.Options) (blockSizes, wordLengths []Trial) {
	if current.Method == codec.JPEG { // it has neither to choose
		return nil, nil
	}
	for _, size := range current.Method.BlockSizes() {
		o := current
		o.BlockSize = size
		blockSizes = append(blockSizes, ours(o))
	}
	for _, length := range codec.WordLengths() {
		o := current
		o.WordLength = length
		wordLengths = append(wordLengths, ours(o))
	}
	return blockSizes, wordLengths
}

func ours(o codec.Options) Trial {
	o.Progress = nil
	if resolved, err := o.Resolve(); err == nil { // or else Measure reports the error
		o = resolved
	}
	return Trial{Options: o}
}

// Measure runs trials in order, one at a time, and reports each point as it comes. Its only error is that of ctx.
func Measure(ctx context.Context, p *picture.Picture, trials []Trial, report func(Point)) error {
	return measureAll(ctx, p, false, trials, report)
}

func measureAll(ctx context.Context, p *picture.Picture, sampled bool, trials []Trial, report func(Point)) error {
	for _, t := range trials {
		point := t.measure(ctx, p, sampled)
		if err := ctx.Err(); err != nil {
			return err
		}
		report(point)
	}
	return nil
}

// IsLarge reports whether Estimate works on a sample of a picture.
func IsLarge(p *picture.Picture) bool { return sample.IsLarge(p.Pixels) }

// Estimate is Measure, but quick for a large picture too: all trials are then of the same sample of it.
func Estimate(ctx context.Context, p *picture.Picture, trials []Trial, report func(Point)) error {
	if !IsLarge(p) {
		return Measure(ctx, p, trials, report)
	}
	part := *p
	part.Pixels = sample.Of(p.Pixels)
	scale := sample.Scale(p.Pixels, part.Pixels)
	return measureAll(ctx, &part, true, trials, func(point Point) {
		carried := p.Options(codec.Options{})
		if !point.IsPeer {
			carried = point.Options
		}
		metadata := min(int64(len(carried.Profile)+len(carried.EXIF)+len(carried.XMP)+len(carried.IPTC)), point.Bytes)
		point.Sampled, point.Bytes = true, metadata+int64(scale*float64(point.Bytes-metadata))
		point.BitsPerPixel = 8 * float64(point.Bytes) / float64(p.Pixels.Width*p.Pixels.Height)
		report(point)
	})
}

func (t Trial) measure(ctx context.Context, p *picture.Picture, sampled bool) Point {
	data, decoded, err := t.roundTrip(ctx, p)
	if err != nil {
		return Point{Trial: t, Err: err}
	}
	original := p.Pixels
	if sampled {
		original, decoded = sample.Trim(original), sample.Trim(decoded)
	}
	figures, err := metrics.Compare(ctx, original, decoded)
	if err != nil {
		return Point{Trial: t, Err: err}
	}
	score, err := metrics.NewOriginal(original, p.Profile).SSIMULACRA2(ctx, decoded, p.Profile)
	return Point{
		Trial: t, Bytes: int64(len(data)), BitsPerPixel: 8 * float64(len(data)) / float64(p.Pixels.Width*p.Pixels.Height),
		PSNR: figures.PSNR, SSIM: figures.SSIM, SSIMULACRA2: score, Err: err,
	}
}

func (t Trial) roundTrip(ctx context.Context, p *picture.Picture) ([]byte, *raster.Image, error) {
	if t.IsPeer {
		result, err := t.Peer.Encode(ctx, p, t.Options.Quality)
		if err != nil {
			return nil, nil, err
		}
		return result.Data, result.Pixels, nil
	}
	data, err := trial.Encode(ctx, p.Pixels, t.Options, nil)
	if err != nil {
		return nil, nil, err
	}
	decoded, err := trial.Decode(ctx, data)
	return data, decoded, err
}
