// Package export is the dialog that makes a file for other programs, and shows it before it is written.
package export

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// typingRest keeps the encoder from starting at every key.
const typingRest = 300 * time.Millisecond

// presenter is a view.Host that shows a dialog which is built elsewhere.
type presenter interface {
	Present(box dialog.Dialog, handleKey func(fyne.KeyName))
}

type exportDialog struct {
	shared *view.Context
	opened app.State
	latest func() app.State
	making *job.Job

	wanted      compress.Export
	made        *app.Exported // nil until it is that of wanted
	located     bool          // the picture has a location
	savesAtOnce bool          // Enter came before the file did

	box                 *dialog.CustomDialog
	panel               *settings.ExportPanel
	side                *sidebar.Sidebar
	size, figures, look *kit.Text
	meter               *kit.Meter
	scene               *viewport.Scene
	preview             *viewport.Viewport
	save                *kit.Button
}

// Show opens the dialog over the window that holds parent. state gives the picture's latest.
func Show(shared *view.Context, preferences fyne.Preferences, parent fyne.CanvasObject, state func() app.State) {
	host, ok := shared.Host.(presenter)
	window := windowOf(parent)
	if !ok || window == nil {
		return
	}
	d := &exportDialog{shared: shared, opened: state(), latest: state, making: shared.Jobs.NewJob()}
	d.panel = settings.NewExportPanel(preferences, d.opened.ExportSettings(), func() { d.start(typingRest) })
	source, result := d.opened.Document.Source, d.opened.Document.Opened
	d.located = source != nil && source.Has(picture.HoldsLocation) || result != nil && result.Picture().Has(picture.HoldsLocation)
	if d.opened.HasOriginalJPEG() {
		d.panel.OfferOriginal()
	}
	d.box = dialog.NewCustomWithoutButtons(lang.L("Export"), d.newContent(), window)
	d.box.SetOnClosed(d.making.Cancel)
	d.box.Resize(window.Canvas().Size().SubtractWidthHeight(48, 32))
	host.Present(d.box, d.handleKey)
	d.panel.Focus(window.Canvas())
	d.standIn()
	d.start(0)
}

// state stays with the dialog's picture, should another finish opening behind it.
func (d *exportDialog) state() app.State {
	if now := d.latest(); now.Document == d.opened.Document {
		return now
	}
	return d.opened
}

func windowOf(object fyne.CanvasObject) fyne.Window {
	driver := fyne.CurrentApp().Driver()
	for _, window := range driver.AllWindows() {
		if window.Canvas() == driver.CanvasForObject(object) {
			return window
		}
	}
	return nil
}

func (d *exportDialog) newContent() fyne.CanvasObject {
	d.save = kit.NewButton(lang.L("Save…"), theme.DocumentSaveIcon(), d.askPath)
	d.save.Importance = widget.HighImportance
	cancel := kit.NewButton(lang.L("Cancel"), nil, func() { d.box.Hide() })
	d.side = sidebar.New(nil, d.panel.Content, container.NewGridWithColumns(2, cancel, d.save))

	d.size, d.figures, d.look = kit.NewHeading(""), kit.NewText("").With(kit.Shorten), kit.NewText("").With(kit.Shorten)
	d.size.SizeName = theme.SizeNameSubHeadingText
	d.scene, d.meter = viewport.NewScene(), kit.NewMeter()
	d.preview = d.scene.NewViewport()
	zoom := container.NewCenter(kit.Row(
		kit.NewFlatButton(lang.L("Fit"), nil, d.scene.Fit), kit.NewFlatButton("1:1", nil, func() { d.scene.SetZoom(1) })))
	heading := kit.Frame(kit.Edges{Left: kit.Sized(96, d.size), Right: zoom}, kit.Inset(12, 0, kit.Column(0, d.figures, d.look)))
	return kit.Frame(kit.Edges{Left: d.side.Content}, kit.Frame(kit.Edges{Top: kit.Column(0, kit.Inset(12, 4, heading), d.meter)}, d.preview))
}

func (d *exportDialog) handleKey(key fyne.KeyName) {
	switch key {
	case fyne.KeyEscape:
		d.box.Hide()
	case fyne.KeyReturn, fyne.KeyEnter:
		if d.savesAtOnce = d.made == nil; d.made != nil {
			d.askPath()
		}
	case keys.Fit:
		d.scene.Fit()
	case keys.ActualSize:
		d.scene.SetZoom(1)
	}
}

// standIn fills the preview until the first file is made.
func (d *exportDialog) standIn() {
	pixels := d.opened.Document.Original
	if pixels == nil {
		pixels = &d.opened.Result.Pixels
	}
	d.scene.SetPictureSize(d.opened.Document.Size)
	d.preview.SetLayers(viewport.Picture(pixels.Shown))
}

// notify shows notices. The warning of a location does not wait for the file, and comes last, where its button stays put.
func (d *exportDialog) notify(notices ...sidebar.Notice) {
	if d.located && (d.panel.WantsOriginal() || d.wanted.Settings.Keep() == picture.KeepAll) {
		location := sidebar.Location(lang.L("The file will tell where the picture was taken."), d.panel.LeaveOutLocation)
		location.Warning = true
		notices = append(notices, location)
	}
	d.side.ShowNotices(notices)
}

// start makes the file that the panel asks for. The former picture stays until then.
func (d *exportDialog) start(rest time.Duration) {
	wanted, complete := d.panel.Export()
	d.wanted, d.made, d.savesAtOnce = wanted, nil, false
	d.making.Cancel()
	if !complete {
		d.describe("…", "", "", 0)
		return
	}
	d.describe("…", fmt.Sprintf(lang.L("Making the %s file…"), wanted.Format), lang.L("The picture below is not that file yet."), -1)
	state, original := d.state(), d.panel.WantsOriginal()
	d.making.Start(func(task job.Task) {
		if !task.Rest(rest) {
			return
		}
		progress := func(share float64) { task.Update(func() { d.meter.SetShare(share) }) }
		if original {
			made, err := state.ExportOriginalJPEG(task, progress)
			task.Post(func() { d.show(made, err) })
			return
		}
		made, err := state.Export(task, wanted, compress.Watch{
			Progress: progress,
			Expect: func(wait time.Duration) {
				task.Post(func() {
					advice := lang.L("Another format or fewer pixels would be quicker.")
					d.notify(sidebar.Notice{Text: wording.Wait(wait) + ". " + advice, Warning: true})
				})
			},
		})
		task.Post(func() { d.show(made, err) })
	})
}

// describe sets the heading and clears all that belongs to a finished file.
func (d *exportDialog) describe(size, figures, look string, share float64) {
	d.size.SetText(size)
	d.figures.SetText(figures)
	d.look.SetText(look)
	d.meter.SetShare(share)
	d.notify()
	kit.SetEnabled(d.save, d.made != nil)
}

func (d *exportDialog) show(made *app.Exported, err error) {
	if err != nil {
		d.describe("", lang.L("cannot be made"), "", 0)
		d.preview.SetLayers()
		text := wording.Cause(err)
		if _, missed := errors.AsType[*search.UnreachableError](err); missed && d.wanted.Settings.Keep() != picture.NoMetadata {
			text += " " + lang.L("Metadata counts too, and can be left out.")
		}
		d.notify(sidebar.Notice{Text: text, Warning: true})
		return
	}
	d.made = made
	size := made.Shown.Base().Bounds().Max
	figures, look := []string{string(made.Format), wording.Dimensions(size)}, ""
	switch {
	case d.panel.WantsOriginal():
		figures = append(figures, lang.L("the original file"))
		look = lang.L("with all its metadata, and whatever follows the picture")
	case made.Format == picture.PNG:
		figures = append(figures, lang.L("the exact reconstruction"))
	default:
		figures = append(figures, fmt.Sprintf(lang.L("quality %d"), made.Quality))
		look = wording.ScoreMeaning(made.SSIMULACRA2) + wording.Dot + wording.ScoreName + ": " + wording.Score(made.SSIMULACRA2)
	}
	if made.Encoder != "" {
		look += wording.Dot + wording.Encoder(made.Encoder)
	}
	d.describe(kit.Bytes(made.After), strings.Join(figures, wording.Dot), look, 0)
	d.scene.SetPictureSize(size)
	d.preview.SetLayers(viewport.Picture(made.Shown))

	notes := slices.DeleteFunc(slices.Clone(made.Notes), func(note picture.Note) bool { return note == picture.HoldsLocation })
	notices := sidebar.Notices(nil, sidebar.Totals{Bytes: made.After, SourceBytes: made.Before}, notes)
	if made.Shrunk || made.Poor {
		notices = slices.Insert(notices, 0, sidebar.Notice{Text: wording.Fitting(made.Report), Warning: made.Poor})
	}
	d.notify(notices...)
	if d.savesAtOnce && !made.Poor {
		d.askPath()
	}
}
