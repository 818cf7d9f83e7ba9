// Package pair is the workspace that compares any two pictures.
package pair

import (
	"context"
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/compare"
	"nrp-studio/ui/errormap"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// Pair is two pictures, measured against each other.
type Pair struct {
	Documents [2]*app.Document

	state   app.State
	notices []sidebar.Notice
}

// Measure compares two documents. It belongs on a worker.
func Measure(ctx context.Context, documents [2]*app.Document) (*Pair, error) {
	state, notices, err := measure(ctx, documents)
	return &Pair{documents, state, notices}, err
}

// Actions are what the workspace's buttons ask of the window.
type Actions struct {
	Replace func(side int) // with a picture that the user chooses
	Swap    func()
	Leave   func()
}

// Workspace implements view.Workspace.
type Workspace struct {
	Pair    *Pair
	shared  *view.Context
	deck    *view.Deck
	side    *sidebar.Sidebar
	content fyne.CanvasObject

	names                               [2]*kit.Text
	score, meaning, psnr, ssim, largest *kit.Text
	scoring                             *job.Job
}

// New returns a workspace that waits for Show.
func New(host view.Host, jobs *job.Pool, actions Actions) *Workspace {
	w := &Workspace{shared: view.NewContext(host, jobs), scoring: jobs.NewJob()}
	w.shared.Scene.OnTap, w.shared.Scene.OnHover = nil, w.describePointer
	w.deck = view.NewDeck(w.shared, []view.Tab{
		{Title: lang.L("Compare"), New: func(c *view.Context) view.View { return compare.NewPairView(c, w.caption(0), w.caption(1)) }},
		{Title: lang.L("Error"), New: errormap.NewView},
	}, nil)

	controls := kit.Column(2 * kit.Gap)
	for i, title := range []string{lang.L("First picture, as the original"), lang.L("Second picture")} {
		w.names[i] = kit.NewText("").With(kit.Shorten)
		choose := kit.NewButton(lang.L("Choose…"), theme.FolderOpenIcon(), func() { actions.Replace(i) })
		controls.Add(kit.Column(4, kit.NewHeading(title), kit.Frame(kit.Edges{Right: choose}, w.names[i])))
	}
	controls.Add(kit.Column(kit.Gap, kit.NewButton(lang.L("Swap the pictures"), nil, actions.Swap),
		kit.NewButton(lang.L("Close the comparison"), nil, actions.Leave)))
	figures := kit.Column(2)
	w.score, w.meaning = sidebar.AddRow(figures, wording.ScoreName), kit.NewCaption("").With(kit.Shorten)
	w.meaning.Alignment = fyne.TextAlignTrailing
	figures.Add(w.meaning)
	w.psnr, w.ssim = sidebar.AddRow(figures, "PSNR"), sidebar.AddRow(figures, "SSIM")
	w.largest = sidebar.AddRow(figures, lang.L("Largest error"))
	w.side = sidebar.New(nil, controls, figures)
	w.content = kit.Frame(kit.Edges{Left: w.side.Content}, w.deck.Content)
	return w
}

// Show puts a pair in sight.
func (w *Workspace) Show(pair *Pair) {
	w.deck.Hide()
	w.Pair = pair
	for i, d := range pair.Documents {
		w.names[i].SetText(d.Name)
	}
	m := pair.state.Metrics
	w.psnr.SetText(kit.PSNR(m.PSNR))
	w.ssim.SetText(fmt.Sprintf("%.4f", m.SSIM))
	w.largest.SetText(fmt.Sprintf("%d / %d", m.MaxError, m.Peak))
	w.side.ShowNotices(pair.notices)
	w.shared.Scene.SetPictureSize(pair.state.Document.Size)
	w.deck.Show(pair.state)
	w.describePointer(image.Point{}, false)
	w.startScore(pair.state)
}

// startScore measures the slowest figure once the pictures are in sight.
func (w *Workspace) startScore(state app.State) {
	w.score.SetText("…")
	w.meaning.SetText("")
	w.scoring.Start(func(task job.Task) {
		profile := state.Result.Options.Profile // of both
		score, err := metrics.NewOriginal(state.Document.Original.Stored, profile).SSIMULACRA2(task, state.Result.Stored, profile)
		if err == nil { // or else it was cancelled
			task.Post(func() {
				w.score.SetText(wording.Score(score))
				w.meaning.SetText(wording.ScoreMeaning(score))
			})
		}
	})
}

func (w *Workspace) caption(side int) compare.Caption {
	return func() (title, figures, detail string) {
		d := w.Pair.Documents[side]
		_, source := contents(d)
		return wording.ShortName(d.Name), kit.Bytes(source.Bytes) + wording.Dot + string(source.Format), wording.Document(d)
	}
}

func (w *Workspace) describePointer(at image.Point, inside bool) {
	text, state, documents := "", w.Pair.state, w.Pair.Documents
	if inside {
		text = wording.Readings(at, wording.Reading{Name: wording.ShortName(documents[0].Name), Pixels: state.Document.Original},
			wording.Reading{Name: wording.ShortName(documents[1].Name), Pixels: &state.Result.Pixels})
	}
	w.shared.Host.SetPointer(text)
}

// IsSource reports whether path is one of the two pictures.
func (w *Workspace) IsSource(path string) bool {
	return slices.ContainsFunc(w.Pair.Documents[:], func(d *app.Document) bool { return d.Path != "" && safefile.Same(path, d.Path) })
}

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Tabs implements view.Workspace.
func (w *Workspace) Tabs() fyne.CanvasObject { return w.deck.Tabs }

// Context implements view.Workspace.
func (w *Workspace) Context() *view.Context { return w.shared }

// Figure implements view.Workspace.
func (w *Workspace) Figure() fyne.CanvasObject { return w.deck.Current().Figure() }

// Can implements view.Workspace.
func (*Workspace) Can(command view.Command) bool {
	return command == view.NextView || command == view.PreviousView
}

// Do implements view.Workspace. With two views, the next is also the previous.
func (w *Workspace) Do(view.Command) { w.deck.Tabs.Cycle(1) }

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool { return w.deck.HandleKey(key) }

// HoldKey implements view.KeyHolder.
func (w *Workspace) HoldKey(key fyne.KeyName, down bool) { w.deck.HoldKey(key, down) }

// Close implements view.Workspace.
func (w *Workspace) Close() {
	w.scoring.Cancel()
	w.deck.Hide()
}
