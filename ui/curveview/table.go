package curveview

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/app/curve"
	"nrp-studio/codec"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

const tableWidth = 236

// table shows what each block size and word length would give, with the other settings as they are.
type table struct {
	content       fyne.CanvasObject
	blocks, words *section
}

// section is the rows of one setting. They are kept, so that one with the focus stays as points arrive.
type section struct {
	*fyne.Container
	adopt func(codec.Options)
	rows  []*row
}

type row struct {
	*fyne.Container
	options codec.Options
	cells   [3]*kit.Text
}

func newTable(adopt func(codec.Options)) *table {
	t := &table{
		blocks: &section{Container: kit.Column(0, kit.Inset(kit.Gap, 4, kit.NewHeading(lang.L("Block size")))), adopt: adopt},
		words:  &section{Container: kit.Column(0, kit.Inset(kit.Gap, 4, kit.NewHeading(lang.L("Word length")))), adopt: adopt},
	}
	t.content = kit.Sized(tableWidth, container.NewVScroll(kit.Inset(4, 4, kit.Column(kit.Gap, t.blocks.Container, t.words.Container))))
	return t
}

func (t *table) show(result *app.Result, blocks, words []curve.Trial, points map[key]curve.Point, m measure) {
	var current key
	if result != nil {
		current = keyOf(curve.Trial{Options: result.Options})
	}
	t.blocks.show(blocks, points, current, m, wording.Block)
	t.words.show(words, points, current, m, func(o codec.Options) string { return strconv.Itoa(o.WordLength) })
	t.content.Refresh()
}

func (s *section) show(trials []curve.Trial, points map[key]curve.Point, current key, m measure, name func(codec.Options) string) {
	kit.SetVisible(s.Container, len(trials) > 0)
	for len(s.rows) < len(trials) {
		s.addRow()
	}
	for i, r := range s.rows {
		if kit.SetVisible(r.Container, i < len(trials)); i >= len(trials) {
			continue
		}
		trial := trials[i]
		texts := [3]string{name(trial.Options), "…", ""}
		if p, known := points[keyOf(trial)]; known && p.Err == nil {
			texts[1], texts[2] = kit.Bytes(p.Bytes), m.write(m.of(p))
			if p.Sampled {
				texts[1] = "~" + texts[1]
			}
		}
		r.options = trial.Options
		for j, cell := range r.cells {
			cell.Text, cell.Colour, cell.Style.Bold = texts[j], theme.ColorNameForeground, keyOf(trial) == current
			if cell.Style.Bold {
				cell.Colour = theme.ColorNamePrimary
			}
		}
	}
}

func (s *section) addRow() {
	r := &row{cells: [3]*kit.Text{kit.NewText(""), kit.NewText(""), kit.NewText("")}}
	r.cells[1].Alignment, r.cells[2].Alignment = fyne.TextAlignTrailing, fyne.TextAlignTrailing
	texts := kit.Frame(kit.Edges{Left: kit.Sized(44, r.cells[0])}, container.NewGridWithColumns(2, r.cells[1], r.cells[2]))
	r.Container = container.NewStack(kit.NewFlatButton("", nil, func() { s.adopt(r.options) }), kit.Inset(kit.Gap, 4, texts))
	s.rows = append(s.rows, r)
	s.Add(r.Container)
}
