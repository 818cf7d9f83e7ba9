// Package hevc decodes the coded pictures of a HEIC file with libde265, compiled to WebAssembly and run in a worker process.
package hevc

import (
	"context"
	"image"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/internal/worker"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

var decoder = worker.New("HEIC decoder", decode)

// Decode returns the picture in grey or RGB, at 16 bits if it has more than 8. The caller has checked its sizes and its matrix.
func Decode(ctx context.Context, m heif.Mosaic) (*raster.Image, error) { return decoder.Call(ctx, m) }

func decode(m heif.Mosaic) (*raster.Image, error) {
	c := m.Coding
	format := raster.Format{Channels: 3, Depth: (c.Depth + 7) &^ 7}
	if c.Chroma == heif.Monochrome {
		format.Channels = 1
	}
	out, colours := raster.New(m.Size.X, m.Size.Y, format), newConverter(c)
	return out, bands.Run(context.Background(), len(m.Tiles), 1, func(i, _ int) error {
		area := image.Rect(0, 0, c.Width, c.Height).Add(image.Pt(i%m.Columns*c.Width, i/m.Columns*c.Height))
		if !area.Overlaps(out.Bounds()) {
			return nil
		}
		samples, err := decodeTile(m.Tiles[i], c)
		if err == nil {
			colours.fill(out.View(area), samples)
		}
		return err
	})
}
