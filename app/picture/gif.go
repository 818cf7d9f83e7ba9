package picture

import (
	"context"
	"image"
	"image/gif"
	"slices"

	"nrp-studio/internal/raster"
)

// gifFile is what the blocks of a file say.
type gifFile struct {
	rest       []byte
	frames     int
	first      image.Rectangle
	codedBytes int // of the first frame
	profile    []byte
}

const gifHeaderBytes = 13

func (p *Picture) readGIF(ctx context.Context, data []byte) error {
	if len(data) < gifHeaderBytes {
		return errCutShort
	}
	f := parseGIF(data)
	// Like a browser, let the screen grow to hold the frame.
	width, height := max(int(littleEndian.Uint16(data[6:])), f.first.Max.X), max(int(littleEndian.Uint16(data[8:])), f.first.Max.Y)
	if err := checkSize(width, height, max(freePixels, capacity(len(data), lzwRatio, 8))); err != nil {
		return err
	}
	if f.frames == 0 {
		return errCutShort
	}
	if err := checkSize(f.first.Dx(), f.first.Dy(), capacity(f.codedBytes, lzwRatio, 8)); err != nil {
		return err
	}
	screen := littleEndian.AppendUint16(littleEndian.AppendUint16(slices.Clone(data[:6]), uint16(width)), uint16(height))
	decoded, err := gif.Decode(stream(ctx, screen, data[len(screen):]))
	if err != nil {
		return err
	}
	p.Pixels, p.Frames, p.Profile = place(adopt(decoded, false), f.first.Min, width, height), f.frames, f.profile
	return nil
}

func parseGIF(data []byte) *gifFile {
	const extension, application, frame, frameHeaderBytes = '!', 0xff, ',', 10
	f := &gifFile{rest: data[gifHeaderBytes:]}
	f.skipPalette(data[10])
	for len(f.rest) > frameHeaderBytes {
		switch block := f.rest; block[0] {
		case extension:
			f.take(2)
			if block[1] == application && has(block, 2, "\x0bICCRGBG1012") {
				f.take(12)
				f.subBlocks(func(part []byte) { f.profile = append(f.profile, part...) })
			} else {
				f.subBlocks(func([]byte) {})
			}
		case frame:
			f.take(frameHeaderBytes)
			f.skipPalette(block[9])
			f.take(1) // the code size
			size := 0
			f.subBlocks(func(part []byte) { size += len(part) })
			if f.frames++; f.frames == 1 {
				field := func(i int) int { return int(littleEndian.Uint16(block[1+2*i:])) }
				f.first, f.codedBytes = image.Rect(0, 0, field(2), field(3)).Add(image.Pt(field(0), field(1))), size
			}
		default:
			return f
		}
	}
	return f
}

func (f *gifFile) take(n int) []byte {
	taken := f.rest[:min(n, len(f.rest))]
	f.rest = f.rest[len(taken):]
	return taken
}

func (f *gifFile) skipPalette(flags byte) {
	if flags&0x80 != 0 {
		f.take(6 << (flags & 7))
	}
}

func (f *gifFile) subBlocks(visit func([]byte)) {
	for size := f.take(1); len(size) == 1 && size[0] > 0; size = f.take(1) {
		visit(f.take(int(size[0])))
	}
}

// place puts an animation's first frame on its clear canvas, which must hold it.
func place(frame *raster.Image, at image.Point, width, height int) *raster.Image {
	if frame.Width == width && frame.Height == height {
		return frame
	}
	frame = frame.Convert(raster.Format{Channels: frame.Colours() + 1, Depth: frame.Depth})
	canvas := raster.New(width, height, frame.Format)
	for y := range frame.Height {
		copy(canvas.Row(at.Y + y)[at.X*frame.PixelBytes():], frame.Row(y))
	}
	return canvas
}
