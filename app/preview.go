package app

import (
	"context"
	"image"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

const (
	// previewGrid keeps the blocks of a preview where those of the whole picture will be.
	previewGrid = 64
	// smallPicture is the most pixels that are quick enough to encode whole at every move of a slider.
	smallPicture = 1 << 20
)

// Preview is a part of the picture, encoded at fast effort and decoded again.
type Preview struct {
	Rect image.Rectangle
	Pixels
	Options codec.Options
}

// previewPart returns the part to preview, or nothing if that would not be much quicker than the whole.
func (d *Document) previewPart(visible image.Rectangle, settings compress.Settings) image.Rectangle {
	const margin = previewGrid - 1
	part := image.Rectangle{
		Min: visible.Min.Div(previewGrid).Mul(previewGrid),
		Max: visible.Max.Add(image.Pt(margin, margin)).Div(previewGrid).Mul(previewGrid),
	}.Intersect(image.Rectangle{Max: d.Size})
	pixels := d.Size.X * d.Size.Y
	if pixels <= smallPicture || 2*part.Dx()*part.Dy() > pixels || settings.Target.IsSet() || !settings.Options.Method.IsTransform() {
		return image.Rectangle{}
	}
	return part
}

func (d *Document) preview(ctx context.Context, part image.Rectangle, settings compress.Settings) (*Preview, error) {
	settings.Options.Effort = codec.EffortFast
	data, _, err := compress.Encode(ctx, &picture.Picture{Pixels: d.Source.Pixels.View(part)}, settings, nil)
	if err != nil {
		return nil, err
	}
	result, err := decode(ctx, data, codec.DecodeOptions{}, d.display)
	if err != nil {
		return nil, err
	}
	return &Preview{Rect: part, Pixels: result.Pixels, Options: result.Options}, nil
}
