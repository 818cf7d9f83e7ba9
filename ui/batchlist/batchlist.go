// Package batchlist is the workspace that compresses or exports many files with the same settings.
package batchlist

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/internal/bulk"
	"nrp-studio/ui/internal/consent"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/view"
)

const exportTab = 1

var existingChoices = []batch.Existing{batch.KeepBoth, batch.Refuse, batch.Replace}

// Workspace implements view.Workspace. Nothing is written until the user starts the batch.
type Workspace struct {
	host  view.Host
	work  *job.Job
	paths []string

	extension string // of the results in the list
	folder    string // empty puts each result beside its source
	items     []batch.Item
	planning  bool
	jpegAlone bool               // as the list was made
	stop      context.CancelFunc // set while the batch runs

	tabs                *kit.Choice
	side                *sidebar.Sidebar
	settings            *settings.Panel
	export              *settings.ExportPanel
	keepDates           *kit.Check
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
	w.settings = settings.NewPanel(preferences, func(compress.Settings) { w.followTask() })
	w.settings.OfferJPEG(true)
	w.settings.Set(w.settings.Settings())
	w.export = settings.NewExportPanel(preferences, w.settings.Settings(), w.followTask)
	w.export.Content.Hide()
	w.tabs = kit.NewChoice([]string{lang.L("Batch to .nrp"), lang.L("Batch export")}, func(int) { w.followTab() })
	w.tabs.Tabs = true
	const datesKey = "keep dates"
	w.keepDates = kit.NewCheck(lang.L("Keep the files' dates"), func(keep bool) { preferences.SetBool(datesKey, keep) })
	w.keepDates.Mark(preferences.Bool(datesKey))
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
		func(i int, object fyne.CanvasObject) {
			object.(*row).show(w.items[i])
			w.list.SetItemHeight(i, object.MinSize().Height)
		})
	w.list.OnSelected = func(i int) {
		w.list.UnselectAll()
		kit.Unfocus(w.list)
		host.Tell(lang.L("Status"), details(w.items[i]))
	}

	w.side = sidebar.New(w.settings, kit.Column(0, w.settings.Content, w.export.Content),
		kit.Column(kit.Gap, w.total, w.tally, w.keepDates, w.start, w.asFrames))
	right := kit.Row(w.beside, w.choose, kit.NewText(lang.L("If a name is taken:")), w.existing)
	top := kit.Column(0, kit.Inset(kit.Gap, 4, kit.Frame(kit.Edges{Right: right}, w.place)),
		widget.NewSeparator(), newHeadings(), widget.NewSeparator())
	w.content = kit.Frame(kit.Edges{Left: w.side.Content}, kit.Frame(kit.Edges{Top: top}, w.list))
	w.plan(nil)
	return w
}

func (w *Workspace) exporting() bool { return w.tabs.Selected() == exportTab }

// followTab turns to the other task. A batch that is running stays on its own.
func (w *Workspace) followTab() {
	if w.Working() {
		w.tabs.SetSelected(1 - w.tabs.Selected())
		return
	}
	kit.SetVisible(w.settings.Content, !w.exporting())
	kit.SetVisible(w.export.Content, w.exporting())
	kit.SetVisible(w.asFrames, !w.exporting())
	kit.Unfocus(w.content)
	if w.plan(nil); w.exporting() {
		w.export.Follow(w.settings.Settings())
		w.export.Focus(fyne.CurrentApp().Driver().CanvasForObject(w.content))
	}
}

// followTask lists the files again if other ones, or other names, are now wanted.
func (w *Workspace) followTask() {
	if task, _ := w.task(); (task.Extension != w.extension || task.JPEGAlone != w.jpegAlone) && !w.Working() {
		w.plan(nil)
	} else {
		w.refresh()
	}
}

// task is what the controls ask for. It is not complete while a size is still to be typed.
func (w *Workspace) task() (task batch.Task, complete bool) {
	if !w.exporting() {
		s := w.settings.Settings().ForMethod() // the panel says what that sets aside
		s.Measure, s.KeepDates = true, w.keepDates.Checked
		return batch.Compressing(s), true
	}
	e, complete := w.export.Export()
	e.Settings.Measure, e.Settings.KeepDates = true, w.keepDates.Checked
	return batch.Exporting(e), complete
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
	chosen, _ := w.task()
	w.planning, w.extension, w.jpegAlone = true, chosen.Extension, chosen.JPEGAlone
	w.refresh()
	w.work.Start(func(task job.Task) {
		items, _ := chosen.Plan(task, paths, destination) // it fails only when cancelled, and then nothing is posted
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
	chosen, _ := w.task()
	switch {
	case w.Working():
		w.stop()
	case w.planning || len(w.items) == 0:
	case batch.Sum(w.items).Cancelled > 0 && chosen.Extension == w.extension:
		for i := range w.items {
			if w.items[i].Status == batch.Cancelled {
				w.items[i].Status, w.items[i].Share, w.items[i].Err = batch.Waiting, 0, nil
			}
		}
		w.run()
	default:
		w.plan(w.runIfAgreed) // names may have been taken since the list was made
	}
}

// runIfAgreed asks first if one of the files to export is a tiny .nrp file of a huge picture.
func (w *Workspace) runIfAgreed() {
	if !w.exporting() {
		w.run()
		return
	}
	var sources []string
	for _, item := range w.items {
		if item.Status == batch.Waiting {
			sources = append(sources, item.Source)
		}
	}
	w.work.Start(func(task job.Task) {
		err := bulk.CheckFiles(bulk.Guard(task), sources...)
		task.Post(func() {
			if !consent.Ask(w.host, err, w.run, nil) {
				w.run()
			}
		})
	})
}

func (w *Workspace) run() {
	ctx, stop := context.WithCancel(context.Background())
	w.stop = stop
	planned := slices.Clone(w.items)
	chosen, _ := w.task()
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
		ended := chosen.Run(ctx, planned, func(i int, item batch.Item) {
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
	for _, control := range []fyne.Disableable{w.choose, w.beside, w.existing, w.keepDates} {
		kit.SetEnabled(control, !working)
	}
	all, rest, again, busy := lang.L("Compress all"), lang.L("Compress the rest"), lang.L("Compress again"), lang.L("Compressing…")
	if w.exporting() {
		all, rest, again, busy = lang.L("Export all"), lang.L("Export the rest"), lang.L("Export again"), lang.L("Exporting…")
	}
	label, importance := all, widget.HighImportance
	switch {
	case working:
		label, importance = lang.L("Cancel"), widget.MediumImportance
		w.host.SetProgress(busy, totals.Share, w.stop)
	case w.planning:
		w.host.SetProgress(lang.L("Listing the files…"), -1, nil)
	default:
		w.host.SetProgress("", 0, nil)
	}
	if !working && totals.Cancelled > 0 {
		label = rest
	} else if !working && totals.Done > 0 {
		label, importance = again, widget.MediumImportance
	}
	if label != w.start.Text {
		w.start.Importance = importance
		w.start.SetText(label)
	}
	_, complete := w.task()
	kit.SetEnabled(w.start, working || complete && !w.planning && len(w.items) > totals.Skipped)
	total, tally := summary(w.items, totals)
	w.total.SetText(total)
	w.tally.SetText(tally)
	w.side.ShowNotices(w.notices())
	w.list.Refresh()
	kit.Arrange(w.content)
	w.host.Changed()
}

// notices tells of locations before anything is written. Which files hold one is known only once they are read.
func (w *Workspace) notices() []sidebar.Notice {
	chosen, leaveOut := w.settings.Settings(), w.settings.LeaveOutLocation
	if w.exporting() {
		e, _ := w.export.Export()
		chosen, leaveOut = e.Settings, w.export.LeaveOutLocation
	}
	if chosen.Keep() != picture.KeepAll || w.jpegAlone || w.Working() {
		return nil
	}
	return []sidebar.Notice{sidebar.Location(lang.L("Photos will keep their location (GPS)."), leaveOut)}
}

// Working implements view.Guarded.
func (w *Workspace) Working() bool { return w.stop != nil }

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Tabs implements view.Workspace.
func (w *Workspace) Tabs() fyne.CanvasObject { return w.tabs }

// Context implements view.Workspace.
func (*Workspace) Context() *view.Context { return nil }

// Figure implements view.Workspace.
func (*Workspace) Figure() fyne.CanvasObject { return nil }

// Can implements view.Workspace. Save and Export turn to their tab, or start the batch if it is in sight.
func (w *Workspace) Can(command view.Command) bool {
	switch {
	case w.Working():
		return false
	case command == view.Save || command == view.Export:
		return (command == view.Export) != w.exporting() || !w.start.Disabled()
	default:
		return command == view.NextView || command == view.PreviousView
	}
}

// Do implements view.Workspace.
func (w *Workspace) Do(command view.Command) {
	switch {
	case !w.Can(command):
	case command == view.Save && !w.exporting(), command == view.Export && w.exporting():
		w.startOrStop()
	default:
		w.tabs.Cycle(1)
	}
}

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	const scrollStep = 90
	switch key {
	case fyne.KeyReturn, fyne.KeyEnter:
		w.Do([]view.Command{view.Save, view.Export}[w.tabs.Selected()])
	case fyne.KeyDown:
		w.list.ScrollToOffset(w.list.GetScrollOffset() + scrollStep)
	case fyne.KeyUp:
		w.list.ScrollToOffset(w.list.GetScrollOffset() - scrollStep)
	default:
		return !w.exporting() && w.settings.HandleKey(key)
	}
	return true
}

// Close implements view.Workspace.
func (w *Workspace) Close() { w.work.Cancel() }
