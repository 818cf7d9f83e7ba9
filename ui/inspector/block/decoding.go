package block

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
)

// goToStep turns to one of the decoder's steps, and marks the pixels that it concerns.
func (d *diagram) goToStep(index int) {
	d.forget()
	d.decodingStep = min(max(index, 0), len(d.Decoding)-1)
	m, place := d.moment(d.decodingStep), image.Rectangle{}
	if m.concernsValue() && m.Index < len(m.array.Places) {
		place = m.array.Places[m.Index]
	}
	d.light(place)
}

// drawDecoding shows one step: the bits so far, the array so far, the formulas, and the block so far.
func (d *diagram) drawDecoding(p *sketch.Pen, area sketch.Box) {
	const twoRows = 300
	m, known := d.moment(d.decodingStep), d.knownSoFar()
	d.drawTimeline(p, area.CutBottom(24).Inset(0, 3))
	if area.H < twoRows {
		d.drawTape(p, area.CutTop(30))
		area = area.Inset(0, 2)
		known.drawArray(p, area.CutLeft(min(area.W*0.2, 200)), m)
		known.drawBlock(p, area.CutRight(min(area.W*0.2, 150)), m)
		drawNarration(p, area.Inset(16, 0), m, 1)
		return
	}
	scale := min(area.H/290, 1.5)
	d.drawTape(p, area.CutTop(32*scale))
	area = area.Inset(0, 6)
	pictures := area.CutRight(area.W * 0.27)
	known.drawArray(p, pictures.CutTop(pictures.H*0.4), m)
	pictures.CutTop(6)
	known.drawBlock(p, pictures, m)
	area.W -= 24
	area.CutTop(4 * scale)
	drawNarration(p, area, m, scale*1.1)
}

func drawNarration(p *sketch.Pen, area sketch.Box, m moment, scale float64) {
	n := m.narrate()
	heading, body, formula, number := p.Heading(), p.Body(), p.Body(), p.Caption().At(sketch.Right)
	heading.Size, body.Size, formula.Size, number.Size = 12*scale, 11*min(scale, 1.35), 13*min(scale, 1.4), 10.5*min(scale, 1.25)
	p.Text(area.CutTop(17*scale), n.title, heading)
	p.Paragraph(&area, n.sentence, body)
	area.CutTop(3 * scale * scale)
	key := area.CutTop(body.Leading() + 2*scale)
	head := lang.L("number in the paper")
	p.Text(key.CutRight(p.Width(head, number)+12).Inset(6, 0), head, number)
	writeFormula(p, &key, n.key(m.options.Method), body)

	numbers := 0.0
	for _, e := range n.equations {
		numbers = max(numbers, p.Width(e.number, number)+8)
	}
	lines := len(n.equations)
	isLong := func(e equation) bool { return formulaWidth(p, e.formula+" "+e.worked, formula) > area.W-numbers-12 }
	for _, e := range n.equations {
		if isLong(e) {
			lines++
		}
	}
	pitch := min((area.H-4)/float64(lines), formula.Size*(1.1+0.7*scale))
	board := area.CutTop(pitch*float64(lines) + 4)
	p.Fill(board, p.Panel)
	board = board.Inset(6, 2)
	for _, e := range n.equations {
		line := board.CutTop(pitch)
		p.Text(line.CutRight(numbers), e.number, number)
		writeFormula(p, &line, e.formula+" ", formula)
		if isLong(e) {
			line = board.CutTop(pitch)
			line.CutLeft(formula.Size * 1.5)
		}
		writeFormula(p, &line, e.worked, formula.In(p.Accent))
	}
}

// drawTape draws the fields of the file in a row: read ones dark, the step's own lit, and unread ones pale.
func (d *diagram) drawTape(p *sketch.Pen, area sketch.Box) {
	const gap, skip = 3, 16
	label, digits := p.Caption(), sketch.Style{Size: area.H * 0.37, Face: sketch.Mono, Align: sketch.Middle}
	label.Size = min(area.H/3, 12)
	title := lang.L("In the file")
	p.Write(&area, title, p.Heading(), 10)

	type field struct {
		step     int
		x, width float64
	}
	var fields []field
	var x, centre float64
	latest := 0 // the field that the step reads or works on
	var end int64
	for i, step := range d.Decoding {
		if step.Span.Length == 0 {
			continue
		}
		if x += gap; len(fields) > 0 && step.Span.Offset != end {
			x += skip
		}
		width := p.Width("0", digits)*float64(step.Span.Length) + 5
		if fields = append(fields, field{i, x, width}); i <= d.decodingStep {
			centre, latest = x+width/2, i
		}
		x, end = x+width, step.Span.Offset+step.Span.Length
	}
	kind := d.Decoding[d.decodingStep].Kind
	left, before := max(min(centre-area.W/2, x-area.W), 0), 0.0
	for _, f := range fields {
		box := sketch.Box{X: area.X + f.x - left, Y: area.Y, W: f.width, H: area.H * 0.56}
		skipped := f.x-before > 2*gap
		if before = f.x + f.width; box.X < area.X || box.Right() > area.Right()+0.5 {
			continue
		}
		ground, ink := p.Tint(p.Rule, 0.35), p.Tint(p.Muted, 0.6)
		switch {
		case f.step == latest && (latest == d.decodingStep || kind == inspect.StepDigit || kind == inspect.StepLength):
			ground, ink = pointed, sketch.InkOn(pointed)
		case f.step < d.decodingStep:
			ground, ink = p.Rule, p.Ink
		}
		m := d.moment(f.step)
		p.Fill(box, ground)
		p.Text(box, m.binary(), digits.In(ink))
		if skipped {
			p.Text(sketch.Box{X: box.X - skip - gap, Y: box.Y, W: skip + gap, H: box.H}, "…", label.At(sketch.Middle))
		}
		under := sketch.Box{X: box.X - gap/2, Y: box.Bottom(), W: box.W + gap, H: area.H - box.H}
		if style, legible := p.Shrunk(under, m.fieldName(), label.At(sketch.Middle)); legible {
			p.Text(under, m.fieldName(), style)
		}
		p.On(box, sketch.Actions{Tap: func(sketch.Point) { d.goToStep(f.step) }})
	}
}

func (m moment) fieldName() string {
	switch m.Kind {
	case inspect.StepPlanes:
		return lang.L("planes")
	case inspect.StepFirstBits:
		return lang.L("first")
	case inspect.StepBase:
		return lang.L("base")
	case inspect.StepWord:
		return fmt.Sprintf(lang.L("word %d"), m.Index+1)
	case inspect.StepMaskLongest, inspect.StepSignLongest:
		return lang.L("longest")
	}
	return lang.L("run")
}

// chapterName says which part of the decoding a step belongs to.
func (m moment) chapterName() string {
	switch m.Kind {
	case inspect.StepMaskLongest, inspect.StepMaskRun:
		return lang.L("Mask")
	case inspect.StepSignLongest, inspect.StepSignRun:
		return lang.L("Signs")
	case inspect.StepDC, inspect.StepDequantise, inspect.StepTransform, inspect.StepPixels, inspect.StepChange:
		return lang.L("Pixels")
	}
	return m.arrayName(m.array)
}

// chapter is a stretch of steps.
type chapter struct {
	name       string
	first, end int
}

func (d *diagram) chapters() (chapters []chapter) {
	for i, step := range d.Decoding {
		if i > 0 && step.Array == d.Decoding[i-1].Array && step.Kind == d.Decoding[i-1].Kind {
			chapters[len(chapters)-1].end++
		} else if name := d.moment(i).chapterName(); i > 0 && name == chapters[len(chapters)-1].name {
			chapters[len(chapters)-1].end++
		} else {
			chapters = append(chapters, chapter{name, i, i + 1})
		}
	}
	return chapters
}

// drawTimeline draws the buttons that go back and forward, and a track of all steps that can be clicked or dragged.
func (d *diagram) drawTimeline(p *sketch.Pen, line sketch.Box) {
	button := func(text string, to int) {
		box, ground, style := line.CutLeft(p.Width(text, p.Body())+16), p.Accent, p.Body().At(sketch.Middle)
		if style.Colour = sketch.InkOn(ground); to < 0 || to >= len(d.Decoding) {
			ground, style.Colour = p.Panel, p.Muted
		}
		p.Fill(box, ground)
		p.Text(box, text, style)
		p.On(box, sketch.Actions{Tap: func(sketch.Point) { d.goToStep(to) }})
		line.CutLeft(6)
	}
	if !d.onSlide {
		button(fmt.Sprintf("‹ %s (%s)", lang.L("Back"), keys.PreviousDigit), d.decodingStep-1)
		button(fmt.Sprintf("%s (%s) ›", lang.L("Forward"), keys.NextDigit), d.decodingStep+1)
	}
	count := func(step int) string { return fmt.Sprintf(lang.L("Step %d of %d"), step, len(d.Decoding)) }
	p.Text(line.CutLeft(p.Width(count(len(d.Decoding)), p.Body())+10), count(d.decodingStep+1), p.Body())
	source := paperOf(d.options.Method) + " · " + lang.L("[x] is the whole part")
	p.Text(line.CutRight(p.Width(source, p.Caption())+10), source, p.Caption().At(sketch.Right))

	chapters := d.chapters()
	least := min(60, line.W/float64(len(chapters)))
	unit := (line.W - least*float64(len(chapters))) / float64(len(d.Decoding))
	for _, c := range chapters {
		steps := float64(c.end - c.first)
		box := line.CutLeft(least + unit*steps)
		box.W -= 2
		p.Fill(box, p.Tint(p.Rule, 0.6))
		p.Fill(box.Part(0, min(max(float64(d.decodingStep+1-c.first)/steps, 0), 1)), p.Tint(p.Accent, 0.35))
		p.Text(box, c.name, p.Caption().In(p.Ink).At(sketch.Middle))
		jump := func(at sketch.Point) { d.goToStep(c.first + int((at.X-box.X)/box.W*steps)) }
		p.On(box, sketch.Actions{Tap: jump, Drag: jump, Scroll: func(by int) { d.goToStep(d.decodingStep + by) }})
	}
}
