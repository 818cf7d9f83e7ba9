package view

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/ui/kit"
)

// controlsHeight is the same for all views, so that the picture stays in place from one to the next.
const controlsHeight = 30

// leastFigureHeight is what the panel leaves of the figure, however much it asks for.
const leastFigureHeight = 140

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

	panel                     Panel
	controls, figure, beneath *fyne.Container
}

// NewDeck returns a deck that shows its first view. panel may be nil.
func NewDeck(shared *Context, table []Tab, panel Panel) *Deck {
	d := &Deck{shared: shared, table: table, made: make([]View, len(table)), panel: panel}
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
	top := kit.Frame(kit.Edges{Bottom: widget.NewSeparator()}, row)
	d.Content = kit.Frame(kit.Edges{Top: top}, container.New(overPanel{panel}, container.NewScroll(d.figure), d.beneath))
	d.turnTo(0)
	d.Content.Hide() // a view lays itself out by its first state
	return d
}

// overPanel lays out the figure and, while it is visible, the panel under it.
type overPanel struct{ panel Panel }

// MinSize follows the panel's height by a trifle, since Fyne lays out again only what has changed its least size.
func (l overPanel) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSquareSize(leastFigureHeight)
	if objects[1].Visible() {
		size.Height += l.panel.Content().MinSize().Height / 100
	}
	return size
}

func (l overPanel) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var height float32
	if objects[1].Visible() {
		wanted := l.panel.Content().MinSize().Height + theme.SeparatorThicknessSize()
		height = min(float32(math.Ceil(float64(wanted))), max(size.Height-leastFigureHeight, size.Height/2))
	}
	kit.Place(objects[0], 0, 0, size.Width, size.Height-height)
	kit.Place(objects[1], 0, size.Height-height, size.Width, height)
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
	kit.Arrange(d.Content)
}

// Show implements Follower.
func (d *Deck) Show(state app.State) {
	d.state = state
	kit.SetVisible(d.Content, true)
	d.current.Show(state)
	if d.beneath.Visible() {
		d.panel.Show(state)
	}
}

// Hide implements Follower.
func (d *Deck) Hide() {
	d.state = app.State{}
	d.shared.Selection.Clear()
	d.current.Hide()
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
	if handler, ok := d.current.(KeyHandler); ok && handler.HandleKey(key) {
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
