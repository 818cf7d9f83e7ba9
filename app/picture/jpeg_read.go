package picture

import (
	"context"
	"errors"
	"slices"

	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// Markers, from table B.1 of ITU-T T.81.
const (
	markerJFIF  = 0xe0
	markerEXIF  = 0xe1
	markerICC   = 0xe2
	markerAdobe = 0xee

	jpegStart = jpeg.Start
	jpegEnd   = "\xff\xd9"
	iccPrefix = "ICC_PROFILE\x00"
)

func (p *Picture) readJPEG(ctx context.Context, data []byte) error {
	f, m, err := decodeJPEG(ctx, data)
	if err != nil {
		return err
	}
	pieces := slices.DeleteFunc(f.Application(markerICC, iccPrefix), func(piece []byte) bool { return len(piece) <= 2 })
	slices.SortStableFunc(pieces, func(a, b []byte) int { return int(a[0]) - int(b[0]) })
	for _, piece := range pieces {
		p.Profile = append(p.Profile, piece[2:]...)
	}
	if p.Pixels = m; m.Channels == 4 {
		p.setCMYK(m)
	}
	if !f.Ends {
		p.note(NoEndMarker)
	}
	if exif := f.Application(markerEXIF, exifPrefix); exif != nil {
		p.setEXIF(exif[0])
	}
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
