// Package native shows the system's own file dialogs.
package native

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"

	"github.com/sqweek/dialog"

	"nrp-studio/ui/view"
)

// Dialogs shows one dialog at a time, always from the same thread, as GTK needs.
// Its methods return at once, and call answer from that thread: with an empty path if the user cancels.
type Dialogs struct {
	requests chan func()
}

// New starts the dialogs' thread.
func New() *Dialogs {
	d := &Dialogs{requests: make(chan func(), 1)}
	go func() {
		runtime.LockOSThread()
		for show := range d.requests {
			show()
		}
	}()
	return d
}

// Open asks for an existing file.
func (d *Dialogs) Open(title, folder string, kinds []view.FileKind, answer func(string, error)) {
	d.ask(fileDialog(title, kinds).SetStartDir(folder).Load, answer)
}

// Save asks for a name to write to, and whether to overwrite a file that has it.
func (d *Dialogs) Save(title, suggested string, kinds []view.FileKind, answer func(string, error)) {
	folder, name := filepath.Split(suggested)
	d.ask(fileDialog(title, kinds).SetStartDir(folder).SetStartFile(name).Save, answer)
}

// Folder asks for a folder.
func (d *Dialogs) Folder(title, folder string, answer func(string, error)) {
	d.ask(dialog.Directory().Title(title).SetStartDir(folder).Browse, answer)
}

func (d *Dialogs) ask(show func() (string, error), answer func(string, error)) {
	d.requests <- func() {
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
	}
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
