package inspector

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
)

// histogram charts how many runs have each length.
type histogram struct {
	lengths  *survey.Lengths
	ofPixels bool
}

type bin struct{ first, last int }

func (b bin) String() string {
	if b.first == b.last {
		return strconv.Itoa(b.first)
	}
	return fmt.Sprintf("%d–%d", b.first, b.last)
}

// binsUpTo gives each short length a bin of its own, and doubles the width of the bins from there on.
func binsUpTo(longest int) (bins []bin) {
	single := 4
	if longest <= 16 {
		single = 16
	}
	for last := 0; last < longest; {
		first := last + 1
		if last *= 2; first <= single {
			last = first
		}
		bins = append(bins, bin{first, last})
	}
	return bins
}

const roomForExample = 300

// drawExample cuts a short row into its runs, and takes the room for that off area.
func (h histogram) drawExample(p *sketch.Pen, area *sketch.Box) {
	const cells = 12
	title := lang.L("Example: 12 bits make 4 runs")
	if h.ofPixels {
		title = lang.L("Example: 12 pixels make 4 runs")
	}
	p.Text(area.CutTop(20), title, p.Heading())
	row, lengths, side := area.CutTop(20), area.CutTop(18), area.W/cells
	for i, length := range []int{3, 2, 6, 1} {
		run, colour := row.CutLeft(side*float64(length)), runColours[i%2]
		for cell := range length {
			box := run.Inset(2, 0).Cell(cell, 0, length, 1).Inset(0.5, 0)
			if p.Fill(box, colour); !h.ofPixels {
				p.Number(box, strconv.Itoa(i%2), 12, colour)
			}
		}
		p.Text(lengths.CutLeft(run.W), strconv.Itoa(length), p.Body().At(sketch.Middle))
	}
	area.CutTop(8)
}

func (h histogram) draw(p *sketch.Pen) {
	if cramped(p) {
		return
	}
	area := p.Area().Inset(10, 6)
	if area.H >= roomForExample {
		h.drawExample(p, &area)
	}
	p.Text(area.CutTop(20), lang.L("Runs by length"), p.Heading())
	if h.lengths == nil {
		return
	}
	runs, mean, longest := h.lengths.Totals()
	p.Text(area.CutTop(16), fmt.Sprintf(lang.L("%s in all, %.1f long on average"), kit.Count(int64(runs)), mean), p.Caption())
	if !h.ofPixels {
		keys := area.CutTop(18)
		p.Key(&keys, runColours[0], lang.L("of zeros"))
		p.Key(&keys, runColours[1], lang.L("of ones"))
	}
	area.CutTop(4)

	bins, most := binsUpTo(longest), 1
	for _, b := range bins {
		most = max(most, h.lengths.Count(0, b.first, b.last)+h.lengths.Count(1, b.first, b.last))
	}
	const nameWidth = 52
	heads := area.CutTop(16)
	p.Text(heads.CutLeft(nameWidth), lang.L("length"), p.Caption().At(sketch.Right))
	p.Text(heads.Inset(6, 0), lang.L("runs"), p.Caption())
	pitch, countWidth := min(area.H/float64(max(len(bins), 1)), 30), p.Width(kit.Count(int64(most)), p.Caption())+5
	name, count := p.Body().At(sketch.Right), p.Caption()
	name.Size, count.Size = min(name.Size, pitch), min(count.Size, pitch)
	for _, b := range bins {
		row, zeros, ones := area.CutTop(pitch), h.lengths.Count(0, b.first, b.last), h.lengths.Count(1, b.first, b.last)
		p.Text(row.CutLeft(nameWidth), b.String(), name)
		row.CutLeft(6)
		p.Fill(row.CutLeft(1), p.Rule)
		row = row.Inset(0, pitch*0.14)
		colour, unit := runColours[0], (row.W-countWidth)/float64(most)
		if h.ofPixels {
			colour = pixelRunColour(b.last)
		}
		p.Fill(row.CutLeft(unit*float64(zeros)), colour)
		p.Fill(row.CutLeft(unit*float64(ones)), runColours[1])
		row.CutLeft(4)
		p.Text(row, kit.Count(int64(zeros+ones)), count)
	}
}
