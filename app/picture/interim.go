package picture

import (
	"context"
	"image"
	_ "image/gif" // decoder
	"image/jpeg"
	"image/png"
	"io"

	_ "github.com/jsummers/gobmp" // decoder
	_ "golang.org/x/image/tiff"   // decoder
	_ "golang.org/x/image/webp"   // decoder
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	maxJPEGEXIF  = 65527
)

func (p *Picture) readAny(ctx context.Context, data []byte) error {
	m, _, err := image.Decode(stream(ctx, data))
	if err == nil {
		p.Pixels = adopt(m, false)
	}
	return err
}

func (p *Picture) readPNG(ctx context.Context, data []byte) error  { return p.readAny(ctx, data) }
func (p *Picture) readJPEG(ctx context.Context, data []byte) error { return p.readAny(ctx, data) }
func (p *Picture) readGIF(ctx context.Context, data []byte) error  { return p.readAny(ctx, data) }
func (p *Picture) readBMP(ctx context.Context, data []byte) error  { return p.readAny(ctx, data) }
func (p *Picture) readTIFF(ctx context.Context, data []byte) error { return p.readAny(ctx, data) }
func (p *Picture) readWebP(ctx context.Context, data []byte) error { return p.readAny(ctx, data) }
func (p *Picture) readAVIF(ctx context.Context, data []byte) error { return p.readAny(ctx, data) }
func (p *Picture) readNRP(ctx context.Context, data []byte) error  { return p.readAny(ctx, data) }

func isNRP(head []byte) bool { return has(head, 0, "NRP") || has(head, 1, "NRP") }

func writePNG(_ context.Context, w io.Writer, p *Picture) error {
	return png.Encode(w, p.Pixels.Standard())
}
func writeJPEG(_ context.Context, w io.Writer, p *Picture) error {
	return jpeg.Encode(w, p.Pixels.Standard(), nil)
}

var writeTIFF, writeBMP func(context.Context, io.Writer, *Picture) error
