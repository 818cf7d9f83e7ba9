package inspector

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

var coverColour = color.NRGBA{R: 0x5a, G: 0x3a, B: 0x22, A: 0xff}

// cover hides the parts of a map of coefficients that the file codes as pixels. It is nil if there are none.
type cover viewport.Layer

// shareAsPixels is about how much of the picture a transform method's file codes as pixels.
func shareAsPixels(result *app.Result) float64 {
	area := 0
	for block := range result.Survey.BlocksIn(result.Stored.Bounds(), inspect.AllChannels) {
		if block.Exact {
			area += block.Rect.Dx() * block.Rect.Dy()
		}
	}
	return float64(area) / float64(result.Stored.Width*result.Stored.Height)
}

// overGrey lets a pixel of the picture show through a colour in grey, so that the legend holds.
func overGrey(colour color.NRGBA, pixels *raster.Image, x, y int) color.NRGBA {
	green := byte(pixels.Sample(x, y, pixels.Colours()/2)) // near enough to brightness
	return sketch.Mix(colour, color.NRGBA{R: green, G: green, B: green}, 0.25)
}

func newCover(task job.Task, result *app.Result) (cover, error) {
	if shareAsPixels(result) == 0 {
		return nil, nil
	}
	m, err := result.Survey.Classify(task, inspect.AllChannels, func(inspect.Block, bool) survey.Class { return asPixels }, nil)
	return cover(viewport.Sampled(func(x, y int) color.NRGBA {
		if image.Pt(x, y).In(m.Classes.Bounds()) && m.Classes.Row(y)[x] == asPixels {
			return overGrey(coverColour, result.Shown.Base(), x, y)
		}
		return color.NRGBA{}
	})), err
}

func (c cover) over(layers ...viewport.Layer) viewport.Layer {
	return viewport.Stack(append(layers, viewport.Layer(c))...)
}

// keys adds the cover to those of a legend.
func (c cover) keys(keys ...legend.Key) []legend.Key {
	if c == nil {
		return keys
	}
	return append(keys, legend.Key{Colour: coverColour, Label: lang.L("coded as pixels, with no coefficients")})
}

// title adds the cover to the title of a scale.
func (c cover) title(title string) string {
	if c == nil {
		return title
	}
	return lang.L("Brown is coded as pixels, with no coefficients") + wording.Dot + title
}
