// Package backgroundweighted codes frames from a fixed camera with the weighted word coder. A sample within
// the threshold of the previous decoded frame is kept; any other is predicted and quantised.
// docs/format/background.md describes the data.
package backgroundweighted

import (
	"sync"

	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// Coder implements method.FrameCoder.
type Coder struct{}

var tileCoders = sync.Pool{New: func() any { return new(tileCoder) }}

// EncodeFrame implements method.FrameCoder.
func (Coder) EncodeFrame(dst []byte, decoded, source, previous *raster.Image, p method.Params) []byte {
	t := tileCoders.Get().(*tileCoder)
	defer tileCoders.Put(t)
	t.reset(decoded, previous, p)
	t.source, t.writing, t.encoder = source, true, words.NewEncoder(dst, p.WordLength)
	t.codeTile()
	return t.encoder.Finish()
}

// DecodeFrame implements method.FrameCoder.
func (Coder) DecodeFrame(tile, previous *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	t := tileCoders.Get().(*tileCoder)
	defer tileCoders.Put(t)
	t.reset(tile, previous, p)
	t.decoder = words.NewDecoder(data, p.WordLength)
	if probe != nil {
		t.watcher = newWatcher(probe, tile)
	}
	t.codeTile()
	if !t.decoder.Done() {
		return method.ErrCorrupt
	}
	if probe != nil {
		t.watcher.finish(&t.decoder, len(data))
	}
	return nil
}
