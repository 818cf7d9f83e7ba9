package view

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
)

// controlsHeight is the same for all views, so that the picture stays in place from one to the next.
const controlsHeight = 30

// leastFigureHeight is what the panel leaves of the figure, however much it asks for.
const leastFigureHeight = 110

// Tab is a row of a workspace's table of views.
type Tab struct {
	Title string
	New   func(*Context) View
}

// Deck shows one of several views, and a panel under it while something is selected. It asks for little room:
// controls, a figure or a panel that do not fit scroll.
type Deck struct {
	Tabs    *kit.Choice
	Content *fyne.Container

	shared  *Context
	table   []Tab
	made    []View
	current View
	state   app.State

	guide                     *guide
	panel                     Panel
	controls, figure, beneath *fyne.Container
}

// NewDeck returns a deck that shows its first view. panel may be nil.
func NewDeck(shared *Context, table []Tab, panel Panel) *Deck {
	d := &Deck{shared: shared, table: table, made: make([]View, len(table)), panel: panel}
	d.guide, shared.deck = newGuide(d.tellMore), d
	titles := make([]string, len(table))
	for i, tab := range table {
		titles[i] = tab.Title
	}
	d.Tabs = kit.NewChoice(titles, d.turnTo)
	d.Tabs.Tabs = true
	d.controls, d.figure, d.beneath = container.NewStack(), container.NewStack(), container.NewStack()
	d.beneath.Hide()
	if panel != nil {
		d.beneath.Add(kit.Frame(kit.Edges{Top: widget.NewSeparator()}, container.NewScroll(panel.Content())))
		shared.Selection.Watch(d.followSelection)
	}
	strut := container.NewGridWrap(fyne.NewSize(0, controlsHeight), container.NewWithoutLayout())
	row := container.NewHScroll(kit.Inset(kit.Gap, 4, container.NewStack(strut, d.controls)))
	top := kit.Frame(kit.Edges{Top: row, Bottom: widget.NewSeparator()},
		container.New(layout.NewCustomPaddedLayout(0, 4, kit.Gap, kit.Gap), d.guide.content))
	d.Content = kit.Frame(kit.Edges{Top: top}, container.New(overPanel{panel}, container.NewScroll(d.figure), d.beneath))
	d.turnTo(0)
	d.Content.Hide() // a view lays itself out by its first state
	return d
}

// overPanel lays out the figure and, while it is visible, the panel under it.
type overPanel struct{ panel Panel }

func (overPanel) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSquareSize(leastFigureHeight) }

func (l overPanel) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var height float32
	if objects[1].Visible() {
		wanted := l.panel.Content().MinSize().Height + theme.SeparatorThicknessSize()
		height = min(float32(math.Ceil(float64(wanted))), max(size.Height-leastFigureHeight, size.Height/2))
	}
	kit.Place(objects[0], 0, 0, size.Width, size.Height-height)
	kit.Place(objects[1], 0, size.Height-height, size.Width, height)
}

// PanelResized lays the views out again. Fyne would not, as the panel scrolls and so keeps its least size.
func (c *Context) PanelResized() {
	if c.deck != nil {
		kit.Arrange(c.deck.Content)
	}
}

// Current is the view in sight.
func (d *Deck) Current() View { return d.current }

func (d *Deck) turnTo(index int) {
	if d.current != nil {
		d.current.Hide()
	}
	if d.made[index] == nil {
		d.made[index] = d.table[index].New(d.shared)
	}
	d.current = d.made[index]
	kit.Fill(d.controls, d.current.Controls())
	kit.Fill(d.figure, d.current.Figure())
	if d.state.Document != nil {
		d.current.Show(d.state)
	}
	d.explain()
	kit.Arrange(d.Content)
}

// Show implements Follower.
func (d *Deck) Show(state app.State) {
	d.state = state
	kit.SetVisible(d.Content, true)
	d.current.Show(state)
	d.explain()
	if d.beneath.Visible() {
		d.panel.Show(state)
	}
}

// Hide implements Follower.
func (d *Deck) Hide() {
	d.state = app.State{}
	d.shared.seeking.Cancel()
	d.shared.Selection.Clear()
	d.current.Hide()
	d.explain()
}

func (d *Deck) followSelection() {
	_, selected := d.shared.Selection.At()
	if selected = selected && d.state.Document != nil; selected == d.beneath.Visible() {
		return
	}
	kit.SetVisible(d.beneath, selected)
	if selected {
		d.panel.Show(d.state)
	} else {
		d.panel.Hide()
	}
	kit.Arrange(d.Content)
	d.shared.Scene.Reveal(d.shared.Selection.Block()) // the panel may have covered it
}

// HandleKey implements KeyHandler. The digits choose a view.
func (d *Deck) HandleKey(key fyne.KeyName) bool {
	if len(key) == 1 && key >= fyne.Key1 && key <= fyne.Key9 {
		d.Tabs.Choose(int(key[0] - '1'))
		return true
	}
	if key == keys.Explain {
		d.tellMore()
		return true
	}
	if handler, ok := d.current.(KeyHandler); ok && handler.HandleKey(key) {
		return true
	}
	if (key == fyne.KeyReturn || key == fyne.KeyEnter) && d.panel != nil && d.state.Result != nil {
		d.shared.Showcase(d.state.Result, d.shared.Scene.Frame().Visible(), func(at image.Point) {
			d.shared.Selection.Select(at)
			d.shared.Scene.Reveal(d.shared.Selection.Block())
		})
		return true
	}
	handler, ok := d.panel.(KeyHandler)
	return ok && d.beneath.Visible() && handler.HandleKey(key)
}

// HoldKey implements KeyHolder.
func (d *Deck) HoldKey(key fyne.KeyName, down bool) {
	if holder, ok := d.current.(KeyHolder); ok {
		holder.HoldKey(key, down)
	}
}
