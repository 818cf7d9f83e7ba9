package still

import (
	"context"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// writeResult asks for a path and writes the result of the settings as they are once the path is chosen.
// The dialog leaves the window free, so if another file has been opened by then, it is the former one's result.
func (w *Workspace) writeResult(request view.SaveRequest, write func(ctx context.Context, path string, result *app.Result) error,
	chosen func(path string, state app.State),
) {
	state := w.State()
	w.shared.Host.AskSavePath(request, func(path string) {
		if now := w.State(); now.Document == state.Document {
			state = now
		}
		chosen(path, state)
		w.shared.Host.Write(path, func(ctx context.Context, progress func(float64)) error {
			result, err := state.Final(ctx, progress)
			if err != nil {
				return err
			}
			return write(ctx, path, result)
		})
	})
}

func (w *Workspace) save() {
	request := view.SaveRequest{
		Title: lang.L("Save as .nrp"), Suggested: w.State().Document.Sibling(".nrp"),
		Kinds: []view.FileKind{{Name: "NRP", Extensions: []string{"nrp"}}},
	}
	w.writeResult(request, func(ctx context.Context, path string, result *app.Result) error {
		return safefile.WriteBytes(ctx, path, safefile.Replace, result.Data)
	}, func(string, app.State) {})
}

func (w *Workspace) export() {
	d := w.State().Document
	request := view.SaveRequest{
		Title: lang.L("Export the reconstruction as PNG or JPEG"), Suggested: d.Sibling("-nrp.png"),
		Kinds: []view.FileKind{{Name: "PNG, JPEG", Extensions: []string{"png", "jpg", "jpeg"}}},
	}
	w.writeResult(request, func(ctx context.Context, path string, result *app.Result) error {
		return picture.Save(ctx, path, safefile.Replace, result.Picture())
	}, w.tellLosses)
}

// tellLosses says what the format of an export cannot keep.
func (w *Workspace) tellLosses(path string, state app.State) {
	format, err := picture.FormatFor(path)
	if err != nil || state.Result == nil {
		return
	}
	if losses := picture.Losses(state.Result.Picture(), format); len(losses) > 0 {
		w.shared.Host.Tell(lang.L("Export"), wording.Notes(losses))
	}
}

func (w *Workspace) attachOriginal() {
	d, host := w.State().Document, w.shared.Host
	host.AskOpenPath(lang.L("Attach the original"), func(path string) {
		if w.State().Document != d {
			return
		}
		done := func() { host.SetProgress("", 0, nil) }
		host.SetProgress(lang.L("Opening the original…"), -1, func() { w.attaching.Cancel(); done() })
		w.attaching.Start(func(task job.Task) {
			attached, err := d.WithOriginal(task, path)
			task.Post(func() {
				done()
				if err != nil {
					host.ShowError(err)
				} else {
					w.session.SetDocument(attached)
				}
			})
		})
	})
}
