package inspector

import (
	"fmt"
	"image/color"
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
	leastBar    = 2
)

// ledger is the file's bytes as a table: a row for each kind and a column for each channel.
type ledger struct {
	columns, meanings []string
	rows              []ledgerRow
}

type ledgerRow struct {
	legend.Key
	meaning string
	bytes   []int64 // by column
}

// newLedger leaves out empty rows and columns. A layered file has parts that are coded as pixels, which get a column.
func newLedger(b *survey.Breakdown, channels []string, layered bool) ledger {
	var l ledger
	var columns [][survey.Kinds]int64
	add := func(name, meaning string, bytes [survey.Kinds]int64) {
		if sum(bytes[:]) > 0 {
			l.columns, l.meanings, columns = append(l.columns, name), append(l.meanings, meaning), append(columns, bytes)
		}
	}
	for i, name := range channels {
		add(name, channelMeaning(name), b.Channels[i])
	}
	shared := b.Shared
	if layered {
		pixels := shared
		shared, pixels[inspect.Header] = [survey.Kinds]int64{inspect.Header: shared[inspect.Header]}, 0
		add(lang.L("Pixels"), lang.L("text and flat parts, with no transform"), pixels)
	}
	add(lang.L("Shared"), lang.L("the header, and what serves all channels"), shared)

	row := func(colour color.NRGBA, name, meaning string) ledgerRow {
		return ledgerRow{legend.Key{Colour: colour, Label: name}, meaning, make([]int64, len(columns))}
	}
	l.rows = []ledgerRow{
		inspect.Header:     row(legend.Grey, lang.L("Header"), lang.L("settings, metadata and checksums")),
		inspect.Side:       row(legend.Green, lang.L("Side data"), lang.L("how each block is coded")),
		inspect.Bases:      row(legend.Pink, lang.L("Bases"), lang.L("how large the digits of a word can be")),
		inspect.Magnitudes: row(legend.Blue, lang.L("Magnitudes"), lang.L("the picture's numbers, without signs")),
		inspect.Signs:      row(legend.Orange, lang.L("Signs"), lang.L("plus or minus for each number")),
	}
	for column, kinds := range columns {
		for kind, bytes := range kinds {
			l.rows[kind].bytes[column] = bytes
		}
	}
	damaged := row(viewport.DamageColour, lang.L("Damaged"), lang.L("tiles that cannot be read"))
	damaged.bytes[len(columns)-1] = b.Damaged
	l.rows = slices.DeleteFunc(append(l.rows, damaged), func(r ledgerRow) bool { return sum(r.bytes) == 0 })
	return l
}

func channelMeaning(name string) string {
	return map[string]string{
		"Y": lang.L("brightness"), "Co": lang.L("colour: orange against blue"), "Cg": lang.L("colour: green against purple"),
		"U": lang.L("colour: red less green"), "V": lang.L("colour: blue less green"),
		"Cb": lang.L("colour: how blue"), "Cr": lang.L("colour: how red"),
	}[name]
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
	pitch := min(area.H/float64(2*len(l.rows)+len(l.columns)+5), 20)
	l.drawTable(p, &area, max(pitch, leastLine))
	pitch = min(area.H/float64(len(l.rows)+len(l.columns)+3), 30)

	kinds := make([]int64, len(l.rows))
	for i, row := range l.rows {
		kinds[i] = sum(row.bytes)
	}
	most := max(slices.Max(kinds), slices.Max(totals))
	section := func(title string, bytes []int64, name func(i int) (name, meaning string), part func(i int, row ledgerRow) int64) {
		area.CutTop(pitch / 2)
		p.Text(area.CutTop(pitch), title, p.Caption())
		for i, share := range survey.PerMille(bytes) {
			line := area.CutTop(pitch)
			words := line.CutTop(max(pitch*0.62, leastLine))
			name, meaning := name(i)
			p.Text(words.CutRight(shareWidth), fmt.Sprintf("%d.%d%%", share/10, share%10), p.Body().At(sketch.Right))
			p.Write(&words, name, p.Body(), 6)
			p.Text(words, meaning, p.Caption())
			if line.H *= 0.6; line.H < leastBar {
				continue
			}
			unit := line.W / float64(most)
			for _, row := range l.rows {
				p.Fill(line.CutLeft(unit*float64(part(i, row))), row.Colour)
			}
		}
	}
	if pitch < leastLine {
		return // the table says the same
	}
	kindName := func(i int) (name, meaning string) { return l.rows[i].Label, l.rows[i].meaning }
	columnName := func(i int) (name, meaning string) { return l.columns[i], l.meanings[i] }
	section(lang.L("By kind"), kinds, kindName, func(i int, row ledgerRow) int64 {
		if row.Key != l.rows[i].Key {
			return 0
		}
		return kinds[i]
	})
	section(lang.L("By channel"), totals, columnName, func(i int, row ledgerRow) int64 { return row.bytes[i] })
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
