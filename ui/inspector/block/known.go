package block

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
)

// known is how much of a block the decoder has, up to and with a step.
type known struct {
	bases, values []int // by array

	masked, signed, painted int // values of the first array
}

func (d *diagram) knownSoFar() known {
	k := known{bases: make([]int, len(d.Arrays)), values: make([]int, len(d.Arrays))}
	for _, step := range d.Decoding[:d.decodingStep+1] {
		switch step.Kind {
		case inspect.StepBase:
			k.bases[step.Array]++
		case inspect.StepDigit:
			k.values[step.Array]++
		case inspect.StepMaskRun:
			k.masked = step.After
		case inspect.StepSignRun:
			k.signed = step.After
		case inspect.StepPixels, inspect.StepChange:
			k.painted++
		}
	}
	return k
}

// drawArray draws the step's array as far as it is read, with the columns up to the step's own.
func (k known) drawArray(p *sketch.Pen, area sketch.Box, m moment) {
	index := min(m.Array, len(m.Arrays)-1)
	if index < 0 {
		p.Text(area.CutTop(17), lang.L("No array"), p.Heading().In(p.Muted))
		return
	}
	a, value, column := m.Arrays[index], none, none
	if m.concernsValue() {
		value, column = m.Index, m.Index/a.Rows
	} else if m.Kind == inspect.StepWord || m.Kind == inspect.StepLength || m.Kind == inspect.StepCellsLeft {
		column = m.Index
	}
	p.Text(area.CutTop(17), fmt.Sprintf(lang.L("Array: %s"), m.arrayName(a)), p.Heading())
	area.H = min(area.H, 26*float64(a.Rows)+12)
	heads, bases := area.CutTop(12), area.CutLeft(baseWidth)
	p.Text(heads.CutLeft(baseWidth), lang.L("base"), p.Caption())
	bases.W -= 5
	for row, base := range a.Bases {
		cell := bases.Cell(0, row, 1, len(a.Bases))
		cell.H--
		k.drawCell(p, cell, row < k.bases[index], strconv.Itoa(base), p.Rule, m.Kind == inspect.StepBase && m.Index == row)
	}

	shown := max(int(area.W/23), 1)
	last := max(k.values[index]-1, 0) / a.Rows
	if column != none {
		last = column
	}
	first := max(last+1-shown, 0)
	for c := first; c < min(first+shown, len(a.Words)); c++ {
		style := p.Caption().At(sketch.Middle)
		if c == column {
			style.Colour, style.Face = p.Ink, sketch.Bold
		}
		p.Text(heads.Cell(c-first, 0, shown, 1), strconv.Itoa(c+1), style)
		for v := c * a.Rows; v < min((c+1)*a.Rows, len(a.Values)); v++ {
			cell := area.Cell(c-first, v%a.Rows, shown, a.Rows)
			cell.W, cell.H = cell.W-1, cell.H-1
			k.drawCell(p, cell, v < k.values[index], strconv.Itoa(a.Values[v]), m.valueColour(p, index, v), v == value)
		}
	}
}

func (known) drawCell(p *sketch.Pen, cell sketch.Box, isKnown bool, text string, colour color.NRGBA, lit bool) {
	if !isKnown {
		p.Frame(cell, 1, p.Rule)
		return
	}
	p.Fill(cell, colour)
	if p.Number(cell.Inset(0, -1), text, min(max(cell.H*0.55, 10), 13), colour); lit {
		mark(p, cell)
	}
}

// drawBlock draws what the decoder has made of the values so far.
func (k known) drawBlock(p *sketch.Pen, area sketch.Box, m moment) {
	heading := area.CutTop(17)
	title := lang.L("Changes so far")
	switch {
	case m.Transform:
		title = k.drawLevels(p, area, m)
	case len(m.Arrays) == 0:
		title = lang.L("No change here")
	case m.Arrays[0].Content == inspect.PixelRuns:
		title = lang.L("Pixels so far")
		k.drawPaintedRuns(p, area, m)
	default:
		k.drawChanges(p, area, m)
	}
	p.Text(heading, title, p.Heading())
}

// levelsWithDC is the block's levels once the first is no longer a difference.
func (d *diagram) levelsWithDC() []int32 {
	levels := slices.Clone(d.Coefficients)
	for _, step := range d.Decoding {
		if step.Kind == inspect.StepDC {
			levels[0] = int32(step.After)
		}
	}
	return levels
}

// exampleCell is the one that is pointed at, or else the first with a negative level.
func (d *diagram) exampleCell() int {
	if d.cell != none {
		return d.cell
	}
	return max(slices.IndexFunc(d.Coefficients[1:], func(level int32) bool { return level < 0 })+1, 0)
}

// drawLevels draws a transform block, and returns its title.
func (k known) drawLevels(p *sketch.Pen, area sketch.Box, m moment) (title string) {
	d := *m.diagram // with the step's cells lit, not the pointer's
	values, ground := make([]float64, d.cells()), slices.Repeat([]color.NRGBA{p.Paper}, d.cells())
	switch m.Kind {
	case inspect.StepDC:
		title, d.lit = lang.L("Coefficients"), []int{0}
		for cell, level := range d.levelsWithDC() {
			values[cell] = float64(level)
		}
	case inspect.StepDequantise:
		title, values, d.lit = lang.L("Restored"), d.Restored, []int{d.exampleCell()}
	case inspect.StepTransform:
		title, values, d.lit = lang.L("Samples"), d.Residual, []int{d.exampleCell()}
		for cell, sample := range values {
			ground[cell] = legend.Greys.At(min(max((sample+128)/255, 0), 1))
		}
	default:
		plane := d.Planes - 1
		for _, run := range d.runs[:min(sumOf(k.values), len(d.runs))] {
			if run.Plane != plane {
				plane, ground = run.Plane, slices.Repeat([]color.NRGBA{p.Paper}, d.cells())
			}
			d.lit = d.Scan()[run.Start:][:run.Length]
			for _, cell := range d.lit {
				if ground[cell] = bitColour(p, plane, run.One); run.One && plane == survey.Signs {
					values[cell] = -values[cell]
				} else if run.One {
					values[cell] += float64(int(1) << plane)
				}
			}
		}
		if title = lang.L("Block so far"); sumOf(k.values) > 0 {
			title += " · " + label.Plane(plane)
		}
		if m.Kind != inspect.StepDigit {
			d.lit = nil
		}
	}
	d.drawTable(p, area, table{
		bare: true, hover: func(cell int) { m.cell = cell }, colour: func(cell int) color.NRGBA { return ground[cell] },
		text: func(cell int) string {
			if values[cell] == 0 {
				return ""
			}
			return fmt.Sprintf("%.0f", values[cell])
		},
	})
	return title
}

func sumOf(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

// drawPaintedRuns draws the pixels of a group of runs in the order of the file, folded like a text.
func (k known) drawPaintedRuns(p *sketch.Pen, area sketch.Box, m moment) {
	var pixels []color.NRGBA
	for value, place := range m.Arrays[0].Places {
		colour := p.Panel
		if value < k.painted {
			colour = m.colourAt(place.Min)
		}
		pixels = append(pixels, slices.Repeat([]color.NRGBA{colour}, place.Dx())...)
	}
	p.Text(area.CutBottom(13), lang.L("in rows, folded"), p.Caption())
	columns := int(math.Ceil(math.Sqrt(float64(len(pixels)) * max(area.W/max(area.H, 1), 1))))
	rows := (len(pixels) + columns - 1) / columns
	cells := area.Fit(columns, rows)
	p.Cells(cells, columns, rows, func(column, row int) color.NRGBA {
		if i := row*columns + column; i < len(pixels) {
			return pixels[i]
		}
		return p.Paper
	})
	if cells.W/float64(columns) >= 6 {
		p.Rules(cells, columns, rows, sketch.Faded(p.Muted, 0.22))
	}
	p.Frame(cells, 1, p.Rule)
}

// drawChanges draws the samples of one array in the order of the file: placed by the mask, signed, and changed.
func (k known) drawChanges(p *sketch.Pen, area sketch.Box, m moment) {
	const columns = 8
	up, down := p.Tint(legend.Orange, 0.6), p.Tint(legend.Blue, 0.5)
	p.Keys(&area, []legend.Key{
		{Colour: p.Rule, Label: lang.L("mask")}, {Colour: up, Label: lang.L("rises")}, {Colour: down, Label: lang.L("falls")},
	})
	rows := (len(m.Arrays[0].Values) + columns - 1) / columns
	area.H = min(area.H, 22*float64(rows))
	for _, step := range m.Decoding {
		if step.Kind != inspect.StepChange {
			continue
		}
		cell, colour, text := area.Cell(step.Index%columns, step.Index/columns, columns, rows), p.Rule, ""
		if step.Index < k.signed {
			colour = map[bool]color.NRGBA{true: up, false: down}[step.After > step.Before]
		}
		if step.Index < k.painted {
			text = strconv.Itoa(step.After - step.Before)
		}
		cell.W, cell.H = cell.W-1, cell.H-1
		k.drawCell(p, cell, step.Index < k.masked, text, colour, step == m.Step)
	}
}
