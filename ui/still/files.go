package still

import (
	"context"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/internal/export"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/wording"
)

// save asks for a path and writes the result of the settings as they are once the path is chosen.
// The dialog leaves the window free, so if another file has been opened by then, it is the former one's result.
func (w *Workspace) save() {
	state, closings := w.State(), w.closings
	w.Context().Host.AskSavePath(stage.SaveRequest(state.Document.Sibling(".nrp")), func(path string) {
		if w.closings == closings {
			state = w.State()
		}
		stage.Write(w.Context(), path, func(ctx context.Context, progress func(float64)) (remark string, err error) {
			result, err := state.Final(ctx, progress)
			if err != nil {
				return "", err
			}
			if state.Busy && result.Missed != nil { // the sidebar has not said so
				remark = wording.Missed(result.Missed)
			} else if state.Settings.Keep() != picture.KeepAll && result.Picture().Has(picture.HoldsLocation) {
				remark = wording.Note(picture.HoldsLocation) // an opened file and a repacked JPEG are saved as they are
			}
			if err = safefile.WriteBytes(state.Document.AsSource(ctx), path, safefile.Replace, result.Data); err == nil {
				w.Context().Jobs.Post(func() { w.side.saved = sidebar.FirstSave(w.preferences, w.export); w.refresh() })
			}
			return remark, err
		})
	})
}

func (w *Workspace) export() { export.Show(w.Context(), w.preferences, w.content, w.State) }

func (w *Workspace) attachOriginal() {
	d := w.State().Document
	w.stage.Attach(lang.L("Attach the original"), func(ctx context.Context, path string) (func(), error) {
		attached, err := d.WithOriginal(ctx, path)
		return func() { w.session.SetDocument(attached) }, err
	})
}
