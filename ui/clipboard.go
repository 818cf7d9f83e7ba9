package ui

import (
	"bytes"
	"context"
	"image/png"
	"io"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/ui/internal/keys"
)

// clipboard is what Dialogs may also be. Fyne's own clipboard holds text alone. Both methods belong on a worker.
type clipboard interface {
	Copy(ctx context.Context, png []byte) error
	Paste(ctx context.Context) (picture []byte, paths []string, err error)
}

// stateful is a workspace that has a picture and its result.
type stateful interface{ State() app.State }

func (w *Window) editActions() []action {
	// A file dialog holds the thread that the clipboard needs.
	free := func() bool { return w.clipboard != nil && !w.asking }
	hasFigure := func() bool { return free() && w.workspace.Figure() != nil }
	hasResult := func() bool {
		workspace, ok := w.workspace.(stateful)
		return free() && ok && (workspace.State().Result != nil || workspace.State().Busy)
	}
	return []action{
		{label: lang.L("Copy the result"), chord: keys.Copy, run: w.copyResult, enabled: hasResult},
		{label: lang.L("Copy the view"), chord: keys.CopyView, run: w.copyView, enabled: hasFigure},
		{label: lang.L("Paste a picture"), chord: keys.Paste, run: w.paste, enabled: free},
	}
}

func (w *Window) paste() {
	name := lang.L("Pasted picture")
	w.open(name, func(ctx context.Context) (show func(), err error) {
		data, paths, err := w.clipboard.Paste(ctx)
		switch {
		case len(paths) > 0:
			return func() { w.Open(paths...) }, err
		case len(data) == 0:
			return func() { w.status.warn(lang.L("The clipboard holds no picture")) }, err
		}
		document, err := app.OpenBytes(ctx, name, data)
		return func() { w.showDocument(document) }, err
	})
}

func (w *Window) copyResult() {
	state := w.workspace.(stateful).State()
	w.copyPNG(lang.L("Copied the result"), func(ctx context.Context, to io.Writer) error {
		result, err := state.Final(ctx, func(float64) {})
		if err != nil {
			return err
		}
		// What is pasted is the look alone: few programs heed a profile there, and nobody expects a place to come along.
		return picture.Encode(ctx, to, &picture.Picture{Pixels: result.Shown.Base()}, picture.PNG)
	})
}

func (w *Window) copyView() {
	drawn := w.renderFigure()
	w.copyPNG(lang.L("Copied the view"), func(_ context.Context, to io.Writer) error { return png.Encode(to, drawn) })
}

func (w *Window) copyPNG(success string, encode func(ctx context.Context, to io.Writer) error) {
	done := func() { w.status.setProgress(fromCopying, progress{}) }
	w.status.setProgress(fromCopying, progress{lang.L("Copying…"), -1, func() { w.copying.Cancel(); done() }})
	w.copying.Start(func(task job.Task) {
		var file bytes.Buffer
		err := encode(task, &file)
		if err == nil && task.Err() == nil {
			err = w.clipboard.Copy(task, file.Bytes())
		}
		task.Post(func() {
			if done(); err != nil {
				w.ShowError(err)
			} else {
				w.status.say(success)
			}
		})
	})
}
