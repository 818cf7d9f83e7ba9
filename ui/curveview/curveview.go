// Package curveview is the Curve view: size against quality for this picture, for our methods and the peers.
package curveview

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"weak"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/curve"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// seriesOrder fixes the colour of each curve.
var seriesOrder = []string{"weighted", "JPEG", "WebP", "AVIF", "nrp", "aop", "", "lossless"}

// key tells trials apart.
type key struct {
	series                                 string
	quality, block, height, word, metadata int
	effort                                 codec.Effort
	tune                                   codec.Tune
}

func keyOf(t curve.Trial) key {
	o := t.Options
	metadata := len(o.EXIF) + len(o.XMP) + len(o.IPTC) + len(o.Texts)
	return key{t.Series(), o.Quality, o.BlockSize, o.BlockHeight, o.WordLength, metadata, o.Effort, o.Tune}
}

type curveView struct {
	*view.Context
	adopt     func(codec.Options)
	state     app.State
	measuring *job.Job

	document      weak.Pointer[app.Document] // the points outlive Hide, but must not keep the picture in memory
	keep          picture.Keep               // of the metadata that the points pay for
	points        map[key]curve.Point
	planned       *app.Result
	plan          []curve.Trial
	blocks, words []curve.Trial

	measure       *kit.Choice
	note          *kit.Text
	controls      *fyne.Container
	chart         *chart
	table         *table
	legend        *legend.Legend
	cover, figure fyne.CanvasObject
}

// NewView returns the Curve view. It calls adopt with the settings of a point or row that the user picks.
func NewView(shared *view.Context, adopt func(codec.Options)) view.View {
	v := &curveView{Context: shared, adopt: adopt, measuring: shared.Jobs.NewJob()}
	var names []string
	for _, m := range measures() {
		names = append(names, m.name)
	}
	v.measure = kit.NewChoice(names, func(int) { v.refresh() })
	v.note = kit.NewText("").With(kit.Shorten)
	buttons := kit.Row(layout.NewSpacer(), kit.NewButton(lang.L("Export CSV"), nil, v.exportCSV),
		kit.NewButton(lang.L("Export PNG"), nil, shared.Host.ExportView))
	v.controls = kit.Frame(kit.Edges{Left: v.measure, Right: buttons}, kit.Inset(12, 0, v.note))
	v.chart, v.table = newChart(func(int) { v.describe() }, v.pick), newTable(adopt)
	v.legend, v.cover = legend.New(), view.NeedsOriginal()
	side := kit.Frame(kit.Edges{Left: widget.NewSeparator()}, v.table.content)
	v.figure = container.NewStack(kit.Frame(kit.Edges{Right: side}, kit.Frame(kit.Edges{Bottom: v.legend}, v.chart)), v.cover)
	return v
}

func (v *curveView) Controls() fyne.CanvasObject { return v.controls }

func (v *curveView) Figure() fyne.CanvasObject { return v.figure }

func (v *curveView) Show(state app.State) {
	measured := state.Score != v.state.Score
	v.state = state
	kit.SetVisible(v.cover, state.Document.Source == nil)
	kit.SetVisible(v.controls, state.Document.Source != nil)
	if keep := state.Settings.ForMethod().Keep(); v.document.Value() != state.Document || keep != v.keep {
		v.document, v.keep, v.points = weak.Make(state.Document), keep, map[key]curve.Point{}
		v.plan, v.blocks, v.words, measured = nil, nil, nil, true
		v.stop() // an opened file keeps its result when it gets another original
	}
	switch {
	case state.Busy || state.Result == nil || state.Document.Source == nil:
		v.stop() // the result itself comes first
	case state.Result != v.planned:
		v.planned, measured = state.Result, true
		v.plan = curve.Plan(state.Result.Options)
		v.blocks, v.words = curve.TablePlan(state.Result.Options)
		v.start()
	}
	if measured {
		v.refresh()
	}
}

func (v *curveView) Hide() {
	v.state = app.State{}
	v.stop()
}

func (v *curveView) stop() {
	v.measuring.Cancel()
	v.planned = nil
}

// missing lists the trials without a point: first one of each curve, then the table, then the rest.
func (v *curveView) missing() (trials []curve.Trial) {
	var first []curve.Trial
	for _, trial := range v.plan {
		if !slices.ContainsFunc(first, func(t curve.Trial) bool { return t.Series() == trial.Series() }) {
			first = append(first, trial)
		}
	}
	seen := map[key]bool{}
	for _, trial := range slices.Concat(first, v.blocks, v.words, v.plan) {
		if _, known := v.points[keyOf(trial)]; !known && !seen[keyOf(trial)] {
			seen[keyOf(trial)], trials = true, append(trials, trial)
		}
	}
	return trials
}

func (v *curveView) start() {
	source, keep, trials := v.state.Document.Source, v.keep, v.missing()
	v.measuring.Start(func(task job.Task) {
		// Its only error is the cancellation.
		_ = curve.Estimate(task, source.Keeping(keep), trials, func(p curve.Point) {
			task.Post(func() {
				v.points[keyOf(p.Trial)] = p
				v.refresh()
			})
		})
	})
}

func (v *curveView) chosen() measure { return measures()[v.measure.Selected()] }

func (v *curveView) valueOf(p curve.Point) (value float64, drawn bool) {
	return v.chosen().of(p), !math.IsInf(p.PSNR, 0) // exact results are marked by their size alone
}

func (v *curveView) refresh() {
	var lines []line
	var exacts []exact
	var keys []legend.Key
	for index, series := range seriesOrder {
		l, e, label := v.lineOf(series)
		l.colour, e.colour = legend.Category(index), legend.Category(index)
		if e.bytes > 0 {
			exacts = append(exacts, e)
		}
		if len(l.dots) > 0 {
			lines = append(lines, l)
		}
		if label != "" {
			keys = append(keys, legend.Key{Colour: l.colour, Label: label})
		}
	}
	var current *dot
	remark := ""
	if source := v.state.Document.Source; source != nil && curve.IsLarge(source) {
		remark = lang.L("Estimated from a sample of the picture")
		if r := v.state.Result; r != nil {
			p, known := v.points[keyOf(curve.Trial{Options: r.Options})]
			if value, drawn := v.valueOf(p); known && drawn && p.Err == nil {
				current = &dot{bytes: float64(p.Bytes), value: value}
			}
		}
	} else if m, score := v.state.Metrics, v.state.Score; score != nil {
		if value, drawn := v.valueOf(curve.Point{PSNR: m.PSNR, SSIM: m.SSIM, SSIMULACRA2: *score}); drawn {
			current = &dot{bytes: float64(len(v.state.Result.Data)), value: value}
		}
	}
	v.chart.set(v.chosen().title, lines, exacts, current)
	v.legend.SetKeys(remark, keys...)
	v.table.show(v.state.Result, v.blocks, v.words, v.points, v.chosen())
	v.describe()
}

// lineOf gathers the points of a series, and finds its smallest exact result. Its label tells of those that cannot be drawn.
func (v *curveView) lineOf(series string) (l line, e exact, label string) {
	for id, trial := range v.plan {
		p, known := v.points[keyOf(trial)]
		if !known || trial.Series() != series {
			continue
		}
		value, drawn := v.valueOf(p)
		switch {
		case p.Err != nil:
			label = cmp.Or(label, series+": "+lang.L("cannot be made"))
		case drawn:
			label, l.peer, l.dots = series, trial.IsPeer, append(l.dots, dot{float64(p.Bytes), value, id})
		case e.bytes == 0 || float64(p.Bytes) < e.bytes:
			e = exact{bytes: float64(p.Bytes), label: fmt.Sprintf("%s: %s, %s", series, lang.L("exact"), kit.Bytes(p.Bytes))}
		}
	}
	slices.SortFunc(l.dots, func(a, b dot) int { return cmp.Compare(a.bytes, b.bytes) })
	if len(l.dots) == 0 {
		label = cmp.Or(e.label, label)
	}
	return l, e, label
}

func (v *curveView) describe() {
	id, left := v.chart.pointed, len(v.missing())
	pointing := id != noDot && id < len(v.plan)
	v.note.SetMuted(!pointing)
	switch {
	case pointing:
		p := v.points[keyOf(v.plan[id])]
		name := wording.Options(p.Options)
		if p.IsPeer {
			name = fmt.Sprintf(lang.L("quality %d"), p.Options.Quality) + wording.Dot + wording.Encoder(p.Peer.Encoder())
		}
		v.note.SetText(wording.ScoredFigures(p.Bytes, p.PSNR, p.SSIM, &p.SSIMULACRA2) + wording.Dot + name)
	case left > 0:
		v.note.SetText(fmt.Sprintf(lang.L("Measuring… Points to come: %d"), left))
	default:
		v.note.SetText(lang.L("Click a round point or a row to use its settings."))
	}
}

func (v *curveView) pick(id int) {
	if id != noDot && id < len(v.plan) && !v.plan[id].IsPeer {
		v.adopt(v.plan[id].Options)
	}
}

func (v *curveView) HandleKey(key fyne.KeyName) bool {
	switch key {
	case fyne.KeyLeft:
		v.chart.step(-1, 0)
	case fyne.KeyRight:
		v.chart.step(1, 0)
	case fyne.KeyUp:
		v.chart.step(0, -1)
	case fyne.KeyDown:
		v.chart.step(0, 1)
	case fyne.KeyReturn, fyne.KeyEnter:
		v.pick(v.chart.pointed)
	case keys.NextMode:
		v.measure.Cycle(1)
	default:
		return false
	}
	return true
}

func (v *curveView) exportCSV() {
	var points []curve.Point
	seen := map[key]bool{}
	for _, trial := range slices.Concat(v.plan, v.blocks, v.words) {
		if p, known := v.points[keyOf(trial)]; known && !seen[keyOf(trial)] {
			seen[keyOf(trial)], points = true, append(points, p)
		}
	}
	request := view.SaveRequest{
		Title: lang.L("Export CSV"), Suggested: v.state.Document.Sibling("-curve.csv"),
		Kinds: []view.FileKind{{Name: "CSV", Extensions: []string{"csv"}}},
	}
	v.Host.AskSavePath(request, func(path string) {
		v.Host.Write(path, func(ctx context.Context, _ func(float64)) error {
			return safefile.Write(ctx, path, safefile.Replace, func(w io.Writer) error { return curve.WriteCSV(w, points) })
		})
	})
}
