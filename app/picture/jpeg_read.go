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
	p.Profile = f.Profile()
	if p.Pixels = m; m.Channels == 4 {
		p.setCMYK(m)
	}
	if !f.Ends {
		p.note(NoEndMarker)
	}
	p.readJPEGMetadata(f, data[f.Length:])
	o, _ := f.EXIF()
	if p.turn(o); p.Format == JPEG {
		p.jpegFile = data
	}
	return nil
}

// JPEGFile returns the bytes of the JPEG that the picture was read from, or nil.
func (p *Picture) JPEGFile() []byte { return p.jpegFile }

// describeRepacked is readJPEG for pixels that are already upright and free of inks.
func (p *Picture) describeRepacked(outline []byte) {
	f, _ := jpeg.Parse(outline) // the segments before a fault still count
	if p.Profile = f.Profile(); len(f.Components) == 4 {
		p.spendInkProfile()
	}
	p.readJPEGMetadata(f, outline[f.Length:])
	o, _ := f.EXIF()
	p.turned(o)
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
