package block

import (
	"image"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// question is what the board is asked to show.
type question struct {
	result  *app.Result
	pixels  *app.Pixels
	at      image.Point
	channel int
}

// panel feeds a board with the selected block.
type panel struct {
	*Board
	state    app.State
	asked    question
	decoding *job.Job
}

// NewPanel returns the panel that lies under the views.
func NewPanel(shared *view.Context) view.Panel {
	p := &panel{Board: NewBoard(shared), decoding: shared.Jobs.NewJob()}
	shared.Selection.Watch(func() { p.Show(p.state) })
	return p
}

func (p *panel) Show(state app.State) {
	p.state = state
	at, selected := p.shared.Selection.At()
	result := state.Result
	if !selected || result == nil {
		return
	}
	if state.Playing {
		if p.asked != (question{}) {
			p.Hide()
		}
		p.Say(lang.L("Pause to see the selected block."))
		return
	}
	q := question{result, state.Document.Original, at, min(p.shared.Selection.Channel(), result.CodedChannels()-1)}
	if q.pixels == nil {
		q.pixels = &result.Pixels
	}
	if q == p.asked {
		return
	}
	p.asked, p.Stem = q, state.Document.Sibling("")
	if j := result.JPEG(); j != nil && j.Whole {
		p.decoding.Cancel()
		p.Say(lang.L("The JPEG is stored whole, so there are no blocks to show."))
		return
	}
	channels := label.Coded(result)
	p.decoding.Start(func(task job.Task) {
		block, err := result.Survey.Block(at, q.channel)
		subject := Subject{
			Block: block, Picture: q.pixels.Shown.Base(), Original: q.pixels != &result.Pixels, decoded: result.Shown.Base(),
			Settings: wording.Options(result.Options), Channels: channels, options: result.Options,
		}
		if subject.Original {
			subject.samples = result.File.Samples(q.pixels.Stored, block.Block)
			subject.returned = result.File.Samples(result.Stored, block.Block)
		}
		task.Post(func() {
			if err != nil {
				p.Say(lang.L("This part of the file is damaged, so its blocks cannot be read."))
				return
			}
			p.Set(subject)
		})
	})
}

func (p *panel) Hide() {
	p.decoding.Cancel()
	p.state, p.asked = app.State{}, question{}
	p.Say("")
}
