package block

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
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
}

// The heights of the lines around a stage, and the gap between stages.
const (
	titleHeight   = 19
	captionHeight = 16
	noteHeight    = 19
	stageGap      = 20
)

// diagram draws the way of one block. Each stage is there if the method has filled in what it shows.
type diagram struct {
	Subject
	pointer
	light func(pixels image.Rectangle) // marks them on the picture
	runs  []survey.Run                 // of the planes and the signs, for a transform block

	columnScrolls []sketch.Scroll // one for each array
	wordScroll    sketch.Scroll
	digitScroll   sketch.Scroll
}

func newDiagram(s Subject, light func(image.Rectangle)) *diagram {
	d := &diagram{Subject: s, light: light, runs: s.Runs(), columnScrolls: make([]sketch.Scroll, len(s.Arrays))}
	d.pointer = pointer{cell: none, value: none, digit: none, plane: max(d.Planes-1, 0)}
	if own := d.ownDigits(); len(own) > 0 {
		d.digitScroll.First = own[0].digit
	}
	return d
}

// stage is one step of the way. Its width is aspect times its height, or else its share of what is left.
type stage struct {
	title         string
	aspect, share float64
	draw          func(p *sketch.Pen, body sketch.Box)
}

// stages returns the steps that concern the block's numbers and those that concern its code.
func (d *diagram) stages(roomy bool) (numbers, code []stage) {
	add := func(to *[]stage, present bool, s stage) {
		if present {
			*to = append(*to, s)
		}
	}
	columns, rows := d.grid()
	shape := min(max(float64(columns)/float64(rows), 0.95), 1.6) * 0.9
	if roomy && columns > rows {
		shape = min(float64(columns)/float64(rows), 3) * 0.92
	}
	pixels, values := stage{title: lang.L("Pixels"), aspect: shape, draw: d.drawPixels}, lang.L("Changes")
	if d.Transform {
		values = lang.L("Coefficients")
		if !roomy {
			pixels.aspect = 0.5
		}
	}
	weighted, arrays := len(d.Words) > 0, len(d.Arrays) > 0
	add(&numbers, true, pixels)
	add(&numbers, d.Coefficients != nil, stage{title: values, aspect: shape, draw: d.drawCoefficients})
	add(&numbers, len(d.runs) > 0 && (roomy || !weighted), stage{title: lang.L("Bit planes"), aspect: 1.2, draw: d.drawPlanes})
	add(&numbers, d.CellBits != nil, stage{title: lang.L("Cost"), aspect: shape, draw: d.drawCosts})
	add(&numbers, len(d.runs) > 0 && arrays, stage{title: lang.L("Runs"), share: 1, draw: d.drawPlaneRuns})
	add(&numbers, d.arrayOf(inspect.PixelRuns) != none, stage{title: lang.L("Runs"), share: 0.7, draw: d.drawPixelRuns})
	add(&code, arrays, stage{title: lang.L("Arrays"), share: d.arraysShare(roomy), draw: d.drawArrays})
	add(&code, arrays, stage{title: lang.L("Words"), share: 1, draw: d.drawArithmetic})
	add(&code, weighted, stage{title: lang.L("Words"), share: 1, draw: d.drawWords})
	add(&code, weighted, stage{title: lang.L("How the word narrows"), share: 1.25, draw: d.drawNarrowing})
	rivals := stage{title: lang.L("By method"), aspect: 0.6, draw: d.drawRivals}
	add(&code, weighted && d.Transform && !roomy, rivals)
	rivals.aspect = 1.1
	add(&numbers, weighted && d.Transform && roomy, rivals)
	add(&code, !arrays && !weighted, stage{title: lang.L("Words"), share: 1, draw: d.drawNoWords})
	return numbers, code
}

// draw lays the stages out in one row, or in two if the area is high enough.
func (d *diagram) draw(p *sketch.Pen, area sketch.Box) {
	note := d.note
	if note == "" {
		note = lang.L("Point at anything to follow it through every stage, or step with K and L.")
	}
	style := p.Body()
	if d.note == "" {
		style.Colour = p.Muted
	}
	p.Text(area.CutBottom(noteHeight), note, style)

	const twoRows = 340
	numbers, code := d.stages(area.H >= twoRows)
	if area.H < twoRows {
		drawRow(p, area, slices.Concat(numbers, code), 165)
		return
	}
	drawRow(p, area.CutTop(area.H*0.49), numbers, 260)
	drawRow(p, area.Inset(0, 5), code, 165)
}

// drawRow makes the stages of a fixed shape smaller if the others would get less than leastForShare.
func drawRow(p *sketch.Pen, row sketch.Box, stages []stage, leastForShare float64) {
	room, height := row.W-stageGap*float64(len(stages)-1), row.H-titleHeight
	var aspects, shares float64
	for _, s := range stages {
		aspects, shares = aspects+s.aspect, shares+s.share
	}
	height = min(height, max(room-leastForShare*shares, room/3)/max(aspects, 0.1))
	for i, s := range stages {
		width := s.aspect * height
		if s.share > 0 {
			width = (room - aspects*height) * s.share / shares
		}
		body := row.CutLeft(width)
		p.Text(body.CutTop(titleHeight), s.title, p.Heading())
		s.draw(p, body)
		if gap := row.CutLeft(stageGap); i < len(stages)-1 {
			x, y := gap.Centre().X, gap.Y+titleHeight/2
			p.Line(1.3, p.Muted, sketch.Point{X: x - 2, Y: y - 4}, sketch.Point{X: x + 2, Y: y}, sketch.Point{X: x - 2, Y: y + 4})
		}
	}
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
	return fmt.Sprintf(lang.L("bits: %s · %.2f per pixel · from byte %d"), bitsText(d.Bits), d.Bits/float64(d.cells()), d.Span.Offset/8)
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
	twin.columnScrolls = slices.Clone(d.columnScrolls)
	if twin.note == "" {
		twin.note = " "
	}
	twin.draw(p, area)
	return p.Sheet
}
