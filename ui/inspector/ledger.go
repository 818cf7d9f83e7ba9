package inspector

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

const (
	ledgerWidth = 340
	kindWidth   = 92
	shareWidth  = 42
	leastLine   = 11
)

// ledger is the file's bytes as a table: a row for each kind and a column for each channel.
type ledger struct {
	columns []string
	rows    []ledgerRow
}

type ledgerRow struct {
	legend.Key
	bytes []int64 // by column
}

func newLedger(b *survey.Breakdown, channels []string) ledger {
	l := ledger{columns: append(channels[:len(channels):len(channels)], lang.L("Shared"))}
	for kind, key := range [survey.Kinds]legend.Key{
		inspect.Header:     {Colour: legend.Grey, Label: lang.L("Header")},
		inspect.Side:       {Colour: legend.Green, Label: lang.L("Side data")},
		inspect.Bases:      {Colour: legend.Pink, Label: lang.L("Bases")},
		inspect.Magnitudes: {Colour: legend.Blue, Label: lang.L("Magnitudes")},
		inspect.Signs:      {Colour: legend.Orange, Label: lang.L("Signs")},
	} {
		row := ledgerRow{Key: key}
		for _, channel := range b.Channels {
			row.bytes = append(row.bytes, channel[kind])
		}
		row.bytes = append(row.bytes, b.Shared[kind])
		l.rows = append(l.rows, row)
	}
	if b.Damaged > 0 {
		key := legend.Key{Colour: viewport.DamageColour, Label: lang.L("Damaged")}
		l.rows = append(l.rows, ledgerRow{key, append(make([]int64, len(channels)), b.Damaged)})
	}
	return l
}

func sum(values []int64) (total int64) {
	for _, value := range values {
		total += value
	}
	return total
}

func (l ledger) totals() []int64 {
	totals := make([]int64, len(l.columns))
	for _, row := range l.rows {
		for column, bytes := range row.bytes {
			totals[column] += bytes
		}
	}
	return totals
}

// width makes room for the longest number in every column.
func (l ledger) width() float32 {
	const digitWidth = 5.6
	column := max(digitWidth*float32(len([]rune(kit.Count(sum(l.totals())))))+6, 44)
	return max(20+kindWidth+column*float32(len(l.columns)+1), ledgerWidth)
}

func (l ledger) draw(p *sketch.Pen) {
	if cramped(p) {
		return
	}
	area := p.Area().Inset(10, 6)
	heading := area.CutTop(20)
	p.Write(&heading, lang.L("Where the bytes go"), p.Heading(), 8)
	if l.rows == nil {
		return
	}
	totals := l.totals()
	size := sum(totals)
	p.Text(heading, fmt.Sprintf(lang.L("the file has %s bytes"), kit.Count(size)), p.Caption().At(sketch.Right))
	// The table, a bar for each kind and one for each column share the height.
	pitch := min(area.H/float64(2*len(l.rows)+len(l.columns)+5), 24)
	l.drawTable(p, &area, max(pitch, leastLine))
	pitch = min(area.H/float64(len(l.rows)+len(l.columns)+3), 24)

	kinds := make([]int64, len(l.rows))
	for i, row := range l.rows {
		kinds[i] = sum(row.bytes)
	}
	most := max(slices.Max(kinds), slices.Max(totals))
	section := func(title string, bytes []int64, name func(i int) string, part func(i int, row ledgerRow) int64) {
		area.CutTop(pitch / 2)
		p.Text(area.CutTop(pitch), title, p.Caption())
		for i, share := range survey.PerMille(bytes) {
			line := area.CutTop(pitch)
			p.Text(line.CutLeft(kindWidth), name(i), p.Body())
			p.Text(line.CutRight(shareWidth), fmt.Sprintf("%d.%d%%", share/10, share%10), p.Body().At(sketch.Right))
			line = line.Inset(0, pitch*0.16)
			unit := line.W / float64(most)
			for _, row := range l.rows {
				p.Fill(line.CutLeft(unit*float64(part(i, row))), row.Colour)
			}
		}
	}
	if pitch < leastLine {
		return // the table says the same
	}
	section(lang.L("By kind"), kinds, func(i int) string { return l.rows[i].Label }, func(i int, row ledgerRow) int64 {
		if row.Key != l.rows[i].Key {
			return 0
		}
		return kinds[i]
	})
	section(lang.L("By channel"), totals, func(i int) string { return l.columns[i] }, func(i int, row ledgerRow) int64 { return row.bytes[i] })
}

func (l ledger) drawTable(p *sketch.Pen, area *sketch.Box, pitch float64) {
	plain := sketch.Style{Size: 10.5, Colour: p.Ink, Align: sketch.Right}
	bold := plain
	bold.Face = sketch.Bold
	// cells writes the numbers of a line, and their sum.
	cells := func(line sketch.Box, bytes []int64, style sketch.Style) {
		for column, count := range bytes {
			if cell := line.Cell(column, 0, len(bytes)+1, 1); count == 0 {
				p.Text(cell, "–", plain.In(p.Muted))
			} else {
				p.Text(cell, kit.Count(count), style)
			}
		}
		p.Text(line.Cell(len(bytes), 0, len(bytes)+1, 1), kit.Count(sum(bytes)), bold)
	}
	line := area.CutTop(pitch)
	p.Text(line.CutLeft(kindWidth), lang.L("bytes"), p.Caption())
	for column := range len(l.columns) + 1 {
		name := lang.L("Total")
		if column < len(l.columns) {
			name = l.columns[column]
		}
		p.Text(line.Cell(column, 0, len(l.columns)+1, 1), name, p.Caption().At(sketch.Right))
	}
	p.Fill(area.CutTop(1), p.Rule)
	for _, row := range l.rows {
		line = area.CutTop(pitch)
		name := line.CutLeft(kindWidth)
		p.Key(&name, row.Colour, "")
		name.X, name.W = name.X-6, name.W+6
		p.Text(name, row.Label, p.Body())
		cells(line, row.bytes, plain)
	}
	p.Fill(area.CutTop(1), p.Muted)
	line = area.CutTop(pitch)
	p.Text(line.CutLeft(kindWidth), lang.L("Total"), bold.At(sketch.Left))
	cells(line, l.totals(), bold)
}
