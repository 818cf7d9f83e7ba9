package codec

import (
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/nrp"
	"nrp-studio/codec/internal/weighted"
	"nrp-studio/internal/raster"
)

// Samples returns what the file's encoder makes of a picture in the place and channel of a transform block, before
// it predicts or transforms: row by row, in 8-bit levels around 0. The picture is the original or the decoded one.
// It returns nil for any other block, and for a method that does not start from pixels.
func (f *File) Samples(picture image.Image, block inspect.Block) []float64 {
	split := map[Method]func(*raster.Image, int) []float64{
		Weighted: func(m *raster.Image, channel int) []float64 { return weighted.Samples(m, channel, f.params().Tools) },
		NRP:      nrp.Samples, AOP: nrp.Samples,
	}[f.info.Method]
	whole, format := raster.From(picture), raster.Format{Channels: f.container.Format.Colours(), Depth: 8}
	inside := block.Rect.Intersect(whole.Bounds())
	if split == nil || block.Transform == inspect.NoTransform || inside.Empty() || block.Channel < 0 || block.Channel >= format.Channels {
		return nil
	}
	part, padded := whole.View(inside).Convert(format), raster.New(block.Rect.Dx(), block.Rect.Dy(), format)
	for y := range padded.Height {
		row := padded.Row(y)
		for i := copy(row, part.Row(min(y, part.Height-1))); i < len(row); i++ {
			row[i] = row[i-format.Channels]
		}
	}
	return split(padded, block.Channel)
}
