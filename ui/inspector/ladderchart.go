package inspector

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/explain"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/wording"
)

// ladderChart draws each step of a ladder as a name, a sentence and a bar.
type ladderChart struct {
	explain.Ladder
	done    bool
	trouble string // why there is none
}

func stepSentence(code inspect.Code) string {
	return map[inspect.Code]string{
		inspect.CodeLiteral: lang.L("The paper to the letter: every block has as many bit planes as the busiest one needs."),
		explain.AOP:         lang.L("As nrp below, but with one base for a whole array, so one long run widens every digit."),
		inspect.CodeNRP: lang.L("Each block has its own number of planes, " +
			"and its first coefficient is a difference from its neighbour's."),
		inspect.CodePlainSigns: lang.L("Signs are random, so their runs cost more than one plain bit for each coefficient that is not 0."),
		inspect.CodeImpliedRun: lang.L("A plane's last run is long and inflates the bases. It is whatever remains, so it is left out."),
		inspect.CodeDiagonals:  lang.L("No planes and no runs: the magnitudes on each diagonal are the digits of one word."),
		inspect.CodeHuffman:    lang.L("JPEG's runs of zeros with fitted Huffman codes: at last a common value costs less than a rare one."),
		explain.Weighted:       lang.L("Our method also predicts each block, chooses its size, and weighs every digit by its odds."),
		explain.Repacked:       lang.L("Our method for JPEG files weighs every digit by its odds, which the neighbouring blocks foretell."),
		explain.JPEG:           lang.L("A real JPEG file with fitted tables, as near to the same PSNR as it gets."),

		inspect.CodePlainRuns: lang.L("Plain run lengths: 7 bits for each run's length, " +
			"and a byte for its palette entry or for each channel."),
		inspect.CodePolyadicLengths: lang.L("The lengths become positional numbers, with a base for each row. The colours stay as they are."),
		inspect.CodePolyadic:        lang.L("The paper's method: the colours become positional numbers too."),
		explain.Lossless:            lang.L("Our exact method stores no runs: it predicts each pixel, and weighs every digit by its odds."),
	}[code]
}

func (c ladderChart) summary() string {
	settings := wording.Options(c.Options)
	if c.Options.Method == codec.Polyadic {
		gain := func(step int) float64 { return float64(c.Steps[step].Bytes) / float64(c.Steps[2].Bytes) }
		return fmt.Sprintf(lang.L("Every bar holds the same pixels exactly (%s). "+
			"The paper reports files 3 to 5 times smaller than plain run lengths, "+
			"and 2.3 times smaller than with polyadic lengths alone. This picture gives %.2f and %.2f."), settings, gain(0), gain(1))
	}
	if c.Options.Method == codec.JPEG {
		settings = lang.L("those of your JPEG")
	}
	if c.PSNR > 0 {
		settings += wording.Dot + kit.PSNR(c.PSNR)
	}
	return fmt.Sprintf(lang.L("From literal to huffman, every bar holds the same quantised coefficients (%s), and so the same picture. "+
		"Each step changes one thing in how they are written."), settings)
}

func (c ladderChart) draw(p *sketch.Pen) {
	area := p.Area().Inset(16, 8)
	if c.trouble != "" || len(c.Steps) == 0 {
		p.Text(area, c.trouble, sketch.Style{Size: 13, Colour: p.Muted, Align: sketch.Middle})
		return
	}
	if cramped(p) {
		return
	}
	body := p.Body()
	if area.H > 400 {
		body.Size = 12.5
	}
	p.Paragraph(&area, c.summary(), body)

	bars, unit, ratio := c.Steps, c.Steps[0], fmt.Sprintf("× %s", c.Steps[0].Code)
	if c.JPEG.Bytes > 0 {
		bars, unit, ratio = append(slices.Clip(bars), c.JPEG), c.JPEG, "× JPEG"
	}
	rows := len(bars)
	if !c.done && c.Options.Method.IsTransform() {
		rows = max(rows, 8) // so that the bars stay put while the last ones come
	}
	heads := area.CutTop(body.Size + 9)
	p.Text(heads.CutRight(ratioWidth), ratio, p.Caption().At(sketch.Right))
	p.Text(heads.CutRight(bytesWidth), lang.L("whole file"), p.Caption().At(sketch.Right))
	pitch := min(area.H/float64(rows), 64)
	largest := slices.MaxFunc(bars, func(a, b explain.Bar) int { return int(a.Bytes - b.Bytes) }).Bytes
	for _, bar := range bars {
		row := area.CutTop(pitch)
		p.Fill(sketch.Box{X: row.X, Y: row.Y, W: row.W, H: 1}, p.Tint(p.Rule, 0.7))
		track := drawStep(p, row, bar, body, float64(bar.Bytes)/float64(unit.Bytes))
		p.Fill(track.Part(0, float64(bar.Bytes)/float64(largest)).Inset(0, pitch*0.24), barColour(p, bar))
		if c.JPEG.Bytes > 0 {
			mark := track.Part(float64(c.JPEG.Bytes)/float64(largest), 1)
			mark.X, mark.W = mark.X-1, 1.5
			p.Fill(mark, legend.Orange)
		}
	}
}

const nameWidth, bytesWidth, ratioWidth = 122, 76, 76

// drawStep writes a row's words and figures, and returns the room for its bar.
func drawStep(p *sketch.Pen, row sketch.Box, bar explain.Bar, body sketch.Style, ratio float64) (track sketch.Box) {
	bold, figures := body, body.At(sketch.Right)
	if bold.Face = sketch.Bold; bar.Own {
		bold.Colour, figures.Face = p.Accent, sketch.Bold
	}
	name, sentence := row.CutLeft(nameWidth), stepSentence(bar.Code)
	if bar.Own && row.H >= 2*body.Size {
		name = name.Inset(0, max(name.H/2-body.Size*1.2, 0))
		p.Text(name.CutBottom(name.H/2), lang.L("your .nrp file"), p.Caption().In(p.Accent))
	}
	p.Text(name, stepName(bar), bold)
	p.Text(row.CutRight(ratioWidth), fmt.Sprintf("%.2f", ratio), figures)
	p.Text(row.CutRight(bytesWidth), kit.Bytes(bar.Bytes), figures)

	if bar.Code == explain.JPEG && bar.Quality == 0 {
		sentence = lang.L("The JPEG file that it was made from.")
	} else if bar.Quality > 0 {
		sentence += fmt.Sprintf(" (%s, %s)", fmt.Sprintf(lang.L("quality %d"), bar.Quality), kit.PSNR(bar.PSNR))
	}
	words := row.CutLeft(row.W * 0.57)
	words.W -= 12
	height := func() float64 { return body.Leading() * float64(len(p.Lines(sentence, words.W, body))) }
	for body.Size > 9 && height() > words.H {
		body.Size -= 0.5
	}
	words = words.Inset(0, max(words.H-height(), 0)/2)
	p.Paragraph(&words, sentence, body)
	return row
}

// stepName keeps the method jpeg apart from the JPEG that it holds.
func stepName(bar explain.Bar) string {
	switch {
	case bar.Code == explain.Repacked:
		return lang.L("repacked")
	case bar.Code == explain.JPEG && bar.Quality == 0:
		return lang.L("source JPEG")
	}
	return string(bar.Code)
}

func barColour(p *sketch.Pen, bar explain.Bar) color.NRGBA {
	switch {
	case bar.Own:
		return p.Accent
	case bar.Code == explain.JPEG:
		return legend.Orange
	}
	return p.Tint(p.Muted, 0.55)
}
