package block

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/wording"
)

// losses are the numbers of a transform block that the file does not hold. They are nil without the original.
type losses struct {
	residual    []float64 // what the encoder transformed: its samples, less the prediction if there is one
	unquantised []float64 // the coefficients of that
	miss        []float64 // the decoded picture's samples less the original's
}

func lossesOf(s Subject) losses {
	if s.samples == nil || s.returned == nil || s.Steps == nil {
		return losses{}
	}
	residual := minus(s.samples, s.Predicted)
	return losses{residual, s.Decisions.Transform.Forward(residual, s.Size().X), minus(s.returned, s.samples)}
}

func minus(from, taken []float64) []float64 {
	rest := slices.Clone(from)
	for i, value := range taken {
		rest[i] -= value
	}
	return rest
}

func largest(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }

// signedShade is orange above zero and blue below, for a share from -1 to 1.
func signedShade(p *sketch.Pen, share float64) color.NRGBA {
	if share < 0 {
		return p.Tint(legend.Blue, -share)
	}
	return p.Tint(legend.Orange, share)
}

func drawSignedScale(p *sketch.Pen, line sketch.Box, low, high string) {
	drawScale(p, line, low, high, func(share float64) color.NRGBA { return signedShade(p, 2*share-1) })
}

func wholeText(value float64) string { return strconv.Itoa(int(math.Round(value))) }

// drawSpectrum draws coefficients. The scale is logarithmic, so that a 1 shows beside a large first coefficient.
func (d *diagram) drawSpectrum(p *sketch.Pen, body sketch.Box, values []float64, hover func(cell int)) {
	top := max(largest(values), 1)
	cells, caption := d.drawTable(p, body, table{
		hover: hover,
		colour: func(cell int) color.NRGBA {
			if math.Round(values[cell]) == 0 {
				return p.Paper
			}
			return signedShade(p, math.Copysign(0.2+0.8*math.Log1p(math.Abs(values[cell]))/math.Log1p(top), values[cell]))
		},
		text: func(cell int) string {
			if math.Round(values[cell]) == 0 && d.cells() > 16 {
				return ""
			}
			return wholeText(values[cell])
		},
	})
	caption.W = max(cells.W, min(body.W, smallStage))
	drawSignedScale(p, caption, wholeText(-top), wholeText(top))
}

func (d *diagram) levels() []float64 {
	values := make([]float64, len(d.Coefficients))
	for cell, level := range d.Coefficients {
		values[cell] = float64(level)
	}
	return values
}

func (d *diagram) drawCoefficients(p *sketch.Pen, body sketch.Box) {
	d.drawSpectrum(p, body, d.levels(), d.pointAtCell)
}

// spectrumStage shows coefficients on their way through the quantiser.
func (d *diagram) spectrumStage(title string, values []float64) stage {
	return stage{title: title, aspect: d.tableAspect(1.6), draw: func(p *sketch.Pen, body sketch.Box) {
		d.drawSpectrum(p, body, values, d.pointAtCoefficient)
	}}
}

func (d *diagram) drawSteps(p *sketch.Pen, body sketch.Box) {
	low, high := slices.Min(d.Steps), slices.Max(d.Steps)
	shade := func(share float64) color.NRGBA { return p.Tint(legend.Green, 0.1+0.5*share) }
	cells, caption := d.drawTable(p, body, table{
		hover:  d.pointAtCoefficient,
		colour: func(cell int) color.NRGBA { return shade((d.Steps[cell] - low) / max(high-low, 1e-9)) },
		text:   func(cell int) string { return label.Step(d.Steps[cell]) },
	})
	caption.W = max(cells.W, min(body.W, smallStage))
	drawScale(p, caption, label.Step(low), label.Step(high), shade)
}

// patternCell is the pointed coefficient, or else the largest after the first, whose pattern says the least.
func (d *diagram) patternCell() int {
	if d.cell != none {
		return d.cell
	}
	best, most := 0, int32(0)
	for cell, level := range d.Coefficients {
		if size := max(level, -level); cell > 0 && size > most {
			best, most = cell, size
		}
	}
	return best
}

// pattern is what one coefficient adds to each sample of the block.
func (d *diagram) pattern(coefficient int) []float64 {
	columns, rows := d.grid()
	weights, transform := make([]float64, columns*rows), d.Decisions.Transform
	for cell := range weights {
		weights[cell] = transform.Basis(columns, coefficient%columns, cell%columns) * transform.Basis(rows, coefficient/columns, cell/columns)
	}
	return weights
}

func (d *diagram) drawPattern(p *sketch.Pen, body sketch.Box) {
	coefficient := d.patternCell()
	weights := d.pattern(coefficient)
	top := largest(weights)
	d.drawTable(p, body, table{
		apart: true, bare: true,
		colour: func(cell int) color.NRGBA { return legend.Greys.At(0.5 + 0.45*weights[cell]/top) },
		hover: func(int) {
			d.pointAtCell(coefficient)
			d.note = lang.L("The block is a sum of such patterns, each times its coefficient. Point at a coefficient to see its own.")
		},
	})
}

func (d *diagram) drawPrediction(p *sketch.Pen, body sketch.Box) {
	cells, _ := d.drawTable(p, body, table{
		apart: true, bare: true, hover: d.pointAtSample,
		colour: func(cell int) color.NRGBA { return legend.Greys.At((d.Predicted[cell] + 128) / 255) },
	})
	if d.Prediction == inspect.Angular {
		sin, cos := math.Sincos(d.Angle * math.Pi / 180)
		middle, reach := cells.Centre(), 0.3*min(cells.W, cells.H)
		tail := sketch.Point{X: middle.X + reach*sin, Y: middle.Y - reach*cos}
		tip := sketch.Point{X: middle.X - reach*sin, Y: middle.Y + reach*cos}
		p.Line(1.5, legend.Pink, tail, tip)
		p.Arrowhead(tail, tip, 7, legend.Pink)
	}
}

// shownResidual is the encoder's, or without the original the decoder's.
func (d *diagram) shownResidual() []float64 {
	if d.residual != nil {
		return d.residual
	}
	return d.Residual
}

func (d *diagram) drawResidual(p *sketch.Pen, body sketch.Box) {
	residual := d.shownResidual()
	top := max(largest(residual), 8) // or a level or two of noise would look like an edge
	d.drawTable(p, body, table{
		apart: true, bare: true, hover: d.pointAtSample,
		colour: func(cell int) color.NRGBA { return signedShade(p, residual[cell]/top) },
	})
}

func (d *diagram) drawReturned(p *sketch.Pen, body sketch.Box) {
	_, caption := d.drawTable(p, body, d.pixelTable(p, d.decoded))
	p.Text(caption, lang.L("the decoded pixels"), p.Caption())
}

func (d *diagram) drawMiss(p *sketch.Pen, body sketch.Box) {
	top := max(math.Round(largest(d.miss)), 3) // the most that a block misses by without quantisation
	cells, caption := d.drawTable(p, body, table{
		apart: true, hover: d.pointAtSample,
		colour: func(cell int) color.NRGBA { return signedShade(p, min(max(math.Round(d.miss[cell])/top, -1), 1)) },
		text: func(cell int) string {
			if math.Round(d.miss[cell]) == 0 {
				return ""
			}
			return wholeText(d.miss[cell])
		},
	})
	caption.W = max(cells.W, min(body.W, smallStage))
	drawSignedScale(p, caption, wholeText(-top), fmt.Sprintf(lang.L("%.0f levels"), top))
}

// pointAtSample follows a pixel of a transform block, which belongs to no one coefficient.
func (d *diagram) pointAtSample(cell int) {
	d.forget()
	d.note = d.pixelText(d.pixelOf(cell))
	if d.samples != nil && d.Channel < len(d.Channels) {
		d.note += wording.Dot + fmt.Sprintf(lang.L("%s is %.0f from mid-range"), d.Channels[d.Channel], d.samples[cell])
	}
	if d.Predicted != nil {
		d.note += wording.Dot + fmt.Sprintf(lang.L("predicted %.0f (%s), which leaves %.0f"),
			d.Predicted[cell], label.Prediction(d.Decisions), d.shownResidual()[cell])
	}
	if d.miss != nil {
		d.note += wording.Dot + fmt.Sprintf(lang.L("comes back off by %s"), wholeText(d.miss[cell]))
	}
}

// pointAtCoefficient follows a coefficient through the quantiser and back.
func (d *diagram) pointAtCoefficient(cell int) {
	d.pointAtCell(cell)
	d.lit = nil
	way := fmt.Sprintf(lang.L("with step %.1f, %.1f comes back"), d.Steps[cell], d.Restored[cell])
	if d.unquantised != nil {
		way = fmt.Sprintf(lang.L("%.1f ÷ step %.1f = %.2f, and %.1f comes back"),
			d.unquantised[cell], d.Steps[cell], d.unquantised[cell]/d.Steps[cell], d.Restored[cell])
	}
	if d.note = d.coefficientText(cell) + wording.Dot + way; cell == 0 && d.CellBits == nil {
		d.note += wording.Dot + differenceNote()
	}
}

func (d *diagram) coefficientText(cell int) string {
	columns, _ := d.grid()
	return fmt.Sprintf(lang.L("Coefficient %d, %d is %d"), cell%columns, cell/columns, d.Coefficients[cell])
}

// quantisingNote says how the stages of quantising follow from each other.
func (d *diagram) quantisingNote() string {
	switch {
	case d.unquantised == nil:
		return lang.L("Each coefficient times its step weighs one pattern, and the patterns add up to the block.")
	case d.Predicted != nil:
		return lang.L("Each coefficient of the residual is divided by its step, then rounded the way that costs least. Only this loses anything.")
	}
	return lang.L("Each coefficient is divided by its step and rounded, which causes the error. " +
		"The first is stored less that of the block to the left.")
}
