package picture

import (
	"bytes"
	"context"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

const nrpSignature = "\x89NRP"

func (p *Picture) readNRP(ctx context.Context, data []byte) error {
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	m, _, err := file.Decode(ctx, nil)
	if err != nil {
		return err
	}
	// It was turned upright before it was encoded.
	info := file.Info()
	p.Pixels, p.Profile, p.EXIF, p.Extras, p.Frames = raster.From(m), info.Profile, info.EXIF, info.Extras, info.Frames
	return nil
}
