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

// frameMap is a view that colours each sample of one channel of a frame.
type frameMap struct {
	title         string
	needsOriginal bool // the others need the previous frame
	hasGain       bool
	// draw runs on a worker.
	draw func(subject) drawing
}

// subject is what a map is drawn from.
type subject struct {
	shot          *timeline.Shot
	channel, gain int
}

type drawing struct {
	layer   viewport.Layer
	explain func(*legend.Legend)
}

func frameMaps() []frameMap {
	return []frameMap{
		{title: lang.L("Difference"), hasGain: true, draw: drawDifference},
		{title: lang.L("Mask"), draw: drawMask},
		{title: lang.L("Signs"), draw: drawSigns},
		{title: lang.L("Runs"), draw: drawRuns},
		{title: lang.L("Error"), needsOriginal: true, draw: drawError},
	}
}

var (
	keptColour    = color.NRGBA{R: 0x20, G: 0x20, B: 0x20, A: 0xff}
	changedColour = color.NRGBA{R: 0xf5, G: 0xf5, B: 0xf5, A: 0xff}
)

func drawDifference(s subject) drawing {
	return drawSigned(lang.L("Change since the previous frame, in levels of 255"), 256/s.gain,
		func(x, y int) int { return s.shot.Change(x, y, s.channel) })
}

func drawError(s subject) drawing {
	return drawSigned(lang.L("Reconstruction less original, in levels of 255"), max(s.shot.Options.Threshold, 1),
		func(x, y int) int { return s.shot.Error(x, y, s.channel) })
}

// drawSigned colours values from -limit to limit, and prints them once they have room.
func drawSigned(title string, limit int, value func(x, y int) int) drawing {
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
				if v := value(x, y); v != 0 {
					c.Label(image.Rect(x, y, x+1, y+1), strconv.Itoa(v))
				}
			}
		}
	}
	return drawing{
		layer: viewport.Stack(viewport.Sampled(func(x, y int) color.NRGBA { return palette[255+value(x, y)] }), numbers),
		explain: func(l *legend.Legend) {
			l.SetScale(title, legend.Diverging, fmt.Sprintf("−%d", limit), "0", fmt.Sprintf("+%d", limit))
		},
	}
}

func (s subject) bySign(falling, rising color.NRGBA) viewport.Layer {
	return viewport.Sampled(func(x, y int) color.NRGBA {
		switch change := s.shot.Change(x, y, s.channel); {
		case change < 0:
			return falling
		case change > 0:
			return rising
		}
		return keptColour
	})
}

func (s subject) share(samples int) string {
	return fmt.Sprintf("%.1f%%", 100*float64(samples)/float64(s.shot.Previous.Width*s.shot.Previous.Height))
}

func drawMask(s subject) drawing {
	mask := s.shot.Mask(s.channel)
	return drawing{s.bySign(changedColour, changedColour), func(l *legend.Legend) {
		l.SetKeys(fmt.Sprintf(lang.L("The mask holds %s of the samples"), s.share(mask.Rising+mask.Falling)),
			legend.Key{Colour: changedColour, Label: lang.L("changed")}, legend.Key{Colour: keptColour, Label: lang.L("kept")})
	}}
}

func drawSigns(s subject) drawing {
	mask := s.shot.Mask(s.channel)
	return drawing{s.bySign(legend.Sky, legend.Orange), func(l *legend.Legend) {
		l.SetKeys(lang.L("Signs of the masked samples"),
			legend.Key{Colour: legend.Orange, Label: fmt.Sprintf(lang.L("rising, %s"), s.share(mask.Rising))},
			legend.Key{Colour: legend.Sky, Label: fmt.Sprintf(lang.L("falling, %s"), s.share(mask.Falling))},
			legend.Key{Colour: keptColour, Label: lang.L("kept")})
	}}
}

// drawRuns colours each run of the mask by its length, and dims those of kept samples.
func drawRuns(s subject) drawing {
	mask := s.shot.Mask(s.channel)
	const topHeight = 9 // of a run of 256
	changed := legend.Viridis.Palette(1, topHeight)
	kept := *changed
	for i, c := range kept {
		dim := func(v byte) byte { return 0xff - (0xff-v)/5 }
		kept[i] = color.NRGBA{R: dim(c.R), G: dim(c.G), B: dim(c.B), A: 0xff}
	}
	layer := viewport.Sampled(func(x, y int) color.NRGBA {
		if s.shot.Change(x, y, s.channel) == 0 {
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
