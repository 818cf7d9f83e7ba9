// Package peers encodes pictures as JPEG, WebP and AVIF, for export and so that our results can be set beside theirs.
package peers

import (
	"context"
	"fmt"
	"image"
	"time"

	"nrp-studio/app/internal/sample"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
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
func (p Peer) Name() string { return string(encoders[p].format) }

func (p Peer) String() string { return p.Name() }

// Extension is the ending of the format's files, with the dot.
func (p Peer) Extension() string { return encoders[p].extension }

// Encoder names the encoder, with its version and settings.
func (p Peer) Encoder() string { return p.encoder().library }

// QuickPixels is about how many pixels Match takes on within a few seconds.
func (p Peer) QuickPixels() int { return p.encoder().quickPixels }

// Result is one encoded picture.
type Result struct {
	Peer    Peer
	Quality int
	Data    []byte        // the whole file, with the source's metadata
	Pixels  *raster.Image // what Data decodes to, in the source's colour space
}

// Encode encodes a picture at a quality, and decodes it again.
func (p Peer) Encode(ctx context.Context, source *picture.Picture, quality int) (*Result, error) {
	quality = min(max(quality, MinQuality), MaxQuality)
	data, err := p.encoder().file(ctx, source, source.Pixels, quality)
	if err != nil {
		return nil, err
	}
	return p.result(ctx, source, quality, data)
}

// Match finds the quality whose file is nearest to size bytes. Where the encoder cannot come near, at either end
// of its scale, len(Data) shows it. progress, which may be nil, gets a rough share from 0 to 1.
func (p Peer) Match(ctx context.Context, source *picture.Picture, size int, progress func(share float64)) (*Result, error) {
	found, err := p.encoder().coder(source).Nearest(ctx, source.Pixels, int64(size), progress)
	if err != nil {
		return nil, err
	}
	if progress != nil {
		defer progress(1)
	}
	return p.result(ctx, source, found.Options.Quality, found.Data)
}

// Exporters returns the ways to make files to keep, with the metadata of source. The first is the usual one.
// JPEG's second never halves chroma, which suits saturated detail.
func (p Peer) Exporters(source *picture.Picture) []search.Coder {
	e := p.encoder()
	if p != JPEG {
		return []search.Coder{e.coder(source)}
	}
	usual, full := e, e
	usual.encode, full.encode = jpegWithFullChromaFrom(90), jpegWithFullChromaFrom(MinQuality)
	return []search.Coder{usual.coder(source), full.coder(source)}
}

// Time is about how long this machine takes to encode m once, judged by a piece from its middle.
func (p Peer) Time(ctx context.Context, m *raster.Image) (time.Duration, error) {
	var took time.Duration
	var piece *raster.Image
	for _, reach := range []int{4, 192} { // the first starts the encoder
		middle := m.Bounds().Max.Div(2)
		piece = m.View(image.Rectangle{middle, middle}.Inset(-reach))
		start := time.Now()
		if _, err := p.encoder().file(ctx, new(picture.Picture), piece, 60); err != nil {
			return 0, err
		}
		took = time.Since(start)
	}
	return time.Duration(float64(took) * sample.Scale(m, piece)), nil
}

func (e encoder) coder(source *picture.Picture) search.Coder {
	return search.Coder{
		MaxQuality: MaxQuality, Profile: source.Profile,
		Encode: func(ctx context.Context, m *raster.Image, quality int, _ func(float64)) ([]byte, error) {
			return e.file(ctx, source, m, quality)
		},
		Decode: func(ctx context.Context, data []byte) (*raster.Image, error) { return e.decode(ctx, source, data) },
	}
}

// file encodes m, reduced to the samples that the format holds, with the metadata of source.
func (e encoder) file(ctx context.Context, source *picture.Picture, m *raster.Image, quality int) ([]byte, error) {
	if max(m.Width, m.Height) > e.maxSide {
		return nil, fmt.Errorf("%w: %s holds at most %d pixels a side", picture.ErrTooLarge, e.format, e.maxSide)
	}
	if m.Width*m.Height > e.maxPixels {
		return nil, fmt.Errorf("%w: the %s encoder takes at most %d megapixels", picture.ErrTooLarge, e.format, e.maxPixels/1_000_000)
	}
	if !e.alpha {
		m = picture.Flatten(m)
	}
	if m.Stride != m.Width*m.PixelBytes() { // the libraries ignore a view's stride
		m = m.Clone()
	}
	prepared := new(*source)
	prepared.Pixels = m.Convert(raster.Format{Channels: m.Channels, Depth: 8})
	if !e.grey {
		prepared = prepared.InColour()
	}
	data, err := e.encode(ctx, prepared.Pixels, quality)
	if err == nil {
		data, err = picture.AddMetadata(data, prepared)
	}
	if err != nil {
		return nil, fmt.Errorf("encoding %s: %w", e.format, err)
	}
	return data, nil
}

func (e encoder) decode(ctx context.Context, source *picture.Picture, data []byte) (*raster.Image, error) {
	decoded, err := picture.Decode(ctx, data)
	if err != nil {
		return nil, fmt.Errorf("decoding %s: %w", e.format, err)
	}
	m := decoded.Pixels
	// A grey source stays grey, so that its profile still applies.
	return m.Convert(raster.Format{Channels: m.Channels - m.Colours() + source.Pixels.Colours(), Depth: 8}), nil
}

func (p Peer) result(ctx context.Context, source *picture.Picture, quality int, data []byte) (*Result, error) {
	m, err := encoders[p].decode(ctx, source, data)
	if err != nil {
		return nil, err
	}
	return &Result{Peer: p, Quality: quality, Data: data, Pixels: m}, nil
}
