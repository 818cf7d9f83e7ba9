package block

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
)

// roleColours repeats a colour only for roles that never meet in one method.
var roleColours = map[inspect.Role]color.NRGBA{
	inspect.RolePartition: legend.Vermilion, inspect.RoleRun: legend.Vermilion, inspect.RoleSetting: legend.Pink,
	inspect.RoleExtent: legend.Green, inspect.RoleGuess: legend.Green, inspect.RoleMask: legend.Green,
	inspect.RoleHeight: legend.Blue, inspect.RolePlane: legend.Sky, inspect.RoleSign: legend.Orange,
}

// topicName says what a digit of inspect.RoleSetting is about.
func topicName(topic inspect.Topic) string {
	switch topic {
	case inspect.TopicTransform:
		return lang.L("transform")
	case inspect.TopicStep:
		return lang.L("step")
	case inspect.TopicPalette:
		return lang.L("palette")
	case inspect.TopicSpread:
		return lang.L("spread")
	default:
		return lang.L("prediction")
	}
}

// kindName names all digits of a kind.
func kindName(digit inspect.Digit) string {
	switch digit.Role {
	case inspect.RoleSetting:
		return topicName(digit.Topic)
	case inspect.RolePartition:
		return lang.L("split")
	case inspect.RoleExtent:
		return lang.L("diagonals used")
	case inspect.RoleHeight:
		return lang.L("top bit")
	case inspect.RolePlane:
		return lang.L("lower bit")
	case inspect.RoleSign:
		return lang.L("sign")
	case inspect.RoleGuess:
		return lang.L("guess")
	case inspect.RoleRun:
		return lang.L("run")
	default:
		return lang.L("mask")
	}
}

func digitColour(p *sketch.Pen, digit inspect.Digit) color.NRGBA {
	if !digit.Own {
		return p.Tint(p.Muted, 0.4)
	}
	if digit.Role == inspect.RoleSetting && kindName(digit) != topicName(inspect.TopicPrediction) {
		return legend.Yellow
	}
	return roleColours[digit.Role]
}

func (d *diagram) digitName(digit inspect.Digit) string {
	name, gain := kindName(digit), int(digit.Topic)-int(inspect.TopicFirstGain)
	switch {
	case !digit.Own:
		return lang.L("other block")
	case digit.Topic == inspect.TopicPrediction && d.Prediction != inspect.NoPrediction:
		return label.Prediction(d.Decisions)
	case digit.Topic == inspect.TopicTransform:
		return name + " " + label.Transform(d.Decisions.Transform)
	case gain >= 0 && gain < min(len(d.Gains), len(d.Channels)):
		return fmt.Sprintf(lang.L("%.2f of %s"), d.Gains[gain], d.Channels[gain])
	case digit.Role == inspect.RoleExtent:
		return fmt.Sprintf("%s: %d", name, d.extent())
	case digit.Cell == none:
		return name
	case d.Size().Y == 1:
		return fmt.Sprintf("%s (x %d)", name, d.pixelOf(digit.Cell).X)
	}
	return fmt.Sprintf(lang.L("%s of %d,%d"), name, digit.Cell%d.Size().X, digit.Cell/d.Size().X)
}

// extent is the number of diagonals up to the last that is not empty.
func (d *diagram) extent() (diagonals int) {
	for cell, level := range d.Coefficients {
		if level != 0 {
			diagonals = max(diagonals, cell%d.Size().X+cell/d.Size().X+1)
		}
	}
	return diagonals
}

func wordText(word inspect.WeightedWord) string {
	return fmt.Sprintf("%0*X", int(word.Span.Length/4), word.Value)
}

// drawRoleKeys takes the lines that it needs off the bottom of body.
func (d *diagram) drawRoleKeys(p *sketch.Pen, body *sketch.Box) {
	var keys []legend.Key
	type kind struct {
		role  inspect.Role
		topic inspect.Topic
	}
	named, shared := map[kind]bool{}, false // a name is a translation, too slow for every digit of every paint
	for _, word := range d.Words {
		for _, digit := range word.Digits {
			k := kind{digit.Role, digit.Topic}
			if shared = shared || !digit.Own; !digit.Own || named[k] {
				continue
			}
			named[k] = true
			if key := (legend.Key{Colour: digitColour(p, digit), Label: kindName(digit)}); !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	if other := (inspect.Digit{}); shared {
		keys = append(keys, legend.Key{Colour: digitColour(p, other), Label: d.digitName(other)})
	}
	p.Keys(body, keys)
}

// drawWords draws each word as a bar of its bits, in which a digit is as wide as what it cost.
func (d *diagram) drawWords(p *sketch.Pen, body sketch.Box) {
	d.drawRoleKeys(p, &body)
	list, pitch := body, min(max(body.H/float64(len(d.Words)), 15), 26)
	first, end := d.wordScroll.Fit(len(d.Words), int(body.H/pitch))
	track := body.CutRight(7)
	style := sketch.Style{Size: min(pitch*0.62, 12), Colour: p.Muted, Face: sketch.Mono}
	style, _ = p.Shrunk(sketch.Box{W: body.W * 0.42, H: pitch}, wordText(d.Words[0]), style)
	for w := first; w < end; w++ {
		word, row, ink := d.Words[w], body.CutTop(pitch), style
		row.H -= 3
		if w == d.word {
			ink.Colour = p.Ink
			p.Fill(row.Inset(-2, -1), pointedRow(p))
		}
		p.On(row, sketch.Actions{Hover: func(sketch.Point) { d.pointAtDigit(w, 0) }})
		p.Write(&row, wordText(word), ink, 5)
		p.Fill(row, p.Panel)
		var marked sketch.Box
		unit := row.W / float64(word.Span.Length)
		for i, digit := range word.Digits {
			place, colour := row.CutLeft(unit*digit.Bits), digitColour(p, digit)
			p.On(place, sketch.Actions{Hover: func(sketch.Point) { d.pointAtDigit(w, i) }})
			if i%2 == 1 {
				colour = p.Tint(colour, 0.78)
			}
			p.Fill(place, colour)
			if w == d.word && (i == d.digit || d.cell != none && digit.Own && digit.Cell == d.cell) {
				if marked.H == 0 {
					marked = place
				}
				marked.W = max(place.Right()-marked.X, 1)
			}
		}
		if marked.H > 0 {
			mark(p, marked)
		}
	}
	p.ScrollBar(&d.wordScroll, list, sketch.Box{X: track.Right() - 3, Y: track.Y, W: 3, H: track.H - 3}, 1)
}

// drawNarrowing draws a row for each digit of the pointed word: what was left of the word, cut into the shares of
// 0 and 1. The word's value lies in one of them, which is the digit, and that share is spread over the next row.
func (d *diagram) drawNarrowing(p *sketch.Pen, body sketch.Box) {
	word, caption := d.Words[d.word], body.CutBottom(captionHeight)
	list, pitch := body, min(max(body.H/8, 16), 24)
	first, end := d.digitScroll.Fit(len(word.Digits), int(body.H/pitch))
	track := body.CutRight(7)
	style := sketch.Style{Size: min(max(pitch*0.52, 10), 12), Colour: p.Ink}
	nameWidth := 0.0
	for _, digit := range []inspect.Digit{{}, {Own: true, Role: inspect.RolePlane, Cell: d.cells() - 1}} {
		nameWidth = max(nameWidth, p.Width(d.digitName(digit), style))
	}
	for _, digit := range word.Digits {
		if digit.Role == inspect.RoleSetting || digit.Role == inspect.RoleExtent {
			nameWidth = max(nameWidth, p.Width(d.digitName(digit), style))
		}
	}
	for i := first; i < end; i++ {
		digit, row, ink := word.Digits[i], body.CutTop(pitch), style
		p.On(row, sketch.Actions{Hover: func(sketch.Point) { d.pointAtDigit(d.word, i) }})
		funnel := row.CutBottom(pitch * 0.36)
		if !digit.Own {
			ink.Colour = p.Muted
		}
		name, cost := row.CutLeft(min(nameWidth+6, row.W*0.45)), row.CutRight(2.8*style.Size)
		if i == d.digit {
			p.Fill(sketch.Box{X: name.X - 2, Y: row.Y - 2, W: cost.Right() - name.X + 4, H: row.H + 4}, pointedRow(p))
		}
		p.Text(name, d.digitName(digit), ink)
		p.Text(cost, fmt.Sprintf("%.2f", digit.Bits), ink.At(sketch.Right))

		colour, answer := digitColour(p, digit), "0"
		chosen := row.Part(0, digit.ZeroShare)
		if digit.One {
			chosen, answer = row.Part(digit.ZeroShare, 1), "1"
		}
		p.Fill(row, p.Rule)
		p.Fill(chosen.Inset(min(chosen.W-1, 0)/2, 0), colour)
		if i < len(word.Digits)-1 {
			p.Polygon(sketch.Faded(colour, 0.22), sketch.Point{X: chosen.X, Y: funnel.Y}, sketch.Point{X: chosen.Right(), Y: funnel.Y},
				sketch.Point{X: row.Right(), Y: funnel.Bottom()}, sketch.Point{X: row.X, Y: funnel.Bottom()})
		}
		p.Number(chosen.Inset(0, -1), answer, style.Size, colour)
		x := chosen.X + chosen.W*(float64(word.Value-digit.Low)+0.5)/(float64(digit.Size)+1)
		p.Arrowhead(sketch.Point{X: x, Y: funnel.Bottom()}, sketch.Point{X: x, Y: funnel.Y - 2}, 5, p.Ink)
	}
	p.ScrollBar(&d.digitScroll, list, sketch.Box{X: track.Right() - 3, Y: track.Y, W: 3, H: track.H - 3}, 1)

	caption.CutRight(7)
	p.Text(caption.CutRight(30), lang.L("bits"), p.Caption().At(sketch.Right))
	tip := caption.CutLeft(9).Centre()
	p.Arrowhead(sketch.Point{X: tip.X - 1, Y: tip.Y + 3}, sketch.Point{X: tip.X - 1, Y: tip.Y - 3}, 6, p.Ink)
	p.Text(caption, fmt.Sprintf(lang.L("where %s lies"), wordText(word)), p.Caption())
}

// drawRivals sets the block's cost beside what the papers' methods would spend on the same coefficients.
func (d *diagram) drawRivals(p *sketch.Pen, body sketch.Box) {
	own := 0.0 // without the partition and the prediction, which those methods do not have
	for _, place := range d.ownDigits() {
		if digit := d.Words[place.word].Digits[place.digit]; digit.Role != inspect.RolePartition && digit.Role != inspect.RoleSetting {
			own += digit.Bits
		}
	}
	type rival struct {
		name   string
		bits   float64
		colour color.NRGBA
	}
	costs := []rival{{"weighted", own, p.Accent}, {"nrp", float64(d.NRPBits), legend.Grey}, {"aop", float64(d.AOPBits), legend.Grey}}
	note := fmt.Sprintf(lang.L("Bits for these coefficients, split and prediction aside: %s here, %d under nrp and %d under aop"),
		bitsText(own), d.NRPBits, d.AOPBits)
	if d.options.Method == codec.JPEG {
		costs[0].name = codec.JPEG.String()
		costs = slices.Insert(costs, 1, rival{lang.L("Huffman"), float64(d.HuffmanBits), legend.Orange})
		note = fmt.Sprintf(lang.L("Bits for these coefficients: %s here, %d in the JPEG's own Huffman codes, %d under nrp and %d under aop"),
			bitsText(own), d.HuffmanBits, d.NRPBits, d.AOPBits)
	}
	p.On(body, sketch.Actions{Hover: func(sketch.Point) {
		d.forget()
		d.note = note
	}})
	if body.H >= smallStage {
		p.Text(body.CutBottom(captionHeight), lang.L("bits"), p.Caption())
	}
	top := max(own, float64(max(d.NRPBits, d.AOPBits, d.HuffmanBits, 1)))
	for i, cost := range costs {
		row := body.Cell(0, i, 1, len(costs))
		line, figure := row.CutTop(min(max(row.H*0.7, row.H-3), 16)), fmt.Sprintf("%.0f", cost.bits)
		p.Text(line.CutRight(p.Width(figure, p.Body())), figure, p.Body())
		p.Text(line, cost.name, p.Caption())
		row = row.CutTop(min(row.H*0.75, 24))
		p.Fill(row, p.Panel)
		p.Fill(row.Part(0, cost.bits/top), cost.colour)
	}
}
