package picture

import (
	"context"
	"image"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

type orientation = raster.Orientation

const upright = raster.Upright

func (p *Picture) exifOrientation() orientation {
	if d := parseEXIF(p.EXIF); d != nil {
		return orientation(d.Int(tagOrientation, int(upright)))
	}
	return upright
}

// turn stands the pixels upright.
func (p *Picture) turn(o orientation) {
	if o.Turns() {
		p.Pixels = turnedCopy(p.Pixels, o)
	}
	p.turned(o)
}

// turned leaves the metadata of pixels that now stand upright in a form that makes no program turn them again.
func (p *Picture) turned(o orientation) {
	if d := parseEXIF(p.EXIF); d != nil {
		d.Overwrite(tagOrientation, int(upright))
	}
	if !o.Turns() {
		return
	}
	size := p.Pixels.Bounds().Size()
	p.follow(reshaping{o, o.Size(size), size})
}

func turnedCopy(m *raster.Image, o orientation) *raster.Image {
	const bandRows = 64
	size := o.Size(m.Bounds().Size())
	out := raster.New(size.X, size.Y, m.Format)
	_ = bands.Run(context.Background(), size.Y, bandRows, func(from, to int) error {
		band := image.Rect(0, from, size.X, to)
		o.Copy(out.View(band), m.View(o.Inverse().Rect(band, size)))
		return nil
	})
	return out
}
