package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/ui/view"
)

// Dialogs are the system's file dialogs. Each returns at once, and later calls answer from any goroutine,
// with an empty path if the user cancelled.
type Dialogs interface {
	Open(title, folder string, kinds []view.FileKind, answer func(path string, err error))
	Save(title, suggested string, kinds []view.FileKind, answer func(path string, err error))
	Folder(title, folder string, answer func(path string, err error))
}

// desktopDialogs is what Dialogs may also be.
type desktopDialogs interface {
	Adopt(parent fyne.Window)
	ScreenSize(on fyne.Canvas) fyne.Size
	Raise()
	AsksBeforeReplacing() bool
}

// askPath shows a file dialog, or raises the one that is open.
func (w *Window) askPath(show func(answer func(string, error)), chosen func(path string)) {
	if w.asking {
		if w.desktop != nil {
			w.desktop.Raise()
		}
		return
	}
	w.asking = true
	w.status.setProgress(fromAsking, progress{label: lang.L("A file dialog is open")})
	w.menus.refresh()
	answers := make(chan func(), 1)
	show(func(path string, err error) {
		answers <- func() {
			w.asking = false
			w.status.setProgress(fromAsking, progress{})
			w.menus.refresh()
			if err != nil {
				w.ShowError(err)
			} else if path != "" {
				w.memory.setFolder(filepath.Dir(path))
				chosen(path)
			}
		}
	})
	w.jobs.NewJob().Start(func(task job.Task) {
		select {
		case answer := <-answers:
			task.Post(answer)
		case <-task.Done():
		}
	})
}

// AskOpenPath implements view.Host.
func (w *Window) AskOpenPath(title string, chosen func(path string)) {
	kinds := []view.FileKind{
		{Name: lang.L("Pictures, videos and .nrp files"), Extensions: append(picture.Extensions(), frames.VideoExtensions()...)},
		{Name: lang.L("All files"), Extensions: []string{"*"}},
	}
	w.askPath(func(answer func(string, error)) { w.dialogs.Open(title, w.memory.folder(), kinds, answer) }, chosen)
}

// AskFolder implements view.Host.
func (w *Window) AskFolder(title string, chosen func(path string)) {
	w.askPath(func(answer func(string, error)) { w.dialogs.Folder(title, w.memory.folder(), answer) }, chosen)
}

// AskSavePath implements view.Host. The dialog may ask about the name that was typed, but not about one that is
// extended here, and it does not know which file is the source.
func (w *Window) AskSavePath(request view.SaveRequest, chosen func(path string)) {
	suggested := request.Suggested
	if !filepath.IsAbs(suggested) {
		suggested = filepath.Join(w.memory.folder(), suggested)
	}
	show := func(answer func(string, error)) { w.dialogs.Save(request.Title, suggested, request.Kinds, answer) }
	w.askPath(show, func(typed string) {
		path := withExtension(typed, request.Kinds)
		_, err := os.Lstat(path)
		var warning string
		switch {
		case w.isSource(path):
			warning = lang.L("“%s” is the picture that you opened. Its original pixels will be lost.")
		case err == nil && (path != typed || w.desktop != nil && !w.desktop.AsksBeforeReplacing()):
			warning = lang.L("“%s” already exists.")
		default:
			chosen(path)
			return
		}
		w.confirm(lang.L("Replace the file?"), fmt.Sprintf(warning, filepath.Base(path)), nil,
			view.Answer{Label: lang.L("Replace"), Then: func() { chosen(path) }})
	})
}

func (w *Window) isSource(path string) bool {
	workspace, hasSource := w.workspace.(interface{ IsSource(path string) bool })
	return hasSource && workspace.IsSource(path)
}

func withExtension(path string, kinds []view.FileKind) string {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	known := func(kind view.FileKind) bool { return slices.Contains(kind.Extensions, extension) }
	if len(kinds) == 0 || slices.ContainsFunc(kinds, known) {
		return path
	}
	return path + "." + kinds[0].Extensions[0]
}
