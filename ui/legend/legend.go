package legend

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

const (
	barWidth  = 220
	barHeight = 8
	keySide   = 11
)

// Key names one colour.
type Key struct {
	Colour color.NRGBA
	Label  string
}

// Legend is one row that says what the colours of a map mean. Its height never changes.
type Legend struct {
	widget.BaseWidget
	row *fyne.Container
}

// New returns an empty legend.
func New() *Legend {
	l := &Legend{row: kit.Row()}
	l.ExtendBaseWidget(l)
	return l
}

// SetScale shows a scale with two or more evenly spaced labels. The title names the quantity and its unit.
func (l *Legend) SetScale(title string, s Scale, labels ...string) {
	strip := image.NewNRGBA(image.Rect(0, 0, barWidth, 1))
	for x := range barWidth {
		strip.SetNRGBA(x, 0, s.At(float64(x)/(barWidth-1)))
	}
	bar := container.New(barLayout{}, canvas.NewImageFromImage(strip))
	for _, label := range labels {
		bar.Add(kit.NewCaption(label))
	}
	l.set(title, bar)
}

// SetKeys shows named colours.
func (l *Legend) SetKeys(title string, keys ...Key) {
	parts := make([]fyne.CanvasObject, len(keys))
	for i, key := range keys {
		swatch := &canvas.Rectangle{FillColor: key.Colour, StrokeColor: Grey, StrokeWidth: 0.5, CornerRadius: 2}
		swatch.SetMinSize(fyne.NewSquareSize(keySide))
		parts[i] = container.NewHBox(container.NewCenter(swatch), kit.NewCaption(key.Label))
	}
	l.set(title, parts...)
}

func (l *Legend) set(title string, parts ...fyne.CanvasObject) {
	heading := kit.NewCaption(title)
	heading.Colour = theme.ColorNameForeground
	l.row.Objects = append([]fyne.CanvasObject{heading}, parts...)
	l.row.Refresh()
}

// MinSize implements fyne.Widget.
func (l *Legend) MinSize() fyne.Size { return l.BaseWidget.MinSize().Max(fyne.NewSize(0, 34)) }

// CreateRenderer implements fyne.Widget.
func (l *Legend) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(kit.Inset(kit.Gap, 4, l.row))
}

// barLayout puts the first object on top and spreads the others under it, the outer ones flush with its ends.
type barLayout struct{}

func (barLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(barWidth, 26) }

func (barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	top := (size.Height - 24) / 2
	kit.Place(objects[0], 0, top, size.Width, barHeight)
	labels := objects[1:]
	for i, label := range labels {
		need := label.MinSize()
		x := size.Width*float32(i)/float32(max(len(labels)-1, 1)) - need.Width/2
		kit.Place(label, min(max(x, 0), size.Width-need.Width), top+barHeight+1, need.Width, need.Height)
	}
}
