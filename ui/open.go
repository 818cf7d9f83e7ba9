package ui

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/assets"
	"nrp-studio/ui/batchlist"
	"nrp-studio/ui/internal/consent"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// An opener reads what was asked for in the background, and returns what then puts it in the window.
type opener func(ctx context.Context) (show func(), err error)

func (w *Window) start(paths []string) {
	if len(paths) == 0 {
		w.openSample()
	} else {
		w.Open(paths...)
	}
}

func (w *Window) askToOpen() { w.AskOpenPath(lang.L("Open"), func(path string) { w.Open(path) }) }

func (w *Window) askToOpenFolder() {
	w.AskFolder(lang.L("Open folder"), func(path string) { w.Open(path) })
}

func (w *Window) dropped(_ fyne.Position, uris []fyne.URI) {
	if w.covered() || w.asking {
		w.status.warn(lang.L("Close the dialog, then drop again"))
		return
	}
	paths := make([]string, len(uris))
	for i, uri := range uris {
		paths[i] = filepath.FromSlash(uri.Path())
	}
	w.Open(paths...)
}

// Open implements view.Host. Dialogs, drops, arguments and recent files all come this way.
func (w *Window) Open(paths ...string) {
	if len(paths) == 0 {
		return
	}
	// A file dialog may change the working directory.
	absolute := make([]string, len(paths))
	for i, path := range paths {
		var err error
		if absolute[i], err = filepath.Abs(path); err != nil {
			w.ShowError(err)
			return
		}
	}
	w.open(paths[0], func(ctx context.Context) (func(), error) {
		if info, err := os.Stat(absolute[0]); len(paths) > 1 || err == nil && info.IsDir() {
			return func() { w.showBatch(absolute) }, nil
		}
		if frames.Holds(absolute[0]) {
			return w.readFrames(ctx, absolute[0])
		}
		return w.read(ctx, absolute[0])
	})
}

func (w *Window) read(ctx context.Context, path string) (show func(), err error) {
	document, err := app.Open(ctx, path)
	return func() { w.showDocument(document) }, err
}

func (w *Window) openSample() {
	w.open(assets.SampleName, func(ctx context.Context) (func(), error) {
		document, err := app.OpenBytes(ctx, assets.SampleName, assets.Sample)
		return func() { w.showDocument(document) }, err
	})
}

// browse opens the next or the previous picture of the folder. It steps past one that could not be opened.
func (w *Window) browse(step int) {
	from := w.browsing
	w.stepping.Start(func(task job.Task) {
		path, err := app.Neighbour(from, step)
		task.Post(func() {
			if err != nil {
				w.ShowError(err)
			} else if path != from {
				w.browsing = path
				w.Open(path)
			}
		})
	})
}

func (w *Window) open(name string, read opener) {
	if w.workspaceIsWorking() {
		w.confirm(lang.L("Stop the batch?"), lang.L("Files are still being written. Those that are not finished will not be saved."),
			w.workspaceIsWorking, view.Answer{Label: lang.L("Stop"), Then: func() { w.startOpening(name, read, false) }})
		return
	}
	w.startOpening(name, read, false)
}

func (w *Window) startOpening(name string, read opener, agreed bool) {
	done := func() { w.status.setProgress(fromOpening, progress{}) }
	w.status.setProgress(fromOpening, progress{fmt.Sprintf(lang.L("Opening %s"), filepath.Base(name)), -1, func() {
		w.opening.Cancel()
		done()
	}})
	source, _ := filepath.Abs(name) // what has no path guards nothing
	w.opening.Start(func(task job.Task) {
		show, err := read(consent.Context(task, agreed))
		task.Post(func() {
			done()
			if err == nil {
				w.source = source
				show()
				return
			}
			giveUp := func() {
				if w.workspace == w.still && w.still.State().Document == nil && name != assets.SampleName {
					w.openSample() // rather than an empty window
				}
			}
			if !consent.Ask(w, err, func() { w.startOpening(name, read, true) }, giveUp) {
				w.Tell(fmt.Sprintf(lang.L("Cannot open %s"), wording.ShortName(name)), wording.Error(err))
				giveUp()
			}
		})
	})
}

func (w *Window) showDocument(document *app.Document) {
	w.browsing = document.Path
	w.enter(w.still, document.Name)
	w.still.SetDocument(document)
	if document.Path != "" {
		w.memory.setFolder(filepath.Dir(document.Path))
		w.addRecent(document.Path)
	}
}

func (w *Window) showBatch(paths []string) {
	w.browsing = ""
	w.enter(batchlist.New(w, w.jobs, w.app.Preferences(), paths), lang.L("Batch"))
}
