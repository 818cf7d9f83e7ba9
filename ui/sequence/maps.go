package sequence

import (
	"fmt"
	"image"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/timeline"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

// frameMap colours each sample of one channel of a frame by what the decoder reports of it.
type frameMap struct {
	draw    func(mask *timeline.Mask, gain int) drawing // runs on a worker
	hasGain bool

	sentence string // with a place for the method
}

type drawing struct {
	layer   viewport.Layer
	explain func(*legend.Legend)
}

var (
	keptColour    = color.NRGBA{R: 0x20, G: 0x20, B: 0x20, A: 0xff}
	changedColour = color.NRGBA{R: 0xf5, G: 0xf5, B: 0xf5, A: 0xff}
)

// drawDifference also prints the changes, once they have room.
func drawDifference(mask *timeline.Mask, gain int) drawing {
	limit := 256 / gain
	var palette [511]color.NRGBA
	for i := range palette {
		palette[i] = legend.Diverging.At(0.5 + float64(i-255)/float64(2*limit))
	}
	numbers := func(c *viewport.Canvas) {
		if !c.LabelFits(1, 3) {
			return
		}
		visible := c.Visible()
		for y := visible.Min.Y; y < visible.Max.Y; y++ {
			for x := visible.Min.X; x < visible.Max.X; x++ {
				if v := mask.Change(x, y); v != 0 {
					c.Label(image.Rect(x, y, x+1, y+1), strconv.Itoa(v))
				}
			}
		}
	}
	return drawing{
		layer: viewport.Stack(viewport.Sampled(func(x, y int) color.NRGBA { return palette[255+mask.Change(x, y)] }), numbers),
		explain: func(l *legend.Legend) {
			title := lang.L("Change since the previous frame, in levels of 255")
			l.SetScale(title, legend.Diverging, fmt.Sprintf("−%d", limit), "0", fmt.Sprintf("+%d", limit))
		},
	}
}

func bySign(mask *timeline.Mask, falling, rising color.NRGBA) viewport.Layer {
	return viewport.Sampled(func(x, y int) color.NRGBA {
		switch change := mask.Change(x, y); {
		case change < 0:
			return falling
		case change > 0:
			return rising
		}
		return keptColour
	})
}

func share(mask *timeline.Mask, samples int) string {
	return fmt.Sprintf("%.1f%%", 100*float64(samples)/float64(mask.RunHeights.Width*mask.RunHeights.Height))
}

func drawMask(mask *timeline.Mask, _ int) drawing {
	return drawing{bySign(mask, changedColour, changedColour), func(l *legend.Legend) {
		l.SetKeys(fmt.Sprintf(lang.L("The mask holds %s of the samples"), share(mask, mask.Rising+mask.Falling)),
			legend.Key{Colour: changedColour, Label: lang.L("changed")}, legend.Key{Colour: keptColour, Label: lang.L("kept")})
	}}
}

func drawSigns(mask *timeline.Mask, _ int) drawing {
	return drawing{bySign(mask, legend.Sky, legend.Orange), func(l *legend.Legend) {
		l.SetKeys(lang.L("Signs of the masked samples"),
			legend.Key{Colour: legend.Orange, Label: fmt.Sprintf(lang.L("rising, %s"), share(mask, mask.Rising))},
			legend.Key{Colour: legend.Sky, Label: fmt.Sprintf(lang.L("falling, %s"), share(mask, mask.Falling))},
			legend.Key{Colour: keptColour, Label: lang.L("kept")})
	}}
}

// drawRuns colours each run of the mask by its length, and dims those of kept samples.
func drawRuns(mask *timeline.Mask, _ int) drawing {
	const topHeight = 9 // of a run of 256
	changed := legend.Viridis.Palette(1, topHeight)
	kept := *changed
	for i, c := range kept {
		dim := func(v byte) byte { return 0xff - (0xff-v)/5 }
		kept[i] = color.NRGBA{R: dim(c.R), G: dim(c.G), B: dim(c.B), A: 0xff}
	}
	layer := viewport.Sampled(func(x, y int) color.NRGBA {
		if mask.Change(x, y) == 0 {
			return kept[mask.RunHeights.Sample(x, y, 0)]
		}
		return changed[mask.RunHeights.Sample(x, y, 0)]
	})
	return drawing{layer, func(l *legend.Legend) {
		title := fmt.Sprintf(lang.L("Run length in samples, pale where kept. Runs: %s; longest: %s changed, %s kept"),
			kit.Count(int64(mask.Runs)), kit.Count(int64(mask.LongestChanged)), kit.Count(int64(mask.LongestKept)))
		l.SetScale(title, legend.Viridis, "1", "4", "16", "64", "256+")
	}}
}
