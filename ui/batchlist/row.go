package batchlist

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/batch"
	"nrp-studio/app/picture"
	"nrp-studio/ui/internal/adapt"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

const figureWidth, scoreWidth, statusWidth, statusMargin = 72, 112, 290, 12

// row is one file of the list, or the headings.
type row struct {
	widget.BaseWidget
	source, target, before, after, change, score, status, notes *kit.Text
}

func newRow() *row {
	r := &row{}
	for _, cell := range []**kit.Text{&r.source, &r.target, &r.before, &r.after, &r.change, &r.score} {
		*cell = kit.NewText("").With(kit.Shorten)
	}
	for _, figure := range []*kit.Text{r.before, r.after, r.change, r.score} {
		figure.Alignment = fyne.TextAlignTrailing
	}
	r.target.Colour = kit.ColourMuted
	r.status, r.notes = kit.NewParagraph("", statusWidth-2*statusMargin), kit.NewParagraph("", statusWidth-2*statusMargin)
	r.notes.SizeName = theme.SizeNameCaptionText
	r.notes.Hide()
	r.ExtendBaseWidget(r)
	return r
}

func newHeadings() *row {
	r := newRow()
	for cell, text := range map[*kit.Text]string{
		r.source: lang.L("Source"), r.target: lang.L("Saved as"), r.before: lang.L("Before"),
		r.after: lang.L("After"), r.change: lang.L("Change"), r.score: wording.ScoreName, r.status: lang.L("Status"),
	} {
		cell.Text, cell.Colour, cell.Style.Bold = text, theme.ColorNameForeground, true
	}
	return r
}

func (r *row) CreateRenderer() fyne.WidgetRenderer {
	const roomy = 900 // in less, two columns give their room to the source's name
	before := kit.Sized(figureWidth, r.before)
	figures := kit.Row(before, kit.Sized(figureWidth, r.after), kit.Sized(figureWidth, r.change),
		kit.Sized(scoreWidth, r.score), kit.Sized(statusWidth, kit.Inset(statusMargin, 0, kit.Column(0, r.status, r.notes))))
	line := kit.Inset(kit.Gap, 5, kit.Frame(kit.Edges{Right: figures}, container.NewGridWithRows(1, r.source, r.target)))
	return widget.NewSimpleRenderer(adapt.New(line, func() {
		kit.SetVisible(before, line.Size().Width >= roomy)
		kit.SetVisible(r.target, before.Visible())
	}))
}

func (r *row) show(item batch.Item) {
	target, before, after, change, score := "", "", "", "", ""
	if item.Target != "" && item.Status != batch.Failed && item.Status != batch.Skipped {
		target = filepath.Base(item.Target)
	}
	if item.Before > 0 {
		before = kit.Bytes(item.Before)
	}
	if item.Status == batch.Done {
		after, change, score = kit.Bytes(item.After), percentChange(item.Before, item.After), wording.Score(item.SSIMULACRA2)
	}
	r.source.SetText(item.Name)
	r.source.SetMuted(item.Status == batch.Skipped)
	r.target.SetText(target)
	r.before.SetText(before)
	r.after.SetText(after)
	r.change.SetText(change)
	r.score.SetText(score)
	r.status.Text, r.status.Colour = outcome(item)
	r.notes.Text, r.notes.Colour = wording.Notes(item.Notes), kit.ColourMuted
	if holdsLocation(item) {
		r.notes.Colour = theme.ColorNameWarning
	}
	kit.SetVisible(r.notes, len(item.Notes) > 0)
	r.Refresh()
}

func percentChange(before, after int64) string {
	percent := math.Round(max(100*(float64(after)/float64(max(before, 1))-1), -99)) // no file shrinks to nothing
	if percent == 0 {
		return "0%"
	}
	return strings.Replace(fmt.Sprintf("%+.0f%%", percent), "-", "−", 1)
}

func holdsLocation(item batch.Item) bool { return slices.Contains(item.Notes, picture.HoldsLocation) }

func outcome(item batch.Item) (string, fyne.ThemeColorName) {
	switch item.Status {
	case batch.Waiting:
		return lang.L("Waiting"), kit.ColourMuted
	case batch.Running:
		share := fmt.Sprintf("%.0f%%", 100*item.Share)
		if item.Expected > 0 {
			share += wording.Dot + wording.Wait(item.Expected)
		}
		return share, theme.ColorNamePrimary
	case batch.Failed:
		return wording.Cause(item.Err), theme.ColorNameError
	case batch.Skipped:
		return lang.L("Skipped") + ". " + wording.Cause(item.Err), kit.ColourMuted
	case batch.Cancelled:
		return lang.L("Cancelled"), kit.ColourMuted
	}
	if item.Larger() {
		return lang.L("Done, but larger than the source"), theme.ColorNameWarning
	}
	if item.Poor {
		return lang.L("Done, but at a poor quality"), theme.ColorNameWarning
	}
	done := lang.L("Done")
	if item.Size.X > 0 {
		done = fmt.Sprintf(lang.L("Reduced to %s"), wording.Dimensions(item.Size))
	}
	return done, theme.ColorNameForeground
}

// details is all that there is to say about an item.
func details(item batch.Item) string {
	if item.Err != nil && item.Status != batch.Cancelled {
		return wording.Error(item.Err)
	}
	line, _ := outcome(item)
	if item.Quality > 0 {
		line += wording.Dot + strings.TrimSuffix(fmt.Sprintf(lang.L("quality %d"), item.Quality)+wording.Dot+item.Encoder, wording.Dot)
	}
	return strings.TrimSpace(line+"\n"+wording.Notes(item.Notes)) + "\n\n" + item.Source + "\n" + item.Target
}

func summary(items []batch.Item, t batch.Totals) (total, tally string) {
	total = fmt.Sprintf(lang.L("Files: %d"), len(items)-t.Skipped)
	if t.Done > 0 {
		total = fmt.Sprintf("%s › %s  (%s)", kit.Bytes(t.Before), kit.Bytes(t.After), percentChange(t.Before, t.After))
	}
	parts := []string{fmt.Sprintf(lang.L("Done: %d of %d."), t.Done, len(items)-t.Skipped)}
	add := func(format string, count int) {
		if count > 0 {
			parts = append(parts, fmt.Sprintf(format, count))
		}
	}
	located := 0
	for _, item := range items {
		if holdsLocation(item) {
			located++
		}
	}
	add(lang.L("With a location: %d."), located)
	add(lang.L("Larger than the source: %d."), t.Larger)
	add(lang.L("Failed: %d."), t.Failed)
	add(lang.L("Skipped: %d."), t.Skipped)
	add(lang.L("Cancelled: %d."), t.Cancelled)
	return total, strings.Join(parts, " ")
}
