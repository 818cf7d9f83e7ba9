package inspector

import (
	"errors"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/internal/explain"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// whyView is the Bits view with its second half: "Why this size?"
type whyView struct {
	*bitsView
	latest    app.State
	measuring *job.Job

	// The ladder outlives a turn to the maps and back, since it takes many encodes.
	measured question
	ladder   ladderChart

	half                   *kit.Choice
	note                   *kit.Text
	progress               *kit.Meter
	bars                   *sketch.Drawing
	page, allControls, all *fyne.Container
}

// question is a result, with the original that it is measured against.
type question struct {
	result   *app.Result
	document *app.Document
}

func withLadder(maps *bitsView) *whyView {
	v := &whyView{bitsView: maps, measuring: maps.Jobs.NewJob(), progress: kit.NewMeter(), note: kit.NewText("").With(kit.Shorten)}
	v.half = kit.NewChoice([]string{lang.L("Maps"), lang.L("Why this size?")}, func(int) { v.turn() })
	v.bars = sketch.NewDrawing(fyne.Size{}, func(p *sketch.Pen) { v.ladder.draw(p) })
	v.page = container.NewStack(v.bars, container.NewVBox(v.progress))
	v.all = container.NewStack(maps.Figure(), v.page)
	v.allControls = kit.Frame(kit.Edges{Left: v.half}, kit.Inset(kit.Gap, 0, container.NewStack(maps.Controls(), v.note)))
	v.page.Hide()
	return v
}

func (v *whyView) Controls() fyne.CanvasObject { return v.allControls }

func (v *whyView) Figure() fyne.CanvasObject { return v.all }

func (v *whyView) asksWhy() bool { return v.half.Selected() == 1 }

func (v *whyView) turn() {
	kit.SetVisible(v.bitsView.Controls(), !v.asksWhy())
	kit.SetVisible(v.bitsView.Figure(), !v.asksWhy())
	kit.SetVisible(v.note, v.asksWhy())
	kit.SetVisible(v.page, v.asksWhy())
	if v.asksWhy() {
		v.bitsView.Hide()
	} else if !v.ladder.done {
		v.stop()
	}
	v.Show(v.latest)
	v.Reexplain()
	kit.Arrange(v.allControls, v.all)
}

// Explain implements view.Explainer.
func (v *whyView) Explain(state app.State) view.Explanation {
	if !v.asksWhy() {
		return v.bitsView.Explain(state)
	}
	return view.Explanation{
		Sentence: lang.L("Your picture, written in the papers' code and then with one change at a time. A shorter bar is a smaller file."),
		More: lang.L("Every bar is really written, and counts the same header and metadata, but only the methods among them are file formats. " +
			"Equal PSNR means an equal mean squared error, which is not the same as equal looks."),
	}
}

func (v *whyView) Show(state app.State) {
	v.latest = state
	switch q := (question{state.Result, state.Document}); {
	case !v.asksWhy():
		v.bitsView.Show(state)
	case state.Busy || state.Result == nil: // the result itself comes first
		v.stop()
	case q != v.measured:
		v.measure(q)
	}
}

func (v *whyView) Hide() {
	v.bitsView.Hide()
	v.stop()
	v.latest, v.ladder = app.State{}, ladderChart{}
}

func (v *whyView) stop() {
	v.measuring.Cancel()
	v.measured = question{}
	v.progress.SetShare(0)
	v.note.SetText("")
}

func (v *whyView) measure(q question) {
	v.measured = q
	subject := explain.Subject{File: q.result.File, Decoded: q.result.Stored, Source: q.document.Source}
	show := func(chart ladderChart, share float64, note string) {
		v.ladder = chart
		v.progress.SetShare(share)
		v.note.SetText(note)
		v.bars.Refresh()
	}
	v.measuring.Start(func(task job.Task) {
		ladder, err := explain.Measure(task, subject, func(sofar explain.Ladder, share float64) {
			task.Update(func() {
				show(ladderChart{Ladder: sofar}, share, fmt.Sprintf(lang.L("Coding the picture in each way… %.0f%%"), 100*share))
			})
		})
		task.Post(func() {
			chart, note := ladderChart{Ladder: ladder, done: true}, ""
			switch {
			case errors.Is(err, explain.ErrNeedsOriginal):
				chart.trouble = lang.L("This view needs the picture that the file was made from: File › Attach original.")
			case err != nil:
				chart.trouble = wording.Cause(err)
			case ladder.Options.Method.IsTransform() && subject.Source == nil:
				note = lang.L("Attach the original to see the weighted method and JPEG beside these.")
			}
			show(chart, 0, note)
		})
	})
}

func (v *whyView) HandleKey(key fyne.KeyName) bool {
	if key == keys.WhyThisSize {
		v.half.Cycle(1)
		return true
	}
	return !v.asksWhy() && v.bitsView.HandleKey(key)
}
