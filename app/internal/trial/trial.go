// Package trial runs the codec in memory.
package trial

import (
	"bytes"
	"context"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Encode returns the whole file. progress, which may be nil, gets a share from 0 to 1.
func Encode(ctx context.Context, m *raster.Image, o codec.Options, progress func(share float64)) ([]byte, error) {
	if progress != nil {
		o.Progress = func(done, total int) { progress(float64(done) / float64(total)) }
	}
	var file bytes.Buffer
	if err := codec.EncodeContext(ctx, &file, m, &o); err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}

// Decode returns the pixels of a file.
func Decode(ctx context.Context, data []byte) (*raster.Image, error) {
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	m, _, err := file.Decode(ctx, nil)
	if err != nil {
		return nil, err
	}
	return raster.From(m), nil
}
