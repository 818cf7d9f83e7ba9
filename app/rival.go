package app

import (
	"context"
	"image"
	"math"

	"nrp-studio/app/compress"
	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
)

// Rival is the document's picture in another format.
type Rival struct {
	Quality int
	Data    []byte
	Shown   *pyramid.Pyramid
	Metrics metrics.Result
	Score   float64 // SSIMULACRA 2

	Part     image.Rectangle // if not empty, the rival is of this part alone
	OurBytes int             // what it was matched to
	OurScore float64         // of the result within Part
}

// MatchPeer encodes the original with a peer, as near to a number of bytes as that can come.
func (d *Document) MatchPeer(ctx context.Context, peer peers.Peer, bytes int, progress func(share float64)) (*Rival, error) {
	return d.match(ctx, d.Source, peer, bytes, progress)
}

// PeerPart returns a part around the middle of visible that a peer is quick on, or nothing if it is quick on the whole.
func (d *Document) PeerPart(peer peers.Peer, visible image.Rectangle) image.Rectangle {
	const alwaysWhole = 1 << 19
	if pixels := d.Size.X * d.Size.Y; pixels <= alwaysWhole || pixels <= 2*peer.QuickPixels() {
		return image.Rectangle{}
	}
	pixels, shape := float64(peer.QuickPixels()), float64(visible.Dx()+1)/float64(visible.Dy()+1)
	span := func(length float64, middle, whole int) (from, to int) {
		size := min(max(int(length/previewGrid+0.5), 1)*previewGrid, whole)
		from = min(max(middle-size/2+previewGrid/2, 0), whole-size+previewGrid-1) / previewGrid * previewGrid
		return from, min(from+size, whole)
	}
	middle := visible.Min.Add(visible.Max).Div(2)
	left, right := span(math.Sqrt(pixels*shape), middle.X, d.Size.X)
	top, bottom := span(pixels/float64(right-left), middle.Y, d.Size.Y)
	return image.Rect(left, top, right, bottom)
}

// MatchPeer is that of the document for the size of the result, and with the metadata that the settings keep. If part is
// not empty, it is for that alone, and for the bytes that the result's options take there; then neither has metadata.
func (s State) MatchPeer(ctx context.Context, peer peers.Peer, part image.Rectangle, progress func(share float64)) (*Rival, error) {
	d, result := s.Document, s.Result
	if part.Empty() {
		return d.match(ctx, d.Source.Keeping(s.Settings.Keep()), peer, len(result.Data), progress)
	}
	source := &picture.Picture{Pixels: d.Source.Pixels.View(part)}
	ours, err := d.allowance(ctx, peer, source, result)
	if err != nil {
		return nil, err
	}
	rival, err := d.match(ctx, source, peer, ours, progress)
	if err != nil {
		return nil, err
	}
	rival.Part = part
	rival.OurScore, err = metrics.NewOriginal(source.Pixels, d.Source.Profile).SSIMULACRA2(ctx, result.Stored.View(part), d.Source.Profile)
	return rival, err
}

// allowance is what the result takes in a part, with the peer's headers in place of ours. They count for nothing in the
// whole picture, but AVIF's can be a third of a part's file. The file of one pixel stands for them.
func (d *Document) allowance(ctx context.Context, peer peers.Peer, part *picture.Picture, result *Result) (int, error) {
	pixel := &picture.Picture{Pixels: part.Pixels.View(image.Rect(0, 0, 1, 1))}
	theirHeaders, err := peer.Encode(ctx, pixel, peers.MinQuality)
	if err != nil {
		return 0, err
	}
	ourHeaders, err := d.bytesOfPart(ctx, pixel, result)
	if err != nil {
		return 0, err
	}
	ours, err := d.bytesOfPart(ctx, part, result)
	return ours - ourHeaders + len(theirHeaders.Data), err
}

func (d *Document) bytesOfPart(ctx context.Context, part *picture.Picture, result *Result) (int, error) {
	if result.JPEG() != nil { // it cannot be made of pixels, so the part gets its share
		return int(result.Bytes() * int64(part.Pixels.Width*part.Pixels.Height) / int64(d.Size.X*d.Size.Y)), nil
	}
	data, _, err := compress.Encode(ctx, part, SettingsOf(result.Options, true), nil)
	return len(data), err
}

func (d *Document) match(ctx context.Context, source *picture.Picture, peer peers.Peer, bytes int, progress func(float64)) (*Rival, error) {
	matched, err := peer.Match(ctx, source, bytes, progress)
	if err != nil {
		return nil, err
	}
	measured, err := metrics.Compare(ctx, source.Pixels, matched.Pixels)
	if err != nil {
		return nil, err
	}
	score, err := metrics.NewOriginal(source.Pixels, d.Source.Profile).SSIMULACRA2(ctx, matched.Pixels, d.Source.Profile)
	if err != nil {
		return nil, err
	}
	shown := NewPixels(matched.Pixels, d.display).Shown
	return &Rival{Quality: matched.Quality, Data: matched.Data, Shown: shown, Metrics: measured, Score: score, OurBytes: bytes}, nil
}
