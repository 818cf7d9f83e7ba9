// Package native reaches what Fyne does not: the system's own file dialogs, and pictures on its clipboard.
package native

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2/lang"
	"github.com/sqweek/dialog"

	"nrp-studio/ui/view"
)

// Dialogs shows one dialog at a time, always from the same thread, as GTK needs.
// Its methods return at once, and call answer from that thread: with an empty path if the user cancels.
type Dialogs struct {
	requests chan func()
	parent   uintptr
}

// New starts the dialogs' thread.
func New() *Dialogs {
	d := &Dialogs{requests: make(chan func(), 1)}
	go func() {
		runtime.LockOSThread()
		serve(d.requests)
	}()
	return d
}

// post never waits, though the thread may be busy with a dialog or a slow clipboard.
func (d *Dialogs) post(request func()) {
	go func() {
		d.requests <- request
		wake()
	}()
}

// dressing is what a dialog should have, for the systems where the library leaves it out.
type dressing struct {
	parent                uintptr
	title, folder, accept string
	allFiles              string // the name of the filter that should also pass names without an extension
}

// Raise brings the open dialog to the front.
func (*Dialogs) Raise() { raise() }

// AsksBeforeReplacing reports whether Save asks about a file that exists.
func (*Dialogs) AsksBeforeReplacing() bool { return asksBeforeReplacing }

// Open asks for an existing file.
func (d *Dialogs) Open(title, folder string, kinds []view.FileKind, answer func(string, error)) {
	with := dressing{title: title, accept: lang.L("Open")}
	if i := slices.IndexFunc(kinds, func(kind view.FileKind) bool { return slices.Contains(kind.Extensions, "*") }); i >= 0 {
		if with.allFiles = kinds[i].Name; runtime.GOOS == "darwin" {
			kinds = nil // macOS has no list of filters to choose it from
		}
	}
	d.ask(with, fileDialog(title, kinds).SetStartDir(folder).Load, answer)
}

// Save asks for a name to write to.
func (d *Dialogs) Save(title, suggested string, kinds []view.FileKind, answer func(string, error)) {
	folder, name := filepath.Split(suggested)
	d.ask(dressing{title: title, accept: lang.L("Save")}, fileDialog(title, kinds).SetStartDir(folder).SetStartFile(name).Save, answer)
}

// Folder asks for a folder.
func (d *Dialogs) Folder(title, folder string, answer func(string, error)) {
	d.ask(dressing{title: title, folder: folder, accept: lang.L("Open")}, dialog.Directory().Title(title).SetStartDir(folder).Browse, answer)
}

func (d *Dialogs) ask(with dressing, show func() (string, error), answer func(string, error)) {
	with.parent = d.parent
	d.post(func() {
		defer dress(with)()
		defer func() {
			// The library panics if GTK found no display.
			if cause := recover(); cause != nil {
				answer("", fmt.Errorf("file dialog: %v", cause))
			}
		}()
		path, err := show()
		if errors.Is(err, dialog.ErrCancelled) {
			path, err = "", nil
		}
		answer(path, err)
	})
}

func fileDialog(title string, kinds []view.FileKind) *dialog.FileBuilder {
	builder := dialog.File().Title(title)
	for _, kind := range kinds {
		patterns := make([]string, len(kind.Extensions))
		for i, extension := range kind.Extensions {
			patterns[i] = pattern(extension, runtime.GOOS)
		}
		builder.Filter(kind.Name, patterns...)
	}
	return builder
}

// pattern matches an extension in any letter case. GTK's filters are case-sensitive globs.
func pattern(extension, system string) string {
	if system == "windows" || system == "darwin" {
		return extension
	}
	var glob strings.Builder
	for _, r := range extension {
		if unicode.IsLetter(r) {
			fmt.Fprintf(&glob, "[%c%c]", r, unicode.ToUpper(r))
		} else {
			glob.WriteRune(r)
		}
	}
	return glob.String()
}
