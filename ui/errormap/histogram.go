package errormap

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/difference"
	"nrp-studio/app/metrics"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
)

const (
	barsEachSide    = 32
	histogramWidth  = 4 * (2*barsEachSide + 1)
	histogramHeight = 36
)

// histogram shows how many samples have each signed error, on a logarithmic scale.
type histogram struct {
	widget.BaseWidget
	bars      *fyne.Container
	low, high *kit.Text
}

// ifRoom puts its second object at the right of the first, unless that would make the picture above them scroll.
type ifRoom struct{}

func (ifRoom) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().Max(fyne.NewSize(0, objects[1].MinSize().Height))
}

func (ifRoom) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	width := objects[1].MinSize().Width
	fits := objects[0].MinSize().Width+width <= size.Width
	if kit.SetVisible(objects[1], fits); !fits {
		width = 0
	}
	kit.Place(objects[0], 0, 0, size.Width-width, size.Height)
	kit.Place(objects[1], size.Width-width, 0, width, size.Height)
}

func newHistogram() *histogram {
	h := &histogram{bars: container.NewWithoutLayout(), low: kit.NewCaption(""), high: kit.NewCaption("")}
	h.high.Alignment = fyne.TextAlignTrailing
	h.ExtendBaseWidget(h)
	return h
}

// bin sums the counts into bars that take in the largest error, and returns the error of the outermost.
func bin(counts *metrics.Histogram, channel int) (bars []int, reach int) {
	count := func(e int) int {
		if channel != difference.AllChannels {
			return counts.Count(channel, e)
		}
		return counts.Count(0, e) + counts.Count(1, e) + counts.Count(2, e)
	}
	largest := 255
	for largest > 1 && count(largest)+count(-largest) == 0 {
		largest--
	}
	width := ((largest + barsEachSide - 1) / barsEachSide) | 1 // odd, so that the middle bar is centred on 0
	bars = make([]int, 2*barsEachSide+1)
	for e := -largest; e <= largest; e++ {
		bars[(e+barsEachSide*width+width/2)/width] += count(e)
	}
	return bars, barsEachSide * width
}

func (h *histogram) set(counts *metrics.Histogram, channel int) {
	bars, reach := bin(counts, channel)
	width, tallest := histogramWidth/float32(len(bars)), math.Log1p(float64(slices.Max(bars)))
	h.bars.Objects = nil
	for i, count := range bars {
		height := histogramHeight * float32(math.Log1p(float64(count))/tallest)
		bar := canvas.NewRectangle(legend.Sky)
		kit.Place(bar, float32(i)*width, histogramHeight-height, width-1, height)
		h.bars.Objects = append(h.bars.Objects, bar)
	}
	h.bars.Refresh()
	h.low.SetText(fmt.Sprintf("−%d", reach))
	h.high.SetText(fmt.Sprintf("+%d", reach))
}

func (h *histogram) CreateRenderer() fyne.WidgetRenderer {
	zero := kit.NewCaption("0")
	zero.Alignment = fyne.TextAlignCenter
	plot := container.NewGridWrap(fyne.NewSize(histogramWidth, histogramHeight), h.bars)
	chart := kit.Column(0, plot, container.NewStack(h.low, zero, h.high))
	return widget.NewSimpleRenderer(kit.Row(kit.NewCaption(lang.L("Samples by error (log)")), chart))
}
