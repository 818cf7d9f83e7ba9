package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Choice is a row of a few options, one of them chosen. With the focus, the left and right arrows change it.
type Choice struct {
	widget.BaseWidget
	OnChanged func(index int) // called for the user's changes alone
	Tabs      bool            // drawn as tabs, not as joined buttons

	options  []string
	selected int
	focused  bool
}

// NewChoice returns a choice with its first option chosen.
func NewChoice(options []string, changed func(index int)) *Choice {
	c := &Choice{options: options, OnChanged: changed}
	c.ExtendBaseWidget(c)
	return c
}

// Options returns the options' labels.
func (c *Choice) Options() []string { return c.options }

// Selected is the index of the chosen option, or -1.
func (c *Choice) Selected() int { return c.selected }

// Set replaces the options and the chosen one, without calling OnChanged.
func (c *Choice) Set(options []string, selected int) {
	c.options, c.selected = options, selected
	c.Refresh()
}

// SetSelected marks an option without calling OnChanged.
func (c *Choice) SetSelected(index int) {
	if index != c.selected {
		c.Set(c.options, index)
	}
}

// Choose does what a click on an option does.
func (c *Choice) Choose(index int) {
	if index == c.selected || index < 0 || index >= len(c.options) {
		return
	}
	c.SetSelected(index)
	if c.OnChanged != nil {
		c.OnChanged(index)
	}
}

// Tapped implements fyne.Tappable.
func (c *Choice) Tapped(e *fyne.PointEvent) {
	x := e.Position.X
	for index, width := range c.widths(c.Size().Width) {
		if x -= width; x < 0 {
			c.Choose(index)
			return
		}
	}
}

// FocusGained implements fyne.Focusable.
func (c *Choice) FocusGained() { c.focused = true; c.Refresh() }

// FocusLost implements fyne.Focusable.
func (c *Choice) FocusLost() { c.focused = false; c.Refresh() }

// TypedRune implements fyne.Focusable.
func (*Choice) TypedRune(rune) {}

// TypedKey implements fyne.Focusable.
func (c *Choice) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft:
		c.Choose(c.selected - 1)
	case fyne.KeyRight:
		c.Choose(c.selected + 1)
	default:
		PassKey(c, e)
	}
}

// needs returns the width that each option asks for, and their sum.
func (c *Choice) needs() (widths []float32, sum float32) {
	margin := float32(2 * Gap)
	if c.Tabs {
		margin = 3 * Gap
	}
	for _, option := range c.options {
		width := fyne.MeasureText(option, theme.TextSize(), fyne.TextStyle{}).Width + margin
		widths, sum = append(widths, width), sum+width
	}
	return widths, sum
}

// widths shares out total among joined buttons. Tabs keep their own width.
func (c *Choice) widths(total float32) []float32 {
	widths, sum := c.needs()
	for i := 0; i < len(widths) && !c.Tabs; i++ {
		widths[i] += (total - sum) / float32(len(widths))
	}
	return widths
}

// CreateRenderer implements fyne.Widget.
func (c *Choice) CreateRenderer() fyne.WidgetRenderer {
	r := &choiceRenderer{choice: c, track: &canvas.Rectangle{}, mark: &canvas.Rectangle{}}
	r.Refresh()
	return r
}

type choiceRenderer struct {
	choice      *Choice
	track, mark *canvas.Rectangle
	objects     []fyne.CanvasObject // track, mark, then the labels
}

func (r *choiceRenderer) MinSize() fyne.Size {
	_, width := r.choice.needs()
	return fyne.NewSize(width, fyne.MeasureText("M", theme.TextSize(), fyne.TextStyle{}).Height+Gap)
}

func (r *choiceRenderer) Layout(size fyne.Size) {
	const underline, rim = 2, 2
	r.track.Resize(size)
	var x float32
	for i, width := range r.choice.widths(size.Width) {
		Place(r.objects[2+i], x, 0, width, size.Height)
		switch {
		case i != r.choice.selected:
		case r.choice.Tabs:
			Place(r.mark, x+Gap, size.Height-underline, width-2*Gap, underline)
		default:
			Place(r.mark, x+rim, rim, width-2*rim, size.Height-2*rim)
		}
		x += width
	}
}

func (r *choiceRenderer) Refresh() {
	c := r.choice
	chosen, others := theme.ColorNameForegroundOnPrimary, theme.ColorNameForeground
	r.track.FillColor = Colour(theme.ColorNameButton)
	if c.Tabs {
		chosen, r.track.FillColor = theme.ColorNamePrimary, color.Transparent
	}
	if c.focused {
		r.track.FillColor = Colour(theme.ColorNameFocus)
	}
	r.track.CornerRadius, r.mark.CornerRadius = 5, 4
	r.mark.FillColor, r.mark.Hidden = Colour(theme.ColorNamePrimary), c.selected < 0 || c.selected >= len(c.options)
	r.objects = []fyne.CanvasObject{r.track, r.mark}
	for i, option := range c.options {
		label := canvas.NewText(option, Colour(others))
		if i == c.selected {
			label.Color = Colour(chosen)
		}
		label.Alignment = fyne.TextAlignCenter
		r.objects = append(r.objects, label)
	}
	r.Layout(c.Size())
	canvas.Refresh(c)
}

func (r *choiceRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (*choiceRenderer) Destroy() {}

// Cycle chooses the option a step away, going round at the ends.
func (c *Choice) Cycle(step int) {
	if count := len(c.options); count > 0 {
		c.Choose((c.selected + step + count) % count)
	}
}
