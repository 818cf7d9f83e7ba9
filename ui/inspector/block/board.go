// Package block draws the whole way of the selected block, from its pixels to the words in the file.
package block

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/adapt"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

// The heights of the diagram: in one row, which leaves the picture most of a small window, and in two.
const (
	lowHeight  = 204
	highHeight = 360
)

// Board shows the block that it is given, and lets the user choose the selection's channel.
type Board struct {
	// Stem is the path, without an extension, that the name of an exported diagram starts with.
	Stem string

	shared  *view.Context
	diagram *diagram
	message string
	high    bool
	wanted  page // the user's last choice, which another block may lack

	growing      bool // the board is about to take room from the picture
	screenHeight int

	title, summary  *kit.Text
	page, channel   *kit.Choice
	enlarge, export *kit.Button
	drawing         *sketch.Drawing
	content         *fyne.Container
}

// NewBoard returns an empty board.
func NewBoard(shared *view.Context) *Board {
	b := &Board{shared: shared, title: kit.NewHeading(""), summary: kit.NewCaption("").With(kit.Shorten)}
	b.page = kit.NewChoice(nil, func(i int) {
		b.wanted = b.pages()[i]
		b.turnPage()
	})
	b.channel = kit.NewChoice(nil, shared.Selection.SetChannel)
	b.enlarge = kit.NewFlatButton(lang.L("Enlarge"), theme.MoveUpIcon(), b.toggleHeight)
	b.export = kit.NewFlatButton(lang.L("Export diagram…"), theme.MediaPhotoIcon(), b.askToExport)
	buttons := kit.Row(b.page, b.channel, b.enlarge, b.export, kit.NewFlatButton("", theme.CancelIcon(), shared.Selection.Clear))
	line := kit.Frame(kit.Edges{Left: b.title, Right: buttons}, kit.Inset(kit.Gap*1.5, 0, b.summary))
	header := kit.Sized(leastWidth, adapt.New(line, func() { b.fitHeader(line) }))
	b.drawing = sketch.NewDrawing(fyne.NewSize(0, lowHeight), b.paint)
	b.content = kit.Frame(kit.Edges{Top: kit.Inset(margin, 2, header)}, b.drawing)
	b.Say("")
	shared.Scene.Watch(b.keepInSight)
	return b
}

// keepInSight pans to the selected block once the board has opened or grown, which may have covered it.
func (b *Board) keepInSight() {
	before := b.screenHeight
	b.screenHeight = b.shared.Scene.Frame().Screen.Y
	if _, selected := b.shared.Selection.At(); !selected {
		b.growing = true
	} else if b.growing && b.screenHeight < before {
		b.growing = false
		b.shared.Scene.Reveal(b.shared.Selection.Block())
	}
}

const margin, leastWidth = 10, 640

// fitHeader leaves out what has no room: first the summary, then the words on the buttons.
func (b *Board) fitHeader(line *fyne.Container) {
	const leastSummary = 50
	labels := map[*kit.Button]string{b.enlarge: lang.L("Enlarge"), b.export: lang.L("Export diagram…")}
	if b.high {
		labels[b.enlarge] = lang.L("Shrink")
	}
	spare := func() float32 { return line.Size().Width - line.MinSize().Width }
	wordsWidth := func(text string) float32 {
		if text == "" {
			return 0
		}
		return fyne.MeasureText(text, theme.TextSize(), fyne.TextStyle{Bold: true}).Width + theme.InnerPadding()
	}
	room := spare() + wordsWidth(b.enlarge.Text) + wordsWidth(b.export.Text)
	for _, button := range []*kit.Button{b.enlarge, b.export} {
		label := labels[button]
		if room -= wordsWidth(label); room < 0 {
			label = ""
		}
		if label != button.Text {
			button.SetText(label)
		}
	}
	kit.SetVisible(b.summary, spare() >= leastSummary)
}

// Content is the board as a widget.
func (b *Board) Content() fyne.CanvasObject { return b.content }

// Set shows a block, and names it to the selection.
func (b *Board) Set(s Subject) {
	selection := b.shared.Selection
	b.diagram = newDiagram(s, selection.Light)
	b.diagram.forget()
	if at, _ := selection.At(); !s.Transform && at.In(s.Rect) { // here a pixel has a way of its own
		b.diagram.pointAtCell((at.Y-s.Rect.Min.Y)*s.Rect.Dx() + at.X - s.Rect.Min.X)
	}
	b.channel.Set(s.Channels, s.Channel)
	b.refresh(b.diagram.title(), b.diagram.summary(), len(s.Channels) > 1 && s.Channel != inspect.AllChannels)
	selection.SetBlock(s.Rect)
}

// Say shows a message, or nothing, in place of a block.
func (b *Board) Say(message string) {
	b.diagram, b.message = nil, message
	b.shared.Selection.Light(image.Rectangle{})
	b.refresh(lang.L("Selected block"), "", false)
}

func (b *Board) refresh(title, summary string, channels bool) {
	b.title.SetText(title)
	b.summary.SetText(summary)
	kit.SetVisible(b.channel, channels)
	kit.SetEnabled(b.export, b.diagram != nil)
	b.turnPage()
}

// pages lists those that the block has.
func (b *Board) pages() []page {
	d := b.diagram
	return slices.DeleteFunc([]page{codePage, quantisingPage, decodingPage}, func(p page) bool {
		return d == nil || p == quantisingPage && (b.high || !d.hasPages()) || p == decodingPage && len(d.Decoding) == 0
	})
}

func (b *Board) turnPage() {
	pages := b.pages()
	if d := b.diagram; d != nil {
		var names []string
		for _, p := range pages {
			names = append(names, [...]string{lang.L("Code"), lang.L("Quantising"), lang.L("Decoding")}[p])
		}
		chosen := max(slices.Index(pages, b.wanted), 0)
		b.page.Set(names, chosen)
		if d.page = pages[chosen]; d.page == decodingPage {
			d.goToStep(d.decodingStep)
		}
	}
	kit.SetVisible(b.page, len(pages) > 1)
	kit.Arrange(b.content)
	b.drawing.Refresh()
}

func (b *Board) paint(p *sketch.Pen) {
	if b.diagram == nil {
		p.Text(p.Area(), b.message, sketch.Style{Size: 13, Colour: p.Muted, Align: sketch.Middle})
		return
	}
	b.diagram.draw(p, p.Area().Inset(margin, 0))
}

// HandleKey implements view.KeyHandler.
func (b *Board) HandleKey(key fyne.KeyName) bool {
	switch {
	case key == keys.EnlargePanel:
		b.toggleHeight()
	case b.diagram == nil:
		return false
	case key == keys.NextChannel && b.channel.Visible():
		b.channel.Cycle(1)
	case key == keys.NextPage && b.page.Visible():
		b.page.Cycle(1)
	case key == keys.PreviousDigit:
		b.diagram.step(-1)
	case key == keys.NextDigit:
		b.diagram.step(1)
	default:
		return false
	}
	b.drawing.Refresh()
	return true
}

func (b *Board) toggleHeight() {
	b.high = !b.high
	b.growing = b.high
	icon, height := theme.MoveUpIcon(), float32(lowHeight)
	if b.high {
		icon, height = theme.MoveDownIcon(), highHeight
	}
	b.enlarge.SetIcon(icon)
	b.drawing.SetMinSize(fyne.NewSize(0, height))
	b.shared.PanelResized()
	b.turnPage()
}

func (b *Board) askToExport() {
	slide, corner := b.diagram.slide(), b.diagram.Rect.Min
	name := fmt.Sprintf("block-%d-%d.png", corner.X, corner.Y)
	if b.diagram.page == decodingPage {
		name = fmt.Sprintf("block-%d-%d-step-%d.png", corner.X, corner.Y, b.diagram.decodingStep+1)
	}
	if b.Stem != "" {
		name = b.Stem + "-" + name
	}
	view.ExportPNG(b.shared.Host, lang.L("Export diagram"), name, slide)
}
