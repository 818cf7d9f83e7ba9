package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Meter is a thin line that grows with progress.
type Meter struct {
	widget.BaseWidget
	share float64
	line  *Surface
}

// NewMeter returns an empty meter.
func NewMeter() *Meter {
	m := &Meter{line: NewSurface(theme.ColorNamePrimary)}
	m.ExtendBaseWidget(m)
	return m
}

// SetShare fills the meter up to a share of 1. A negative share, which is unknown, shows a start.
func (m *Meter) SetShare(share float64) {
	if share < 0 {
		share = 0.03
	}
	if share != m.share {
		m.share = share
		m.Resize(m.Size())
	}
}

// Resize implements fyne.Widget.
func (m *Meter) Resize(size fyne.Size) {
	m.BaseWidget.Resize(size)
	m.line.Resize(fyne.NewSize(size.Width*float32(min(m.share, 1)), size.Height))
}

// MinSize implements fyne.Widget.
func (*Meter) MinSize() fyne.Size { return fyne.NewSize(0, 2) }

// CreateRenderer implements fyne.Widget.
func (m *Meter) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(m.line))
}
