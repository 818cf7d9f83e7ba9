package sequence

import (
	"image"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/survey"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/inspector/block"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/view"
)

// blockPanel feeds the board with the selected block of the frame in view.
type blockPanel struct {
	*block.Board
	selection *view.Selection
	session   *timeline.Session
	asked     question
	reading   *job.Job
}

type question struct {
	shot    *timeline.Shot
	at      image.Point
	channel int
}

func newBlockPanel(shared *view.Context, session *timeline.Session) *blockPanel {
	p := &blockPanel{Board: block.NewBoard(shared), selection: shared.Selection, session: session, reading: shared.Jobs.NewJob()}
	shared.Selection.Watch(func() { p.Show(app.State{}) })
	return p
}

func (p *blockPanel) Show(app.State) {
	at, selected := p.selection.At()
	shot := p.session.Shot
	if !selected || shot == nil {
		return
	}
	if p.session.Playing {
		if p.asked != (question{}) {
			p.Hide()
			p.Say(lang.L("Pause to see the selected block."))
		}
		return
	}
	q := question{shot, at, channelIn(shot, p.selection)}
	if q == p.asked {
		return
	}
	p.asked = q
	p.reading.Start(func(t job.Task) {
		detail, err := shot.Detail(t, at, q.channel)
		t.Post(func() {
			if err != nil {
				p.Say(lang.L("This part of the file is damaged, so its blocks cannot be read."))
				return
			}
			channels := label.Samples(shot.Decoded.Stored.Format)
			p.Set(block.Subject{Block: survey.Block{Detail: *detail}, Picture: shot.Decoded.Shown.Base(), Channels: channels})
		})
	})
}

func (p *blockPanel) Hide() {
	p.reading.Cancel()
	p.asked = question{}
	p.Say("")
}
