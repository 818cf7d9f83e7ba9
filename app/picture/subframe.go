package picture

import (
	"context"
	"errors"
	"image"
	"image/gif"

	"nrp-studio/app/internal/demux"
	"nrp-studio/internal/raster"
)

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
	p.setEXIF(f.Chunks.Body("eXIf", "EXIF"))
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
		p.Pixels, p.Profile = adopt(decoded, false), f.Chunks.Body("ICCRGBG1012")
	}
	return err
}
