package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives bare keys to the window only while nothing has the focus. The controls here are Fyne's, except that
// they give up the focus after a click, and pass on the keys that they have no use for.

// PassKey hands a key to the window, as if from had no focus.
func PassKey(from fyne.CanvasObject, e *fyne.KeyEvent) {
	if on := fyne.CurrentApp().Driver().CanvasForObject(from); on != nil && on.OnTypedKey() != nil {
		on.OnTypedKey()(e)
	}
}

// Unfocus gives the keyboard back to the window that holds object.
func Unfocus(object fyne.CanvasObject) {
	if on := fyne.CurrentApp().Driver().CanvasForObject(object); on != nil {
		on.Unfocus()
	}
}

func routeKey(control fyne.CanvasObject, e *fyne.KeyEvent, own func(*fyne.KeyEvent), keys ...fyne.KeyName) {
	if slices.Contains(keys, e.Name) {
		own(e)
	} else {
		PassKey(control, e)
	}
}

// Button is a push button.
type Button struct{ widget.Button }

// NewButton returns a button. Its icon may be nil.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{widget.Button{Text: label, Icon: icon, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// NewFlatButton returns a button without a background, for bars.
func NewFlatButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := NewButton(label, icon, tapped)
	b.Importance = widget.LowImportance
	return b
}

// NewFold hides body, and returns the button that shows and hides it.
func NewFold(label string, body fyne.CanvasObject, toggled func()) *Button {
	body.Hide()
	b := NewFlatButton(label, theme.MenuExpandIcon(), nil)
	b.OnTapped = func() {
		icon := theme.MenuExpandIcon()
		if SetVisible(body, !body.Visible()); body.Visible() {
			icon = theme.MenuDropDownIcon()
		}
		b.SetIcon(icon)
		toggled()
	}
	return b
}

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	routeKey(b, e, func(*fyne.KeyEvent) { b.Tapped(nil) }, fyne.KeySpace, fyne.KeyReturn, fyne.KeyEnter)
}

// Check is a tick box.
type Check struct{ widget.Check }

// NewCheck returns an unticked box.
func NewCheck(label string, changed func(bool)) *Check {
	c := &Check{widget.Check{Text: label, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// Mark ticks or clears the box without calling OnChanged.
func (c *Check) Mark(checked bool) {
	if checked != c.Checked {
		c.Checked = checked
		c.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (c *Check) Tapped(e *fyne.PointEvent) {
	c.Check.Tapped(e)
	Unfocus(c)
}

// TypedKey implements fyne.Focusable. Space arrives as a rune.
func (c *Check) TypedKey(e *fyne.KeyEvent) { routeKey(c, e, c.Check.TypedKey, fyne.KeySpace) }

// Slider picks a whole number.
type Slider struct{ widget.Slider }

// NewSlider returns a slider from lowest to highest.
func NewSlider(lowest, highest int, changed func(int)) *Slider {
	s := &Slider{widget.Slider{Min: float64(lowest), Max: float64(highest), Value: float64(lowest), Step: 1}}
	s.OnChanged = func(value float64) { changed(int(value)) }
	s.ExtendBaseWidget(s)
	return s
}

// Mark moves the slider without calling OnChanged.
func (s *Slider) Mark(value int) {
	if float64(value) != s.Value {
		s.Value = float64(value)
		s.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.Slider.Tapped(e)
	Unfocus(s)
}

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() {
	s.Slider.DragEnd()
	Unfocus(s)
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	routeKey(s, e, s.Slider.TypedKey, fyne.KeyLeft, fyne.KeyRight)
}

// Select is a drop-down list.
type Select struct{ widget.Select }

// NewSelect returns a list with its first option chosen.
func NewSelect(options []string, changed func(index int)) *Select {
	s := &Select{}
	s.ExtendBaseWidget(s)
	s.OnChanged = func(string) { changed(s.SelectedIndex()) }
	s.Set(options, 0)
	return s
}

// Set replaces the options and the chosen one, without calling OnChanged.
func (s *Select) Set(options []string, selected int) {
	label := ""
	if selected >= 0 && selected < len(options) {
		label = options[selected]
	}
	if label == s.Selected && slices.Equal(options, s.Options) {
		return
	}
	s.Options, s.Selected, s.PlaceHolder = options, label, " "
	for _, option := range options {
		if len(option) > len(s.PlaceHolder) {
			s.PlaceHolder = option // Fyne takes the list's width from it
		}
	}
	s.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (s *Select) CreateRenderer() fyne.WidgetRenderer {
	return selectRenderer{s.Select.CreateRenderer()}
}

// selectRenderer redraws the arrow, which Fyne leaves in the former theme's colour because its resource is the same.
type selectRenderer struct{ fyne.WidgetRenderer }

func (r selectRenderer) Refresh() {
	for _, object := range r.Objects() {
		if arrow, ok := object.(*widget.Icon); ok {
			arrow.SetResource(nil)
		}
	}
	r.WidgetRenderer.Refresh()
}

// Tapped implements fyne.Tappable.
func (s *Select) Tapped(*fyne.PointEvent) {
	s.Select.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace}) // opens the list without taking the focus
}

// TypedKey implements fyne.Focusable.
func (s *Select) TypedKey(e *fyne.KeyEvent) {
	routeKey(s, e, s.Select.TypedKey, fyne.KeySpace, fyne.KeyLeft, fyne.KeyRight, fyne.KeyUp, fyne.KeyDown)
}
