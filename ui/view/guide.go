package view

import (
	"cmp"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

// Explanation says what a view shows.
type Explanation struct {
	Sentence string // one plain line, always in sight
	More     string // a paragraph, behind the "?"
	Offer    string // if set, it labels and stresses the deck's invitation
}

// Explainer is a view that explains itself. It is asked after Show, with a state that has a Result.
type Explainer interface {
	Explain(state app.State) Explanation
}

// Reexplain has the view in sight asked for its explanation again.
func (c *Context) Reexplain() {
	if c.deck != nil {
		c.deck.explain()
	}
}

// Showcase finds a pixel in or near an area whose block has something to show, and calls found with it.
func (c *Context) Showcase(result *app.Result, area image.Rectangle, found func(at image.Point)) {
	channel := min(c.Selection.Channel(), result.CodedChannels()-1)
	c.seeking.Start(func(task job.Task) {
		if at, err := result.Survey.Showcase(task, area, channel); err == nil { // or it was cancelled
			task.Post(func() { found(at) })
		}
	})
}

// guide is the line between a view's controls and its figure.
type guide struct {
	content  *fyne.Container
	sentence *kit.Text
	more     *kit.Button
	invite   *kit.Button

	shown      Explanation
	invitation string
}

func newGuide(tellMore func()) *guide {
	g := &guide{sentence: kit.NewText("").With(kit.Shorten), more: kit.NewButton("?", nil, tellMore), invite: kit.NewButton("", nil, nil)}
	g.invite.Hide()
	edges := kit.Edges{Left: kit.Sized(g.more.MinSize().Height, g.more), Right: g.invite}
	g.content = container.NewStack(kit.Frame(edges, kit.Inset(kit.Gap, 0, g.sentence)))
	return g
}

func (g *guide) show(e Explanation) {
	g.shown = e
	g.sentence.SetText(e.Sentence)
	kit.SetEnabled(g.more, e.Sentence != "")
	label, importance := cmp.Or(e.Offer, g.invitation), widget.MediumImportance
	if e.Offer != "" {
		importance = widget.HighImportance
	}
	if visible := g.invitation != ""; label != g.invite.Text || visible != g.invite.Visible() {
		g.invite.Importance = importance
		g.invite.SetText(label)
		kit.SetVisible(g.invite, visible)
		kit.Arrange(g.content)
	}
}

// Invite puts a button beside every view's sentence, or takes it away if label is empty.
func (d *Deck) Invite(label string, accept func()) {
	d.guide.invitation, d.guide.invite.OnTapped = label, accept
	d.guide.show(d.guide.shown)
}

func (d *Deck) explain() {
	var e Explanation
	if explainer, ok := d.current.(Explainer); ok && d.state.Result != nil {
		e = explainer.Explain(d.state)
	}
	d.guide.show(e)
}

func (d *Deck) tellMore() {
	e := d.guide.shown
	if e.Sentence == "" {
		return
	}
	text := e.Sentence + "\n\n" + e.More
	if explainer, ok := d.panel.(Explainer); ok && d.beneath.Visible() {
		if e := explainer.Explain(d.state); e.Sentence != "" {
			text += "\n\n" + e.Sentence + " " + e.More
		}
	}
	d.shared.Host.Tell(d.table[d.Tabs.Selected()].Title, text+"\n\n"+wording.Channels(d.state.Result))
}
