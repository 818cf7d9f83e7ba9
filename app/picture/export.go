package picture

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// features is a set of things that a format can hold.
type features uint

const (
	holdsGrey features = 1 << iota
	holdsColour
	holdsAlpha
	holds16Bits
	holdsProfile
	holdsCodePoints
	holdsResolution
	holdsPixelShape
	holdsEXIF
	holdsXMP
	holdsIPTC

	holdsAnyPixels = holdsGrey | holdsColour | holdsAlpha | holds16Bits
	holdsUsualData = holdsProfile | holdsResolution | holdsPixelShape | holdsEXIF | holdsXMP
)

// writer is a format's encoder, if it is in this package, and what the format can hold.
type writer struct {
	write func(context.Context, io.Writer, *Picture) error
	holds features
}

func (w writer) lacks(f features) bool { return w.holds&f == 0 }

func writerFor(f Format) writer {
	return map[Format]writer{
		PNG:  {writePNG, holdsAnyPixels | holdsUsualData | holdsIPTC | holdsCodePoints},
		TIFF: {writeTIFF, holdsAnyPixels | holdsUsualData | holdsIPTC},
		JPEG: {writeJPEG, holdsGrey | holdsColour | holdsUsualData | holdsIPTC},
		WebP: {nil, holdsColour | holdsAlpha | holdsUsualData},
		AVIF: {nil, holdsGrey | holdsColour | holdsAlpha | holdsUsualData | holdsCodePoints},
		BMP:  {writeBMP, holdsColour | holdsAlpha | holdsProfile | holdsResolution},
		PPM:  {writePNM, holdsColour | holds16Bits},
		PGM:  {writePNM, holdsGrey | holds16Bits},
		PNM:  {writePNM, holdsAnyPixels},
		PAM:  {writePAM, holdsAnyPixels},
	}[f]
}

// Save writes a picture safely, in the format that the path's extension names.
func Save(ctx context.Context, path string, mode safefile.Mode, p *Picture) error {
	format, err := FormatFor(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return safefile.Write(ctx, path, mode, func(w io.Writer) error { return Encode(ctx, w, p, format) })
}

// Encode writes a picture's Pixels with its metadata. Losses says what the format cannot keep.
func Encode(ctx context.Context, w io.Writer, p *Picture, f Format) error {
	format := writerFor(f)
	if format.write == nil {
		return fmt.Errorf("cannot write pictures as %s", f)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	out := new(*p)
	for _, loss := range Losses(p, f) {
		switch loss {
		case FlattenedOnWhite:
			out.Pixels = Flatten(out.Pixels)
		case ReducedToGrey:
			out.Pixels = toGrey(out.Pixels)
		case ReducedTo8Bits:
			out.Pixels = out.Pixels.Convert(raster.Format{Channels: out.Pixels.Channels, Depth: 8})
		}
	}
	// Other programs ignore a profile that is not for the picture's channels.
	if format.lacks(holdsGrey) || !format.lacks(holdsProfile) && profileIsFor(p.Profile, "RGB ") {
		out = out.InColour()
	}
	return format.write(ctx, w, out)
}

// WithMetadata is AddMetadata for a profile and EXIF data alone.
func WithMetadata(file, profile, exif []byte) ([]byte, error) {
	if len(profile) == 0 && len(exif) == 0 {
		return file, nil
	}
	return AddMetadata(file, &Picture{Profile: profile, EXIF: exif})
}

// AddMetadata gives p's colour space and metadata to a still JPEG, WebP or AVIF file that an encoder wrote without any.
// Losses says what the format cannot keep.
func AddMetadata(file []byte, p *Picture) ([]byte, error) {
	switch Sniff(file) {
	case JPEG:
		return jpegWithMetadata(file, p)
	case WebP:
		return webpWithMetadata(file, p)
	case AVIF:
		return avifWithMetadata(file, p)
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
	add(FlattenedOnWhite, m.HasAlpha() && format.lacks(holdsAlpha))
	add(ReducedToGrey, m.Colours() == 3 && format.lacks(holdsColour))
	add(ReducedTo8Bits, m.Depth == 16 && format.lacks(holds16Bits))
	add(ProfileDropped, format.lacks(holdsProfile) && p.Profile != nil && NewDisplay(p.Profile).Converts(m.Format))
	add(HDRDropped, format.lacks(holdsCodePoints) && isHDR(p.CodePoints))
	add(ResolutionDropped, !isAssumed(p.Resolution) &&
		(format.lacks(holdsResolution) || p.Resolution.Relative && format.lacks(holdsPixelShape)))
	add(EXIFDropped, len(p.EXIF) > 0 && format.lacks(holdsEXIF) || f == JPEG && len(p.EXIF) > maxJPEGEXIF ||
		f == TIFF && len(p.EXIF) > 0 && parseEXIF(p.EXIF) == nil)
	add(XMPDropped, len(p.XMP) > 0 && (format.lacks(holdsXMP) || f == JPEG && appendJPEGXMP(nil, p.XMP) == nil))
	add(IPTCDropped, len(p.IPTC) > 0 && format.lacks(holdsIPTC))
	add(TextDropped, slices.ContainsFunc(p.Texts, func(t codec.Text) bool {
		return (f != PNG || !isPNGText(t)) && (f != JPEG || !isJPEGComment(t))
	}))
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
