package block

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
)

// The heights of the lines around a stage, and the gap between stages.
const (
	titleHeight   = 19
	captionHeight = 16
	noteHeight    = 17
	stageGap      = 18

	smallStage = 90 // the height under which a stage leaves out its numbers
)

// page is the part of a block's way that the panel shows. A high one has room for the first two at once.
type page int

const (
	codePage       page = iota // from the coefficients to the words
	quantisingPage             // from the pixels to the coefficients, and back
	decodingPage               // the paper's decoder, step by step
)

// stage is one step of the way. Its width is aspect times its height, or else its share of what is left.
type stage struct {
	title         string
	aspect, share float64
	draw          func(p *sketch.Pen, body sketch.Box)
	under         *stage // shares its column
}

// over puts two small stages in one column.
func (s stage) over(under stage) stage {
	s.aspect, s.under = 0.45, &under
	return s
}

func stagesIf(present bool, stages ...stage) []stage {
	if !present {
		return nil
	}
	return stages
}

// hasPages reports whether the decoder has told of the block's quantising.
func (d *diagram) hasPages() bool { return d.Transform && d.Steps != nil }

// tableAspect leaves a table room for the line under it.
func (d *diagram) tableAspect(widest float64) float64 {
	columns, rows := d.grid()
	return min(max(float64(columns)/float64(rows), 0.95), widest) * 0.9
}

// sourceStages are the small pictures of what a transform block is made from.
func (d *diagram) sourceStages() []stage {
	pixels := stage{title: lang.L("Pixels"), aspect: 0.5, draw: d.drawPixels}
	if !d.hasPages() {
		return []stage{pixels}
	}
	pattern := stage{title: lang.L("Pattern"), draw: d.drawPattern}
	if d.Predicted == nil {
		return []stage{pixels.over(pattern)}
	}
	residual := stage{title: lang.L("Residual"), draw: d.drawResidual}
	prediction := stage{title: lang.L("Prediction"), draw: d.drawPrediction}
	return []stage{pixels.over(prediction), residual.over(pattern)}
}

func (d *diagram) quantisingStages() []stage {
	shape := d.tableAspect(1.6)
	coefficients := d.spectrumStage(lang.L("Coefficients"), d.levels())
	returned := stage{title: lang.L("Comes back"), aspect: shape, draw: d.drawReturned}
	if d.unquantised == nil {
		return []stage{
			coefficients, {title: "× " + lang.L("Steps"), aspect: shape, draw: d.drawSteps},
			d.spectrumStage(lang.L("Restored"), d.Restored), returned,
		}
	}
	return []stage{
		d.spectrumStage(d.unquantisedTitle(), d.unquantised),
		{title: "÷ " + lang.L("Steps"), aspect: shape, draw: d.drawSteps},
		coefficients, returned, {title: lang.L("Error"), aspect: shape, draw: d.drawMiss},
	}
}

// wordStages are the stages that every kind of block ends with.
func (d *diagram) wordStages(roomy bool) []stage {
	switch {
	case len(d.Arrays) > 0:
		return []stage{
			{title: lang.L("Arrays"), share: d.arraysShare(roomy), draw: d.drawArrays}, {title: lang.L("Words"), share: 1, draw: d.drawArithmetic},
		}
	case len(d.Words) > 0:
		return []stage{
			{title: lang.L("Words"), share: 1, draw: d.drawWords}, {title: lang.L("How the word narrows"), share: 1.25, draw: d.drawNarrowing},
		}
	}
	return []stage{{title: lang.L("Words"), share: 1, draw: d.drawNoWords}}
}

// codeStages lead from a transform block's coefficients to its words.
func (d *diagram) codeStages(roomy bool) []stage {
	costs := []stage{
		{title: lang.L("Cost"), aspect: d.tableAspect(1.6), draw: d.drawCosts}, {title: lang.L("By method"), aspect: 0.7, draw: d.drawRivals},
	}
	if !roomy {
		costs = []stage{costs[0].over(costs[1])}
		costs[0].aspect = 0.52
	}
	return slices.Concat(
		stagesIf(len(d.runs) > 0, stage{title: lang.L("Bit planes"), aspect: 1.15, draw: d.drawPlanes}),
		stagesIf(len(d.runs) > 0 && len(d.Arrays) > 0, stage{title: lang.L("Runs"), share: 1, draw: d.drawPlaneRuns}),
		d.wordStages(roomy), stagesIf(d.CellBits != nil, costs...),
	)
}

// rows returns the stages in one row or, if roomy, in two. Each is there if the method has filled in what it shows.
func (d *diagram) rows(roomy bool) [][]stage {
	var first, second []stage
	switch shape := d.tableAspect(1.6); {
	case d.hasPages() && (roomy || d.page == quantisingPage):
		first, second = append(d.sourceStages(), d.quantisingStages()...), stagesIf(roomy, d.codeStages(roomy)...)
	case d.Transform:
		first = append(d.sourceStages(), stage{title: lang.L("Coefficients"), aspect: shape, draw: d.drawCoefficients})
		second = d.codeStages(roomy)
	default:
		if roomy {
			shape = d.tableAspect(3)
		}
		first = slices.Concat(
			[]stage{{title: lang.L("Pixels"), aspect: shape, draw: d.drawPixels}},
			stagesIf(d.Coefficients != nil, stage{title: lang.L("Changes"), aspect: shape, draw: d.drawCoefficients}),
			stagesIf(d.CellBits != nil, stage{title: lang.L("Cost"), aspect: shape, draw: d.drawCosts}),
			stagesIf(d.arrayOf(inspect.PixelRuns) != none, stage{title: lang.L("Runs"), share: 0.7, draw: d.drawPixelRuns}),
		)
		second = d.wordStages(roomy)
	}
	if roomy {
		return [][]stage{first, second}
	}
	return [][]stage{append(first, second...)}
}

// draw lays the stages out in one row, or in two if the area is high enough.
func (d *diagram) draw(p *sketch.Pen, area sketch.Box) {
	if d.page == decodingPage {
		d.drawDecoding(p, area)
		return
	}
	const twoRows = 320
	detail, sentence := area.CutBottom(noteHeight), area.CutBottom(noteHeight)
	area.CutBottom(3)
	rows := d.rows(area.H >= twoRows)
	var pointedAt string
	if len(rows) == 1 {
		pointedAt = drawRow(p, area, rows[0], 165)
	} else {
		first := area.CutTop(area.H * 0.49)
		if d.hasPages() && d.CellBits == nil { // the first coefficient is in sight twice, with two values
			p.Text(first.CutBottom(captionHeight), differenceNote(), p.Caption())
		}
		pointedAt = drawRow(p, first, rows[0], 260)
		pointedAt += drawRow(p, area.Inset(0, 5), rows[1], 165)
	}
	p.Text(sentence, cmp.Or(d.aboutStage(pointedAt), d.overview()), p.Body())
	if d.note != "" {
		p.Text(detail, d.note, p.Body().In(p.Accent))
	} else {
		p.Text(detail, pointingHint(), p.Body().In(p.Muted))
	}
}

// drawRow makes the stages of a fixed shape smaller if the others would get less than leastForShare.
// It returns the title of the stage under the pointer, if there is one.
func drawRow(p *sketch.Pen, row sketch.Box, stages []stage, leastForShare float64) (pointedAt string) {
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
		if s.under != nil {
			pointedAt += s.under.drawIn(p, body.CutBottom(body.H/2), stageGap-4)
		}
		pointedAt += s.drawIn(p, body, 0)
		if gap := row.CutLeft(stageGap); i < len(stages)-1 {
			x, y := gap.Centre().X, gap.Y+titleHeight/2
			p.Line(1.3, p.Muted, sketch.Point{X: x - 2, Y: y - 4}, sketch.Point{X: x + 2, Y: y}, sketch.Point{X: x - 2, Y: y + 4})
		}
	}
	return pointedAt
}

// drawIn lets the title reach past the body by overhang. It returns the title if the stage is under the pointer.
func (s stage) drawIn(p *sketch.Pen, body sketch.Box, overhang float64) (pointedAt string) {
	pointed := p.Under(body)
	line := body.CutTop(titleHeight)
	line.W += overhang
	style, legible := p.Shrunk(line, s.title, p.Heading())
	if !legible {
		style = p.Caption().In(p.Ink)
	}
	if pointed {
		style.Colour, pointedAt = p.Accent, s.title
	}
	p.Text(line, s.title, style)
	s.draw(p, body)
	return pointedAt
}
