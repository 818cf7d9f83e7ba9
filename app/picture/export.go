package picture

import (
	"context"
	"errors"
	"fmt"
	"io"

	"nrp-studio/app/safefile"
	"nrp-studio/internal/raster"
)

// writer is a format's encoder, and what the format can hold.
type writer struct {
	write                          func(context.Context, io.Writer, *Picture) error
	grey, colour, alpha, deep, icc bool
	exifBytes                      int
}

func writerFor(f Format) writer {
	switch f {
	case PNG:
		return writer{write: writePNG, grey: true, colour: true, alpha: true, deep: true, icc: true, exifBytes: maxMetadataBytes}
	case TIFF:
		return writer{write: writeTIFF, grey: true, colour: true, alpha: true, deep: true, icc: true, exifBytes: maxMetadataBytes}
	case JPEG:
		return writer{write: writeJPEG, grey: true, colour: true, icc: true, exifBytes: maxJPEGEXIF}
	case BMP:
		return writer{write: writeBMP, colour: true, alpha: true, icc: true}
	case PPM:
		return writer{write: writePNM, colour: true, deep: true}
	case PGM:
		return writer{write: writePNM, grey: true, deep: true}
	case PNM:
		return writer{write: writePNM, grey: true, colour: true, alpha: true, deep: true}
	case PAM:
		return writer{write: writePAM, grey: true, colour: true, alpha: true, deep: true}
	}
	return writer{}
}

// Save writes a picture safely, in the format that the path's extension names.
func Save(ctx context.Context, path string, mode safefile.Mode, p *Picture) error {
	format, err := FormatFor(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return safefile.Write(ctx, path, mode, func(w io.Writer) error { return Encode(ctx, w, p, format) })
}

// Encode writes a picture's Pixels, with its Profile and EXIF. Losses says what the format cannot keep.
func Encode(ctx context.Context, w io.Writer, p *Picture, f Format) error {
	format := writerFor(f)
	if format.write == nil {
		return fmt.Errorf("cannot write pictures as %s", f)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	out := &Picture{Pixels: p.Pixels, Profile: p.Profile, EXIF: p.EXIF}
	for _, loss := range Losses(p, f) {
		switch loss {
		case FlattenedOnWhite:
			out.Pixels = Flatten(out.Pixels)
		case ReducedToGrey:
			out.Pixels = toGrey(out.Pixels)
		case ReducedTo8Bits:
			out.Pixels = out.Pixels.Convert(raster.Format{Channels: out.Pixels.Channels, Depth: 8})
		case EXIFDropped:
			out.EXIF = nil
		}
	}
	// Other programs ignore a profile that is not for the picture's channels.
	if !format.grey || format.icc && profileIsFor(p.Profile, "RGB ") {
		out = out.InColour()
	}
	return format.write(ctx, w, out)
}

// WithMetadata adds a profile and EXIF data to a still JPEG, WebP or AVIF file that an encoder wrote without any.
func WithMetadata(file, profile, exif []byte) ([]byte, error) {
	switch format := Sniff(file); {
	case len(profile) == 0 && len(exif) == 0:
		return file, nil
	case format == JPEG:
		return jpegWithMetadata(file, profile, exif)
	case format == WebP:
		return webpWithMetadata(file, profile, exif)
	case format == AVIF:
		return avifWithMetadata(file, profile, exif)
	}
	return nil, errors.New("not a JPEG, WebP or AVIF file")
}

// Losses lists what a file of format f cannot keep of a picture.
func Losses(p *Picture, f Format) (notes []Note) {
	format, m := writerFor(f), p.Pixels
	add := func(note Note, lost bool) {
		if lost {
			notes = append(notes, note)
		}
	}
	add(FlattenedOnWhite, m.HasAlpha() && !format.alpha)
	add(ReducedToGrey, m.Colours() == 3 && !format.colour)
	add(ReducedTo8Bits, m.Depth == 16 && !format.deep)
	add(ProfileDropped, !format.icc && p.Profile != nil && NewDisplay(p.Profile).Converts(m.Format))
	add(EXIFDropped, len(p.EXIF) > format.exifBytes)
	return notes
}

// InColour returns a grey picture as RGB that shows the same, for formats without grey. A colour picture is returned itself.
func (p *Picture) InColour() *Picture {
	if p.Pixels.Colours() == 3 {
		return p
	}
	out := *p
	out.Pixels = p.Pixels.Convert(raster.Format{Channels: p.Pixels.Channels + 2, Depth: p.Pixels.Depth})
	if profileIsFor(p.Profile, "GRAY") {
		out.Profile = NewDisplay(p.Profile).greyAsRGB()
	}
	return &out
}

// writeRows writes the samples as they are stored.
func writeRows(w io.Writer, m *raster.Image) error {
	if size := m.Width * m.PixelBytes(); m.Stride == size {
		_, err := w.Write(m.Pix[:size*m.Height])
		return err
	}
	return writeRows(w, m.Clone())
}
