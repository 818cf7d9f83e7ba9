package kit

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text is plain text without a label's padding, in the colours of the theme.
type Text struct {
	widget.BaseWidget
	Text      string
	Colour    fyne.ThemeColorName
	SizeName  fyne.ThemeSizeName
	Style     fyne.TextStyle
	Alignment fyne.TextAlign
	Overflow  Overflow
}

// Overflow says what a Text does when it is too long for its place.
type Overflow int

// The kinds of overflow.
const (
	Widen   Overflow = iota // ask for the whole width
	Shorten                 // end in an ellipsis
	Wrap                    // go on in further lines, at the width that it was last given
)

// NewText returns one line of body text.
func NewText(text string) *Text {
	t := &Text{Text: text, Colour: theme.ColorNameForeground, SizeName: theme.SizeNameText}
	t.ExtendBaseWidget(t)
	return t
}

// NewHeading returns one line of bold text.
func NewHeading(text string) *Text {
	t := NewText(text)
	t.Style.Bold = true
	return t
}

// NewCaption returns one line of small, muted text.
func NewCaption(text string) *Text {
	t := NewText(text)
	t.Colour, t.SizeName = ColourMuted, theme.SizeNameCaptionText
	return t
}

// With sets the overflow and returns the text.
func (t *Text) With(overflow Overflow) *Text {
	t.Overflow = overflow
	return t
}

// SetText changes the text.
func (t *Text) SetText(text string) {
	if text != t.Text {
		t.Text = text
		t.Refresh()
	}
}

// SetMuted greys the text, as for a figure that is not final, or gives it the usual colour.
func (t *Text) SetMuted(muted bool) {
	colour := theme.ColorNameForeground
	if muted {
		colour = ColourMuted
	}
	if colour != t.Colour {
		t.Colour = colour
		t.Refresh()
	}
}

// NewParagraph returns text that wraps, already broken for the width that it will have.
func NewParagraph(text string, width float32) *Text {
	t := NewText(text).With(Wrap)
	t.Resize(fyne.NewSize(width, 0))
	return t
}

// CreateRenderer implements fyne.Widget.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	r := &textRenderer{text: t}
	r.Layout(t.Size())
	return r
}

func (t *Text) measure(s string) fyne.Size {
	return fyne.MeasureText(s, theme.Size(t.SizeName), t.Style)
}

// lines breaks the text for a width. Control characters, as a file's name may have, become spaces.
func (t *Text) lines(width float32) []string {
	text := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, t.Text)
	if t.Overflow == Widen || width <= 0 || t.measure(text).Width <= width {
		return []string{text}
	}
	if t.Overflow == Shorten {
		return []string{t.shorten(text, width)}
	}
	var lines []string
	for _, word := range strings.Split(text, " ") {
		if last := len(lines) - 1; last >= 0 && t.measure(lines[last]+" "+word).Width <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, t.shorten(word, width))
		}
	}
	return lines
}

func (t *Text) shorten(text string, width float32) string {
	runes := []rune(text)
	for keep := len(runes); keep > 0; {
		have := t.measure(text).Width
		if have <= width {
			break
		}
		keep = min(keep-1, int(float32(keep)*width/have)+1)
		text = string(runes[:keep]) + "…"
	}
	return text
}

type textRenderer struct {
	text  *Text
	lines []fyne.CanvasObject
}

func (r *textRenderer) Layout(size fyne.Size) {
	t, lines := r.text, r.text.lines(size.Width)
	height := t.measure("M").Height
	top := max(0, (size.Height-height*float32(len(lines)))/2)
	r.lines = r.lines[:min(len(r.lines), len(lines))]
	for i, text := range lines {
		if i == len(r.lines) {
			r.lines = append(r.lines, &canvas.Text{})
		}
		line := r.lines[i].(*canvas.Text)
		line.Text, line.Color, line.TextSize = text, Colour(t.Colour), theme.Size(t.SizeName)
		line.TextStyle, line.Alignment = t.Style, t.Alignment
		line.Move(fyne.NewPos(0, top+height*float32(i)))
		line.Resize(fyne.NewSize(size.Width, height))
	}
}

func (r *textRenderer) MinSize() fyne.Size {
	t := r.text
	size := fyne.NewSize(0, t.measure("M").Height*float32(len(r.lines)))
	if t.Overflow == Widen {
		size.Width = t.measure(t.Text).Width
	}
	return size
}

func (r *textRenderer) Refresh() {
	r.Layout(r.text.Size())
	for _, line := range r.lines {
		line.Refresh()
	}
	canvas.Refresh(r.text)
}

func (r *textRenderer) Objects() []fyne.CanvasObject { return r.lines }

func (*textRenderer) Destroy() {}

// NewFigureRow returns a row with a muted name at the left, and the text at its right that takes the value.
func NewFigureRow(name string) (row fyne.CanvasObject, value *Text) {
	label, value := NewText(name), NewText("")
	label.Colour, value.Alignment = ColourMuted, fyne.TextAlignTrailing
	return container.NewStack(label, value), value
}
