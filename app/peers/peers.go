// Package peers encodes pictures as JPEG, WebP and AVIF, so that our results can be set beside theirs.
package peers

import (
	"context"
	"fmt"
	"math"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// Peer is another format with its encoder.
type Peer int

// The peers.
const (
	JPEG Peer = iota
	WebP
	AVIF
)

// All lists the peers, quickest first.
var All = []Peer{JPEG, WebP, AVIF}

// The range of quality. Each encoder has its own scale.
const (
	MinQuality = 1
	MaxQuality = 100
)

// Name is the format's name.
func (p Peer) Name() string { return encoders[p].name }

func (p Peer) String() string { return p.Name() }

// Extension is the ending of the format's files, with the dot.
func (p Peer) Extension() string { return encoders[p].extension }

// Encoder names the encoder, with its version and settings.
func (p Peer) Encoder() string { return encoders[p].library }

// Result is one encoded picture.
type Result struct {
	Peer    Peer
	Quality int
	Data    []byte        // the whole file, with the source's profile and EXIF
	Pixels  *raster.Image // what Data decodes to, in the source's colour space
}

// Encode encodes a picture at a quality, and decodes it again.
func (p Peer) Encode(ctx context.Context, source *picture.Picture, quality int) (*Result, error) {
	prepared, err := p.prepare(source)
	if err != nil {
		return nil, err
	}
	quality = min(max(quality, MinQuality), MaxQuality)
	data, err := p.file(ctx, prepared, quality)
	if err != nil {
		return nil, err
	}
	return p.result(ctx, source, quality, data)
}

// Match finds the quality whose file is nearest to size bytes. Where the encoder cannot come near, at either end
// of its scale, len(Data) shows it. progress, which may be nil, gets a rough share from 0 to 1.
func (p Peer) Match(ctx context.Context, source *picture.Picture, size int, progress func(share float64)) (*Result, error) {
	prepared, err := p.prepare(source)
	if err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(float64) {}
	}
	search := search{first: usualQuality, tolerance: 0.005}
	if encoders[p].slow && source.Pixels.Width*source.Pixels.Height > 4*sampleSide*sampleSide {
		progress(0)
		if search.first, err = p.guess(ctx, prepared, size); err != nil {
			return nil, err
		}
		search.tolerance = 0.02
	}
	files := map[int][]byte{}
	quality, err := search.nearest(size, func(quality int) (int, error) {
		progress(1 - math.Pow(0.7, float64(1+len(files)))) // the number of tries is not known
		data, err := p.file(ctx, prepared, quality)
		files[quality] = data
		return len(data), err
	})
	if err != nil {
		return nil, err
	}
	defer progress(1)
	return p.result(ctx, source, quality, files[quality])
}

// guess matches a sample of a large picture to its share of size, which spares most encodes of the whole.
func (p Peer) guess(ctx context.Context, prepared *picture.Picture, size int) (int, error) {
	m := prepared.Pixels
	part := sample(m)
	share := float64(part.Width*part.Height) / float64(m.Width*m.Height)
	target := int(share * float64(size-len(prepared.Profile)-len(prepared.EXIF)))
	return search{first: usualQuality, tolerance: 0.02}.nearest(target, func(quality int) (int, error) {
		data, err := encoders[p].encode(ctx, part, quality)
		return len(data), err
	})
}

// prepare reduces a picture to the samples that the format holds.
func (p Peer) prepare(source *picture.Picture) (*picture.Picture, error) {
	e, m := encoders[p], source.Pixels
	if max(m.Width, m.Height) > e.maxSide {
		return nil, fmt.Errorf("%w: %s holds at most %d pixels a side", picture.ErrTooLarge, e.name, e.maxSide)
	}
	if m.Width*m.Height > e.maxPixels {
		return nil, fmt.Errorf("%w: the %s encoder takes at most %d megapixels", picture.ErrTooLarge, e.name, e.maxPixels/1_000_000)
	}
	if !e.alpha {
		m = picture.Flatten(m)
	}
	if m.Stride != m.Width*m.PixelBytes() { // the libraries ignore a view's stride
		m = m.Clone()
	}
	m = m.Convert(raster.Format{Channels: m.Channels, Depth: 8})
	prepared := &picture.Picture{Pixels: m, Profile: source.Profile, EXIF: source.EXIF}
	if !e.grey {
		return prepared.InColour(), nil
	}
	return prepared, nil
}

func (p Peer) file(ctx context.Context, prepared *picture.Picture, quality int) ([]byte, error) {
	data, err := encoders[p].encode(ctx, prepared.Pixels, quality)
	if err == nil {
		data, err = picture.WithMetadata(data, prepared.Profile, prepared.EXIF)
	}
	if err != nil {
		return nil, fmt.Errorf("encoding %s: %w", p, err)
	}
	return data, nil
}

func (p Peer) result(ctx context.Context, source *picture.Picture, quality int, data []byte) (*Result, error) {
	decoded, err := picture.Decode(ctx, data)
	if err != nil {
		return nil, fmt.Errorf("decoding %s: %w", p, err)
	}
	m := decoded.Pixels
	// A grey source stays grey, so that its profile still applies.
	m = m.Convert(raster.Format{Channels: m.Channels - m.Colours() + source.Pixels.Colours(), Depth: 8})
	return &Result{Peer: p, Quality: quality, Data: data, Pixels: m}, nil
}
