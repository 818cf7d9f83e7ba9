// Package ui is the window: its menus, toolbar, status bar and dialogs, around one workspace at a time.
// The workspaces and their views are in the packages below it, and package view is the contract between them.
package ui

import (
	"runtime/debug"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/job"
	"nrp-studio/app/peers"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/language"
	"nrp-studio/ui/still"
	"nrp-studio/ui/view"
)

// Title is the program's name.
const Title = "NRP Studio"

// garbagePercent is how far the heap may outgrow what is in use. Go's 100 would double the memory of a large
// picture, and pixels hold no pointers, so collecting more often costs little.
const garbagePercent = 30

// The least size of a workspace. The window then fits a screen of 800x450.
const leastWidth, leastHeight = 720, 300

// Window is the main window. It implements view.Host.
type Window struct {
	app       fyne.App
	window    fyne.Window
	memory    memory
	jobs      *job.Pool
	dialogs   Dialogs
	desktop   desktopDialogs // may be nil
	clipboard clipboard      // may be nil

	workspace view.Workspace
	still     *still.Workspace
	opening   *job.Job
	stepping  *job.Job
	copying   *job.Job
	browsing  string // the file from which Next and Previous picture go on
	source    string // what was opened last; nothing that is written is more readable
	writes    []*write
	asking    bool // a file dialog is open
	questions []*question

	menus        *menus
	save, export *kit.Button
	tabs, centre *fyne.Container
	status       *statusBar
	help         fyne.Window
}

// Run shows the window on the given files, or on the sample, until it is closed.
func Run(app fyne.App, dialogs Dialogs, paths []string) {
	debug.SetGCPercent(garbagePercent)
	jobs := job.NewPool(fyne.Do)
	w := newWindow(app, dialogs, jobs)
	app.Lifecycle().SetOnStarted(func() {
		w.settleOnDesktop()
		w.start(paths)
		// The first question about AVIF runs avifenc, and a view would ask it on this thread.
		jobs.NewJob().Start(func(job.Task) { peers.AVIF.Encoder() })
	})
	savePreferences := takeStopHook(app.Lifecycle())
	w.window.ShowAndRun()
	jobs.Close()
	savePreferences()
}

// takeStopHook takes over what Fyne would do as it stops, which is to save the preferences. Fyne 2.7 queues that
// for its main loop while the loop is closing, and now and then waits for it for ever.
func takeStopHook(lifecycle fyne.Lifecycle) func() {
	hooks, ok := lifecycle.(interface {
		OnStopped() func()
		SetOnStoppedHookExecuted(func())
	})
	if !ok || hooks.OnStopped() == nil {
		return func() {}
	}
	defer hooks.SetOnStoppedHookExecuted(nil)
	return hooks.OnStopped()
}

func newWindow(app fyne.App, dialogs Dialogs, jobs *job.Pool) *Window {
	w := &Window{app: app, memory: memory{app.Preferences()}, jobs: jobs, dialogs: dialogs}
	w.desktop, _ = dialogs.(desktopDialogs)
	w.clipboard, _ = dialogs.(clipboard)
	w.opening, w.stepping, w.copying = jobs.NewJob(), jobs.NewJob(), jobs.NewJob()
	if err := language.Use(w.memory.language()); err != nil {
		fyne.LogError("Translations are missing", err)
	}
	app.Settings().SetTheme(kit.Theme(w.memory.appearance()))
	w.window = app.NewWindow(Title)
	w.status = newStatusBar(w)
	w.tabs, w.centre = container.NewStack(), container.NewStack()
	w.window.SetPadded(false)
	// Fyne grows a window to its content's least size, even past the screen. What does not fit scrolls instead.
	centre := container.NewScroll(w.centre)
	centre.SetMinSize(fyne.NewSize(leastWidth, leastHeight))
	w.window.SetContent(kit.Frame(kit.Edges{Top: w.newToolbar(), Bottom: w.status.content}, centre))
	w.menus = newMenus(w)
	w.still = still.New(w, jobs, app.Preferences())
	w.enter(w.still, "")
	w.listenToKeys()
	w.window.SetOnDropped(w.dropped)
	w.window.SetCloseIntercept(w.quit)
	w.window.SetMaster()
	w.window.Resize(w.memory.windowSize())
	return w
}

// settleOnDesktop shrinks a window whose first or remembered size is too much for this screen and scale.
func (w *Window) settleOnDesktop() {
	if w.desktop == nil {
		return
	}
	w.desktop.Adopt(w.window)
	if size, room := w.window.Canvas().Size(), w.room(); size.Min(room) != size {
		w.window.Resize(size.Min(room))
		w.window.CenterOnScreen()
	}
}

// room is the largest size of a window whose frame is still on the screen.
func (w *Window) room() fyne.Size {
	if w.desktop != nil {
		if screen := w.desktop.ScreenSize(w.window.Canvas()); !screen.IsZero() {
			return screen.SubtractWidthHeight(10, 30)
		}
	}
	return w.window.Canvas().Size()
}

func (w *Window) newToolbar() fyne.CanvasObject {
	w.save = kit.NewFlatButton(lang.L("Save"), theme.DocumentSaveIcon(), func() { w.workspace.Do(view.Save) })
	w.export = kit.NewFlatButton(lang.L("Export"), theme.UploadIcon(), func() { w.workspace.Do(view.Export) })
	open := kit.NewFlatButton(lang.L("Open"), theme.FolderOpenIcon(), w.askToOpen)
	buttons := container.NewStack(kit.Sized(kit.SidebarWidth, container.NewWithoutLayout()),
		kit.Inset(4, 4, container.NewHBox(open, w.save, w.export)))
	return kit.On(kit.ColourPanel, kit.Frame(kit.Edges{Left: buttons, Bottom: widget.NewSeparator()}, container.NewHScroll(w.tabs)))
}

// enter puts a workspace in sight, and closes the one that was there.
func (w *Window) enter(workspace view.Workspace, name string) {
	if name == "" {
		w.window.SetTitle(Title)
	} else {
		w.window.SetTitle(name + " – " + Title)
	}
	if workspace == w.workspace {
		return
	}
	if w.workspace != nil {
		w.workspace.Close()
		w.window.Canvas().Unfocus()
		w.SetProgress("", 0, nil)
		w.SetPointer("")
	}
	w.workspace = workspace
	kit.Fill(w.tabs, workspace.Tabs())
	kit.Fill(w.centre, workspace.Content())
	w.status.follow(workspace.Context())
	w.Changed()
}

// Changed implements view.Host.
func (w *Window) Changed() {
	if w.workspace == nil {
		return
	}
	kit.SetEnabled(w.save, w.workspace.Can(view.Save))
	kit.SetEnabled(w.export, w.workspace.Can(view.Export))
	w.status.refreshCamera()
	w.menus.refresh()
	w.reviewQuestions()
}

// SetPointer implements view.Host.
func (w *Window) SetPointer(text string) { w.status.pointer.SetText(text) }

// SetProgress implements view.Host.
func (w *Window) SetProgress(label string, share float64, cancel func()) {
	w.status.setProgress(fromWorkspace, progress{label, share, cancel})
}

func (w *Window) workspaceIsWorking() bool {
	guarded, ok := w.workspace.(view.Guarded)
	return ok && guarded.Working()
}

func (w *Window) quit() {
	leave := func() {
		w.memory.setWindowSize(w.window.Canvas().Size())
		w.workspace.Close()
		w.jobs.Close()
		w.window.Close()
	}
	writing := func() bool { return len(w.writes) > 0 || w.workspaceIsWorking() }
	if !writing() {
		leave()
		return
	}
	w.confirm(lang.L("Quit now?"), lang.L("Files are still being written. Those that are not finished will not be saved."),
		writing, view.Answer{Label: lang.L("Quit"), Then: leave})
}
