package block

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
)

func (d *diagram) arrayName(a inspect.Array) string {
	switch a.Content {
	case inspect.PlaneRuns:
		return lang.L("Runs")
	case inspect.SignRuns:
		return lang.L("Sign runs")
	case inspect.PixelRuns:
		return lang.L("L, lengths")
	case inspect.Colours:
		if len(d.Arrays) > 2 && a.Channel >= 0 && a.Channel < len(d.Channels) {
			return "C, " + d.Channels[a.Channel]
		}
		return lang.L("C, colours")
	default:
		return lang.L("Differences")
	}
}

func (d *diagram) arraysShare(roomy bool) float64 {
	if d.Transform && !roomy {
		return 1
	}
	return 1.9
}

func (d *diagram) valueColour(p *sketch.Pen, array, value int) color.NRGBA {
	a := d.Arrays[array]
	if value >= len(a.Values) {
		return p.Panel
	}
	if run := d.runOfValue(array, value); run != none {
		return bitColour(p, d.runs[run].Plane, d.runs[run].One)
	}
	if a.Content == inspect.Colours && value < len(a.Places) && !a.Places[value].Empty() {
		return d.colourAt(a.Places[value].Min)
	}
	return p.Tint(legend.Sky, 0.12+0.7*float64(a.Values[value]-a.Bias)/float64(slices.Max(a.Bases)))
}

// rowsOf leaves out the rows that a short array never reaches.
func rowsOf(a inspect.Array) int { return max(min(a.Rows, len(a.Values)), 1) }

// arrayMargin is the height of an array's name and scroll bar.
const arrayMargin = 14 + 6

// drawArrays draws all arrays if they fit, two abreast where there is width for that, and else the pointed one
// under a row of tabs.
func (d *diagram) drawArrays(p *sketch.Pen, body sketch.Box) {
	const leastRow, mostRow, leastWidth, gap = 11.5, 30, 200, 12
	abreast, rows := min(max(int(body.W/leastWidth), 1), 2, len(d.Arrays)), 0
	for _, a := range d.Arrays {
		rows = max(rows, rowsOf(a))
	}
	lines := (len(d.Arrays) + abreast - 1) / abreast
	if pitch := min((body.H/float64(lines)-arrayMargin)/float64(rows), mostRow); pitch >= leastRow {
		body.W += gap
		var line sketch.Box
		for array, a := range d.Arrays {
			if array%abreast == 0 {
				line = body.CutTop(arrayMargin + pitch*float64(rows))
			}
			width := body.W / float64(abreast)
			if abreast > 1 && d.Transform { // the planes have more runs than the signs
				width = body.W * []float64{0.62, 0.38}[array%2]
			}
			area := line.CutLeft(width)
			area.W, area.H = area.W-gap, arrayMargin+pitch*float64(rowsOf(a))
			d.drawArrayNames(p, area.CutTop(14), array)
			d.drawArray(p, area, array)
		}
		return
	}
	all := make([]int, len(d.Arrays))
	for i := range all {
		all[i] = i
	}
	d.drawArrayNames(p, body.CutTop(16), all...)
	body.H = min(body.H, 6+mostRow*float64(rowsOf(d.Arrays[d.array])))
	d.drawArray(p, body, d.array)
}

func (d *diagram) drawArrayNames(p *sketch.Pen, line sketch.Box, arrays ...int) {
	line.H -= 2
	p.Text(line.CutLeft(baseWidth), lang.L("base"), p.Caption())
	for _, array := range arrays {
		name, style := d.arrayName(d.Arrays[array]), p.Caption()
		tab := sketch.Box{X: line.X, Y: line.Y, W: p.Width(name, style), H: line.H}
		if len(arrays) > 1 && array == d.array {
			style.Colour = p.Accent
			p.Fill(sketch.Box{X: tab.X, Y: tab.Bottom() - 1, W: tab.W, H: 1}, p.Accent)
		}
		p.Write(&line, name, style, 10)
		if len(arrays) > 1 {
			p.On(tab, sketch.Actions{Hover: func(sketch.Point) { d.pointAtColumn(array, 0) }})
		}
	}
}

const baseWidth = 33

func (d *diagram) drawArray(p *sketch.Pen, area sketch.Box, array int) {
	a, list := d.Arrays[array], area
	rows, track := rowsOf(a), area.CutBottom(6)
	size := min(max(area.H/float64(rows)*0.58, 10), 13)
	bases := area.CutLeft(baseWidth)
	bases.W -= 5
	for row, base := range a.Bases[:min(len(a.Bases), rows)] {
		cell := bases.Cell(0, row, 1, min(len(a.Bases), rows))
		cell.H--
		p.Fill(cell, p.Rule)
		p.Number(cell, strconv.Itoa(base), size, p.Rule)
	}
	if len(a.Values) == 0 {
		return
	}

	least := max(p.Width(strconv.Itoa(slices.Max(a.Values)), sketch.Style{Size: size - 1.5})+4, 15)
	first, end := d.columnScrolls[array].Fit((len(a.Values)+a.Rows-1)/a.Rows, int(area.W/least))
	area.W = min(area.W, float64(end-first)*max(least, 1.5*area.H/float64(rows), 22))
	var marked []sketch.Box
	for column := first; column < end; column++ {
		for value := column * a.Rows; value < min((column+1)*a.Rows, len(a.Values)); value++ {
			cell, colour := area.Cell(column-first, value%a.Rows, end-first, rows), d.valueColour(p, array, value)
			p.On(cell, sketch.Actions{Hover: func(sketch.Point) { d.pointAtValue(array, value) }})
			cell.W, cell.H = cell.W-1, cell.H-1
			p.Fill(cell, colour)
			p.Number(cell.Inset(0, -1), strconv.Itoa(a.Values[value]), size, colour)
			if value == d.value && (array == d.array || !d.Transform) {
				marked = append(marked, cell)
			}
		}
	}
	if array == d.array && d.column >= first && d.column < end {
		outline := area.Cell(d.column-first, 0, end-first, 1)
		p.Frame(sketch.Box{X: outline.X - 1, Y: outline.Y - 1, W: outline.W + 1, H: outline.H + 1}, 1, p.Ink)
	}
	for _, cell := range marked {
		mark(p, cell)
	}
	p.ScrollBar(&d.columnScrolls[array], list, sketch.Box{X: area.X, Y: track.Y + 1, W: area.W - 1, H: 3}, 1)
}

// drawArithmetic draws the array's words, and how the digits of the pointed one add up to it.
func (d *diagram) drawArithmetic(p *sketch.Pen, body sketch.Box) {
	a := d.Arrays[d.array]
	if d.column >= len(a.Words) {
		return
	}
	d.drawWordChips(p, body.CutTop(min(max(body.H/9, 17), 24)))
	body.CutTop(4)
	caption, binary := body.CutBottom(captionHeight-2), body.CutBottom(min(max(body.H/11, 12), 20))
	terms := survey.Terms(a, d.column)
	spare := d.drawTerms(p, body, terms)
	binary.Y, caption.Y = binary.Y-spare, caption.Y-spare

	binary.W = min(binary.W, binary.H*float64(a.WordBits))
	for i := range a.WordBits {
		cell, bit, colour := binary.Cell(i, 0, a.WordBits, 1), a.Words[d.column]>>(a.WordBits-1-i)&1, p.Rule
		if bit == 1 {
			colour = p.Tint(p.Ink, 0.8)
		}
		if cell.W >= 4 {
			cell.W--
		}
		p.Fill(cell, colour)
		p.Number(cell, strconv.FormatUint(bit, 10), 10.5, colour)
	}
	p.Text(caption, fmt.Sprintf(lang.L("word %d of %d · width in bits: %d"), d.column+1, len(a.Words), a.WordBits), p.Caption())
}

// drawWordChips draws the words in a row. It turns by whole pages, so that no chip moves from under the pointer.
func (d *diagram) drawWordChips(p *sketch.Pen, row sketch.Box) {
	array, words := d.array, d.Arrays[d.array].Words
	size := max(row.H*0.52, 10)
	width := max(p.Width(strconv.FormatUint(slices.Max(words), 10), sketch.Style{Size: size})+8, 22)
	inRow := max(int(row.W/width), 1)
	p.On(row, sketch.Actions{Scroll: func(steps int) { d.pointAtColumn(array, min(max(d.column+steps, 0), len(words)-1)) }})
	for column := d.column / inRow * inRow; column < min((d.column/inRow+1)*inRow, len(words)); column++ {
		chip, colour := row.CutLeft(min(width, row.W)), p.Tint(p.Rule, 0.7)
		p.On(chip, sketch.Actions{Hover: func(sketch.Point) { d.pointAtColumn(array, column) }})
		chip.W -= 2
		if column == d.column && d.note != "" {
			colour = pointed
		}
		p.Fill(chip, colour)
		p.Number(chip, strconv.FormatUint(words[column], 10), size, colour)
		if column == d.column {
			p.Frame(chip, 1, p.Ink)
		}
	}
}

// weightText writes a digit's weight: as a power if all rows have one base.
func weightText(a inspect.Array, terms []survey.Term, row int) string {
	if len(a.Bases) > 1 {
		return fmt.Sprintf("× %d", terms[row].Weight)
	}
	raise := func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }
	return fmt.Sprintf("× %d%s", a.Bases[0], strings.Map(raise, strconv.Itoa(len(terms)-1-row)))
}

// drawTerms writes the sum of digits times weights as at school, and returns the height that it left unused.
func (d *diagram) drawTerms(p *sketch.Pen, area sketch.Box, terms []survey.Term) (spare float64) {
	const leastLine, mostLine = 10.5, 26
	a := d.Arrays[d.array]
	area.H -= 3
	columns := 1
	for area.H/float64((len(terms)+columns-1)/columns+1) < leastLine && columns < len(terms) {
		columns++
	}
	rows := (len(terms) + columns - 1) / columns
	pitch := min(area.H/float64(rows+1), mostLine)
	spare, area.H = area.H-pitch*float64(rows+1), pitch*float64(rows+1)
	total := area.CutBottom(pitch)

	style, word := p.Body(), strconv.FormatUint(a.Words[d.column], 10)
	style.Size = min(max(pitch*0.6, 10), 14)
	digitWidth, heaviest := 2.3*style.Size, weightText(a, terms, 0)
	needed := digitWidth + p.Width(heaviest+"   =  "+word, style)
	products := columns == 1 && needed <= area.W
	if products {
		area.W = min(area.W, needed+40)
	}
	for i, term := range terms {
		line, value := area.Cell(i/rows, i%rows, columns, rows), d.column*a.Rows+i
		if value < len(a.Values) {
			p.On(line, sketch.Actions{Hover: func(sketch.Point) { d.pointAtValue(d.array, value) }})
		}
		line.H--
		if value == d.value {
			p.Fill(line, pointedRow(p))
		}
		chip, colour := line.CutLeft(digitWidth), d.valueColour(p, d.array, value)
		p.Fill(chip, colour)
		p.Number(chip.Inset(0, -1), strconv.FormatUint(term.Digit, 10), style.Size, colour)
		line.CutLeft(4)
		weight := weightText(a, terms, i)
		shrunk, legible := p.Shrunk(line.Inset(1, -2), weight, style)
		if !legible {
			weight = fmt.Sprintf("× %.2g", float64(term.Weight))
			shrunk, _ = p.Shrunk(line.Inset(1, -2), weight, style)
		}
		p.Text(line, weight, shrunk)
		if products {
			line.CutLeft(p.Width(heaviest, style) + 5)
			p.Text(line, "=", style.In(p.Muted))
			p.Text(line, strconv.FormatUint(term.Digit*term.Weight, 10), style.At(sketch.Right))
		}
	}
	total.W = area.W
	p.Fill(sketch.Box{X: total.X, Y: total.Y, W: total.W, H: 1}, p.Muted)
	total.Y++
	style.Face, style.Align = sketch.Bold, sketch.Right
	p.Text(total.CutRight(p.Width(word, style)+4), word, style)
	if a.Bias != 0 {
		p.Text(total, fmt.Sprintf(lang.L("digit = run – %d"), a.Bias), p.Caption())
	}
	return spare
}
