package app

import (
	"context"

	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/app/pyramid"
)

// Rival is the document's picture in another format.
type Rival struct {
	Quality int
	Data    []byte
	Shown   *pyramid.Pyramid
	Metrics metrics.Result
	Score   float64 // SSIMULACRA 2
}

// MatchPeer encodes the original with a peer, as near to a number of bytes as that can come.
func (d *Document) MatchPeer(ctx context.Context, peer peers.Peer, bytes int, progress func(share float64)) (*Rival, error) {
	matched, err := peer.Match(ctx, d.Source, bytes, progress)
	if err != nil {
		return nil, err
	}
	measured, err := metrics.Compare(ctx, d.Source.Pixels, matched.Pixels)
	if err != nil {
		return nil, err
	}
	score, err := metrics.NewOriginal(d.Source.Pixels, d.Source.Profile).SSIMULACRA2(ctx, matched.Pixels, d.Source.Profile)
	if err != nil {
		return nil, err
	}
	shown := NewPixels(matched.Pixels, d.display).Shown
	return &Rival{Quality: matched.Quality, Data: matched.Data, Shown: shown, Metrics: measured, Score: score}, nil
}
