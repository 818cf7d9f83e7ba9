package picture

import (
	"context"
	"errors"

	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

const (
	jpegStart = jpeg.Start
	jpegEnd   = "\xff\xd9"
)

func (p *Picture) readJPEG(ctx context.Context, data []byte) error {
	f, m, err := decodeJPEG(ctx, data)
	if err != nil {
		return err
	}
	p.Profile = jpegProfile(f)
	if p.Pixels = m; m.Channels == 4 {
		p.setCMYK(m)
	}
	if !f.Ends {
		p.note(NoEndMarker)
	}
	p.readJPEGMetadata(f, data[f.Length:])
	p.turn(p.exifOrientation())
	return nil
}

// decodeJPEG returns grey or RGB, or the four inks of CMYK.
func decodeJPEG(ctx context.Context, data []byte) (f *jpeg.File, m *raster.Image, err error) {
	f, err = jpeg.Parse(data)
	if kind, unsupported := errors.AsType[jpeg.UnsupportedError](err); unsupported {
		return nil, nil, &UnsupportedError{string(kind)}
	}
	if tooLarge := checkSize(f.Width, f.Height, maxPixels); errors.Is(tooLarge, ErrTooLarge) {
		return nil, nil, tooLarge
	}
	if err == nil {
		m, err = f.Pixels(ctx)
	}
	return f, m, err
}

// appendUntransformed adds the segment which says that the channels are stored as they are, not as YCbCr.
func appendUntransformed(file []byte) []byte {
	return appendJPEGSegment(file, markerAdobe, []byte("Adobe\x00\x64\x00\x00\x00\x00\x00"))
}
