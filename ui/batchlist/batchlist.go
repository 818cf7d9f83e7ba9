// Package batchlist is the workspace that compresses many files with the same settings.
package batchlist

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/view"
)

var existingChoices = []batch.Existing{batch.KeepBoth, batch.Refuse, batch.Replace}

// Workspace implements view.Workspace. Nothing is written until the user starts the batch.
type Workspace struct {
	host  view.Host
	work  *job.Job
	paths []string

	folder   string // empty puts each result beside its source
	items    []batch.Item
	planning bool
	stop     context.CancelFunc // set while the batch runs

	settings            *settings.Panel
	existing            *kit.Select
	place, total, tally *kit.Text
	choose, beside      *kit.Button
	start, asFrames     *kit.Button
	list                *widget.List
	content             *fyne.Container
}

// New lists the pictures among paths, which may be folders.
func New(host view.Host, jobs *job.Pool, preferences fyne.Preferences, paths []string) *Workspace {
	w := &Workspace{host: host, work: jobs.NewJob(), paths: paths}
	w.settings = settings.NewPanel(preferences, func(compress.Settings) {})
	w.place = kit.NewText("").With(kit.Shorten)
	w.choose = kit.NewButton(lang.L("Choose folder…"), theme.FolderOpenIcon(), func() {
		host.AskFolder(lang.L("Save results in"), w.setFolder)
	})
	w.beside = kit.NewButton(lang.L("Beside the sources"), nil, func() { w.setFolder("") })
	w.existing = kit.NewSelect([]string{lang.L("keep both"), lang.L("leave the old file"), lang.L("replace the old file")},
		func(int) { w.plan(nil) })
	w.start = kit.NewButton("", nil, w.startOrStop)
	w.asFrames = kit.NewButton(lang.L("Open as frames of one file"), theme.MediaVideoIcon(), func() { host.OpenFrames(paths...) })
	w.total, w.tally = kit.NewHeading(""), kit.NewParagraph("", settings.Width)
	w.total.SizeName, w.tally.Colour = theme.SizeNameSubHeadingText, kit.ColourMuted
	w.list = widget.NewList(func() int { return len(w.items) },
		func() fyne.CanvasObject { return newRow() },
		func(i int, object fyne.CanvasObject) { object.(*row).show(w.items[i]) })
	w.list.OnSelected = func(i int) {
		w.list.UnselectAll()
		kit.Unfocus(w.list)
		host.Tell(lang.L("Status"), details(w.items[i]))
	}

	sidebar := settings.NewSidebar(w.settings, w.settings.Content,
		kit.Column(0, widget.NewSeparator(),
			kit.Inset(settings.Margin, settings.Margin, kit.Column(kit.Gap, w.total, w.tally, w.start, w.asFrames))))
	right := kit.Row(w.beside, w.choose, kit.NewText(lang.L("If a name is taken:")), w.existing)
	top := kit.Column(0, kit.Inset(kit.Gap, 4, kit.Frame(kit.Edges{Right: right}, w.place)),
		widget.NewSeparator(), newHeadings(), widget.NewSeparator())
	w.content = kit.Frame(kit.Edges{Left: sidebar}, kit.Frame(kit.Edges{Top: top}, w.list))
	w.plan(nil)
	return w
}

func (w *Workspace) setFolder(folder string) {
	if !w.Working() {
		w.folder = folder
		w.plan(nil)
	}
}

// plan lists the files and names their results, then goes on with next, if that is not nil.
func (w *Workspace) plan(next func()) {
	paths, destination := w.paths, batch.Destination{Folder: w.folder, Existing: existingChoices[w.existing.SelectedIndex()]}
	w.planning = true
	w.refresh()
	w.work.Start(func(task job.Task) {
		items, _ := batch.Plan(task, paths, destination) // it fails only when cancelled, and then nothing is posted
		task.Post(func() {
			w.items, w.planning = items, false
			w.refresh()
			if next != nil {
				next()
			}
		})
	})
}

func (w *Workspace) startOrStop() {
	switch {
	case w.Working():
		w.stop()
	case w.planning || len(w.items) == 0:
	case batch.Sum(w.items).Cancelled > 0:
		for i := range w.items {
			if w.items[i].Status == batch.Cancelled {
				w.items[i].Status, w.items[i].Share, w.items[i].Err = batch.Waiting, 0, nil
			}
		}
		w.run()
	default:
		w.plan(w.run) // names may have been taken since the list was made
	}
}

func (w *Workspace) run() {
	ctx, stop := context.WithCancel(context.Background())
	w.stop = stop
	planned, chosen := slices.Clone(w.items), w.settings.Settings()
	w.refresh()
	w.work.Start(func(task job.Task) {
		defer stop()
		defer context.AfterFunc(task, stop)()
		var lock sync.Mutex
		changes := map[int]batch.Item{}
		apply := func() {
			lock.Lock()
			for i, item := range changes {
				w.items[i] = item
			}
			clear(changes)
			lock.Unlock()
			w.refresh()
		}
		ended := batch.Run(ctx, planned, chosen, func(i int, item batch.Item) {
			lock.Lock()
			changes[i] = item
			lock.Unlock()
			task.Update(apply)
		})
		task.Post(func() {
			w.items, w.stop = ended, nil
			w.refresh()
		})
	})
}

func (w *Workspace) refresh() {
	totals, working := batch.Sum(w.items), w.Working()
	if w.folder == "" {
		w.place.SetText(lang.L("Each result is saved beside its source"))
	} else {
		w.place.SetText(fmt.Sprintf(lang.L("Results are saved in %s"), w.folder))
	}
	kit.SetVisible(w.beside, w.folder != "")
	for _, control := range []fyne.Disableable{w.choose, w.beside, w.existing} {
		kit.SetEnabled(control, !working)
	}
	label, importance := lang.L("Compress all"), widget.HighImportance
	switch {
	case working:
		label, importance = lang.L("Cancel"), widget.MediumImportance
		w.host.SetProgress(lang.L("Compressing…"), totals.Share, w.stop)
	case w.planning:
		w.host.SetProgress(lang.L("Listing the files…"), -1, nil)
	default:
		w.host.SetProgress("", 0, nil)
	}
	if !working && totals.Cancelled > 0 {
		label = lang.L("Compress the rest")
	} else if !working && totals.Done > 0 {
		label, importance = lang.L("Compress again"), widget.MediumImportance
	}
	if label != w.start.Text {
		w.start.Importance = importance
		w.start.SetText(label)
	}
	kit.SetEnabled(w.start, !w.planning && len(w.items) > 0)
	total, tally := summary(w.items, totals)
	w.total.SetText(total)
	w.tally.SetText(tally)
	w.list.Refresh()
	kit.Arrange(w.content)
	w.host.Changed()
}

// Working implements view.Guarded.
func (w *Workspace) Working() bool { return w.stop != nil }

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Tabs implements view.Workspace.
func (*Workspace) Tabs() fyne.CanvasObject {
	return container.NewHBox(kit.Inset(12, 0, kit.NewHeading(lang.L("Batch"))))
}

// Context implements view.Workspace.
func (*Workspace) Context() *view.Context { return nil }

// Figure implements view.Workspace.
func (*Workspace) Figure() fyne.CanvasObject { return nil }

// Can implements view.Workspace. To save a batch is to start it.
func (w *Workspace) Can(command view.Command) bool {
	return command == view.Save && !w.Working() && !w.start.Disabled()
}

// Do implements view.Workspace.
func (w *Workspace) Do(command view.Command) {
	if w.Can(command) {
		w.startOrStop()
	}
}

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	const scrollStep = 90
	switch key {
	case fyne.KeyReturn, fyne.KeyEnter:
		w.Do(view.Save)
	case fyne.KeyDown:
		w.list.ScrollToOffset(w.list.GetScrollOffset() + scrollStep)
	case fyne.KeyUp:
		w.list.ScrollToOffset(w.list.GetScrollOffset() - scrollStep)
	default:
		return w.settings.HandleKey(key)
	}
	return true
}

// Close implements view.Workspace.
func (w *Workspace) Close() { w.work.Cancel() }
