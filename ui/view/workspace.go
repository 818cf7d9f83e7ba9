package view

import (
	"context"

	"fyne.io/fyne/v2"
)

// Workspace fills the window between the toolbar and the status bar: there is one for a picture, one for a
// sequence of frames, one for a batch and one for a pair. The window's menus and keys act on the one in sight.
type Workspace interface {
	KeyHandler
	Content() fyne.CanvasObject
	// Tabs lies in the toolbar, after Open, Save and Export. It may be nil.
	Tabs() fyne.CanvasObject
	// Context is what zoom, pan and the selection's keys act on. It may be nil.
	Context() *Context
	// Figure is what Export view saves. It may be nil.
	Figure() fyne.CanvasObject
	// Can says whether a command's buttons and menu items are enabled; Host.Changed makes the window ask again.
	Can(command Command) bool
	Do(command Command)
	// Close is called when another workspace takes its place. It cancels work and lets go of pictures.
	Close()
}

// Command is something in the menus that each workspace does in its own way.
type Command int

// The commands.
const (
	Save Command = iota
	Export
	AttachOriginal
	Pin
	NextView
	PreviousView
	Grid // never done: the window sets Context.Grid if the workspace can
)

// Guarded is a workspace whose work should not be lost without a question.
type Guarded interface {
	Working() bool
}

// FileKind is a line in the filter of a file dialog.
type FileKind struct {
	Name       string
	Extensions []string // in lower case, without the dot
}

// SaveRequest describes a Save dialog.
type SaveRequest struct {
	Title     string
	Suggested string     // a path, or a name alone
	Kinds     []FileKind // a name without one of their extensions gets the first
}

// Answer is a button of a question.
type Answer struct {
	Label string
	Then  func()
}

// Writing is work that writes files. It runs in the background and reports progress from 0 to 1.
type Writing func(ctx context.Context, progress func(share float64)) error

// Host is the window, as its contents see it.
type Host interface {
	// Open opens files as if they had been dropped on the window.
	Open(paths ...string)
	// AskOpenPath shows the Open dialog for pictures, and calls chosen unless it is cancelled.
	AskOpenPath(title string, chosen func(path string))
	// AskSavePath shows the Save dialog, and calls chosen with a path that the user has agreed to overwrite.
	AskSavePath(request SaveRequest, chosen func(path string))
	// AskFolder shows the dialog for folders, and calls chosen unless it is cancelled.
	AskFolder(title string, chosen func(path string))
	// Write runs work with a progress bar and a Cancel button, then names the path or shows the error.
	// Closing the window meanwhile asks first. It goes on if the workspace is closed.
	Write(path string, work Writing)
	// ExportView asks for a path and saves the figure in sight as a PNG.
	ExportView()
	// OpenFrames opens pictures, or a folder of them, as the frames of one sequence.
	OpenFrames(paths ...string)
	// Choose asks a question in a dialog, with a button for each answer and one that cancels.
	Choose(title, text string, answers ...Answer)
	// Tell shows a message in a dialog.
	Tell(title, text string)
	// ShowError shows an error, which names its file and cause, in a dialog.
	ShowError(err error)
	// SetPointer sets the status bar's text about what is under the pointer.
	SetPointer(text string)
	// SetProgress shows what the workspace is busy with, or nothing if label is empty. A negative share is
	// unknown. cancel may be nil.
	SetProgress(label string, share float64, cancel func())
	// Changed makes the window read the workspace's Can again.
	Changed()
}
