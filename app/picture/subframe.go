package picture

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/gif"

	"nrp-studio/app/internal/demux"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

const gifProfile = "ICCRGBG1012"

// readStill reads a GIF, PNG or WebP: its first subframe, on a clear canvas if that is larger.
func (p *Picture) readStill(ctx context.Context, data []byte) error {
	f, err := demux.Parse(data)
	if err != nil {
		return err
	}
	if err := checkSize(max(f.Canvas.X, 1), max(f.Canvas.Y, 1), maxPixels); err != nil {
		return err
	}
	if len(f.Subframes) == 0 {
		return f.Fault
	}
	first := f.Subframes[0]
	if err := p.readSubframe(ctx, f, first); err != nil {
		return err
	}
	if first.Rect.Size() != f.Canvas {
		if err := CheckCanvas(f.Canvas.X, f.Canvas.Y, p.Bytes); err != nil {
			return err
		}
		canvas := raster.New(f.Canvas.X, f.Canvas.Y, raster.Format{Channels: p.Pixels.Colours() + 1, Depth: p.Pixels.Depth})
		canvas.View(first.Rect).CopyFrom(p.Pixels.Convert(canvas.Format))
		p.Pixels = canvas
	}
	p.describe(f)
	return nil
}

// describe gives a whole canvas the metadata of its file, for a still and for every frame of an animation.
func (p *Picture) describe(f *demux.File) {
	p.Frames = f.Count
	switch Format(f.Format) {
	case PNG:
		p.readPNGMetadata(f.Chunks)
	case GIF:
		p.readGIFMetadata(f)
	default:
		p.readWebPMetadata(f.Chunks)
	}
	if f.HasTrailer {
		p.note(OtherDataLeftOut)
	}
	p.turn(p.exifOrientation())
}

func (p *Picture) readGIFMetadata(f *demux.File) {
	const nameEnd, comment = 14, "\xfe"
	if f.PixelShape > 0 {
		p.offerResolution(codec.Resolution{X: 64, Y: float64(f.PixelShape) + 15, Relative: true})
	}
	for _, c := range f.Chunks {
		switch c.Kind {
		case comment:
			p.addComment(c.Body)
		case "XMP DataXMP": // it is not cut into blocks; a ramp of bytes after it leads a reader of blocks to the end
			packet, _, _ := bytes.Cut(c.Whole[min(nameEnd, len(c.Whole)):], []byte("\x01\xff\xfe"))
			p.setXMP(packet)
		case "MGKIPTC0000", "MGK8BIM0000":
			p.setIPTC(c.Body)
		case gifProfile, "NETSCAPE2.0", "ANIMEXTS1.0", "ImageMagick":
		default:
			p.note(OtherDataLeftOut)
		}
	}
}

// readSubframe sets the pixels, and the profile that they are in.
func (p *Picture) readSubframe(ctx context.Context, f *demux.File, s demux.Subframe) (err error) {
	defer catchPanic(&err)
	coded, err := f.Coded(s)
	switch {
	case err != nil:
	case Format(f.Format) == GIF:
		err = p.readGIF(ctx, f, s, coded)
	case Format(f.Format) == PNG:
		err = p.readPNG(ctx, f, s, coded)
	default:
		p.Profile = f.Chunks.Body("ICCP")
		p.Pixels, err = decodeWebP(ctx, demux.WebPChunks(coded))
	}
	if err == nil && f.Canvas != (image.Point{}) && p.Pixels.Bounds().Size() != s.Rect.Size() {
		return errors.New("its frame is not the size that it claims")
	}
	return err
}

func (p *Picture) readGIF(ctx context.Context, f *demux.File, s demux.Subframe, coded []byte) error {
	if err := checkSize(f.Canvas.X, f.Canvas.Y, max(freePixels, capacity(int(min(p.Bytes, maxPixels)), lzwRatio, 8))); err != nil {
		return err
	}
	if err := checkSize(s.Rect.Dx(), s.Rect.Dy(), capacity(len(coded), lzwRatio, 8)); err != nil {
		return err
	}
	decoded, err := gif.Decode(stream(ctx, f.GIFOf(s, coded)...))
	if err == nil {
		p.Pixels, p.Profile = adopt(decoded, false), f.Chunks.Body(gifProfile)
	}
	return err
}
