package wording

import (
	"fmt"
	"image"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/internal/raster"
)

// Pixel gives the position of a pixel with its values: the stored ones, and sRGB where a profile changes them.
func Pixel(state app.State, at image.Point) string {
	return Readings(at, Reading{Name: lang.L("Original"), Pixels: state.Document.Original}, ResultReading(state, at))
}

// Reading is a picture whose values the status bar gives.
type Reading struct {
	Name   string
	Pixels *app.Pixels // may be nil
	Corner image.Point // where it lies, if it is only a part
}

// ResultReading is the reconstruction, or its preview where that lies over it.
func ResultReading(state app.State, at image.Point) Reading {
	if preview := state.Preview; preview != nil && at.In(preview.Rect) {
		return Reading{lang.L("Preview"), &preview.Pixels, preview.Rect.Min}
	}
	if state.Result == nil {
		return Reading{}
	}
	return Reading{Name: lang.L("Reconstruction"), Pixels: &state.Result.Pixels}
}

// Readings is Pixel for any pictures.
func Readings(at image.Point, readings ...Reading) string {
	parts := []string{fmt.Sprintf("x %d  y %d", at.X, at.Y)}
	for _, r := range readings {
		if inside := at.Sub(r.Corner); r.Pixels != nil && inside.In(r.Pixels.Stored.Bounds()) {
			parts = append(parts, r.Name+"  "+pixelValues(r.Pixels, inside))
		}
	}
	return strings.Join(parts, "   "+Dot+"   ")
}

func pixelValues(p *app.Pixels, at image.Point) string {
	samples := func(m *raster.Image) string {
		values := make([]string, m.Channels)
		for channel := range values {
			values[channel] = strconv.Itoa(int(m.Sample(at.X, at.Y, channel)))
		}
		return strings.Join(values, ", ")
	}
	if shown := p.Shown.Base(); shown != p.Stored {
		return samples(p.Stored) + " (sRGB " + samples(shown) + ")"
	}
	return samples(p.Stored)
}
