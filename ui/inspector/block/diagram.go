package block

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/sketch"
)

// Subject is a block with what is needed to draw it.
type Subject struct {
	survey.Block
	Picture  *raster.Image // the whole picture, as it is shown
	Original bool          // Picture is the original, not the decoded one
	Settings string        // of the file, for the title of an export
	Channels []string      // the names of the channels, even if they are coded together

	options           codec.Options
	decoded           *raster.Image // as it is shown
	samples, returned []float64     // the block's channel in the original and in the decoded picture, if both are there
}

// diagram draws the way of one block. Each stage is there if the method has filled in what it shows.
type diagram struct {
	Subject
	pointer
	losses
	page  page
	light func(pixels image.Rectangle) // marks them on the picture
	runs  []survey.Run                 // of the planes and the signs, for a transform block

	decodingStep int
	onSlide      bool

	columnScrolls []sketch.Scroll // one for each array
	wordScroll    sketch.Scroll
	digitScroll   sketch.Scroll
}

func newDiagram(s Subject, light func(image.Rectangle)) *diagram {
	d := &diagram{Subject: s, losses: lossesOf(s), light: light, runs: s.Runs(), columnScrolls: make([]sketch.Scroll, len(s.Arrays))}
	d.pointer = pointer{cell: none, value: none, digit: none, plane: max(d.Planes-1, 0)}
	if own := d.ownDigits(); len(own) > 0 { // the list opens on the coefficients, if there are any
		first := own[max(slices.IndexFunc(own, func(p digitPlace) bool { return d.Words[p.word].Digits[p.digit].Cell != none }), 0)]
		d.word, d.digitScroll.First = first.word, first.digit
		d.wordScroll.Reveal(first.word)
	}
	return d
}

func differenceNote() string {
	return lang.L("The first coefficient is the difference from that of the block to the left.")
}

func (d *diagram) drawNoWords(p *sketch.Pen, body sketch.Box) {
	p.Text(body.CutTop(captionHeight), lang.L("This block holds only zeros, so it has no words."), p.Body())
	if d.Transform {
		p.Text(body.CutTop(captionHeight), differenceNote(), p.Body().In(p.Muted))
	}
}

// title names the block.
func (d *diagram) title() string {
	return fmt.Sprintf(lang.L("Block %d×%d at %d, %d"), d.Rect.Dx(), d.Rect.Dy(), d.Rect.Min.X, d.Rect.Min.Y)
}

// summary gives its cost and its place in the file.
func (d *diagram) summary() string {
	return fmt.Sprintf(lang.L("bits: %s · %.2f per pixel · from byte %d"),
		bitsText(d.Bits), d.Bits/float64(d.Rect.Dx()*d.Rect.Dy()), d.Span.Offset/8)
}

// bitsText leaves out the fraction of a whole number of bits.
func bitsText(bits float64) string {
	switch {
	case bits == float64(int64(bits)):
		return fmt.Sprintf("%.0f", bits)
	case bits < 1:
		return fmt.Sprintf("%.2f", bits)
	}
	return fmt.Sprintf("%.1f", bits)
}

// slide draws the diagram under its title, as a 16:9 slide of 2400 by 1350 pixels.
func (d *diagram) slide() image.Image {
	const width, height, scale = 960, 540, 2.5
	p := sketch.NewPen(width*scale, height*scale, scale)
	area := p.Area().Inset(24, 14)
	line, title := area.CutTop(34), d.title()
	if d.Channel >= 0 && d.Channel < len(d.Channels) {
		title += " · " + d.Channels[d.Channel]
	}
	p.Write(&line, title, sketch.Style{Size: 18, Colour: p.Ink, Face: sketch.Bold}, 16)
	style := sketch.Style{Size: 12, Colour: p.Muted}
	p.Text(line.CutRight(p.Width(d.summary(), style)), d.summary(), style)
	p.Text(line, d.Settings, style)
	area.CutTop(6)

	twin := *d // so that this layout does not scroll the one on the screen
	twin.columnScrolls, twin.onSlide = slices.Clone(d.columnScrolls), true
	if twin.note == "" {
		twin.note = " "
	}
	twin.draw(p, area)
	return p.Sheet
}
