package still

import (
	"context"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// resultWriter writes a result, and lists what the file cannot keep.
type resultWriter func(ctx context.Context, path string, result *app.Result) ([]picture.Note, error)

// writeResult asks for a path and writes the result of the settings as they are once the path is chosen.
// The dialog leaves the window free, so if another file has been opened by then, it is the former one's result.
func (w *Workspace) writeResult(request view.SaveRequest, write resultWriter) {
	state := w.State()
	w.Context().Host.AskSavePath(request, func(path string) {
		if now := w.State(); now.Document == state.Document {
			state = now
		}
		w.Write(path, func(ctx context.Context, progress func(float64)) (string, error) {
			result, err := state.Final(ctx, progress)
			if err != nil {
				return "", err
			}
			losses, err := write(ctx, path, result)
			remark := wording.Notes(losses)
			if state.Busy && result.Missed != nil { // the sidebar has not said so
				remark = strings.TrimSpace(wording.Missed(result.Missed) + "\n" + remark)
			}
			return remark, err
		})
	})
}

func (w *Workspace) save() {
	request := stage.SaveRequest(w.State().Document.Sibling(".nrp"))
	w.writeResult(request, func(ctx context.Context, path string, result *app.Result) ([]picture.Note, error) {
		return nil, safefile.WriteBytes(ctx, path, safefile.Replace, result.Data)
	})
}

func (w *Workspace) export() {
	request := view.SaveRequest{
		Title: lang.L("Export the reconstruction as PNG or JPEG"), Suggested: w.State().Document.Sibling("-nrp.png"),
		Kinds: []view.FileKind{{Name: "PNG, JPEG", Extensions: []string{"png", "jpg", "jpeg"}}},
	}
	w.writeResult(request, func(ctx context.Context, path string, result *app.Result) ([]picture.Note, error) {
		format, err := picture.FormatFor(path)
		if err != nil {
			return nil, err
		}
		return picture.Losses(result.Picture(), format), picture.Save(ctx, path, safefile.Replace, result.Picture())
	})
}

func (w *Workspace) attachOriginal() {
	d := w.State().Document
	w.Attach(lang.L("Attach the original"), func(ctx context.Context, path string) (func(), error) {
		attached, err := d.WithOriginal(ctx, path)
		return func() { w.session.SetDocument(attached) }, err
	})
}
