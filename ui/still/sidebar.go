package still

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/assets"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

// side is the sidebar of a picture.
type side struct {
	*sidebar.Sidebar
	saved                            []sidebar.Notice
	settings                         *settings.Panel
	figures                          *sidebar.Figures
	score, meaning, psnr, ssim, took *kit.Text
	jpeg                             *kit.Text
}

func newSide(panel *settings.Panel) *side {
	s := &side{settings: panel, meaning: kit.NewParagraph("", settings.Width)}
	f := sidebar.NewFigures(func() { s.Arrange() }, s.meaning)
	s.figures, s.score = f, f.Add(wording.ScoreName)
	s.psnr, s.ssim, s.took = f.Add("PSNR"), f.Add("SSIM"), f.Add(lang.L("Time to encode"))
	s.jpeg = kit.NewText("").With(kit.Shorten)
	f.Details.Add(s.jpeg)
	s.Sidebar = sidebar.New(panel, panel.Content, f.Content)
	return s
}

func (w *Workspace) showSide(state app.State) {
	s, d := w.side, state.Document
	if d.Original == nil {
		s.ShowStored(&state.Result.Options)
	} else {
		s.ShowStored(nil)
		s.settings.OfferJPEG(d.IsJPEG() || state.HasOriginalJPEG())
		s.settings.Set(state.ShownSettings())
	}
	file, texts := totalsOf(state), map[*kit.Text]string{}
	if r := state.Result; r != nil && r.Elapsed > 0 {
		texts[s.took] = duration(r.Elapsed)
	}
	if state.Result != nil && d.Original != nil {
		texts[s.score], texts[s.meaning], texts[s.psnr], texts[s.ssim] = "…", "…", "…", "…"
	}
	if m := state.Metrics; m != nil {
		texts[s.psnr], texts[s.ssim] = kit.PSNR(m.PSNR), fmt.Sprintf("%.4f", m.SSIM)
	}
	if score := state.Score; score != nil {
		texts[s.score], texts[s.meaning] = wording.Score(*score), wording.ScoreMeaning(*score)
	}
	repacked := state.Result != nil && state.Result.JPEG() != nil
	if kit.SetVisible(s.jpeg, repacked); repacked {
		s.jpeg.SetText(wording.JPEG(state.Result.JPEG()))
	}
	kit.SetVisible(s.meaning, d.Original != nil)
	s.figures.Show(file, texts)
	s.ShowNotices(w.notices(state, file))
	s.Arrange()
}

func totalsOf(state app.State) sidebar.Totals {
	d := state.Document
	file := sidebar.Totals{Pixels: int64(d.Size.X) * int64(d.Size.Y), Final: !state.Busy}
	if r := state.Result; r != nil {
		file.Bytes, file.Format = r.Bytes(), r.Stored.Format
	}
	if d.Source != nil {
		file.SourceBytes, file.Format = d.Source.Bytes, d.Source.Pixels.Format
	}
	return file
}

func (w *Workspace) notices(state app.State, file sidebar.Totals) (notices []sidebar.Notice) {
	d := state.Document
	if state.Failure != nil {
		notices = append(notices, sidebar.Notice{Text: wording.Error(state.Failure), Warning: true})
	}
	if state.Missed != nil {
		notices = append(notices, sidebar.Notice{Text: wording.Missed(state.Missed), Warning: true})
	}
	var notes []picture.Note
	if d.Source != nil {
		notes = compress.Notes(d.Source, state.Settings.Options.Method)
		notes = slices.DeleteFunc(notes, func(note picture.Note) bool { return note == picture.JPEGMethodIsSmaller }) // the offer says it
	}
	if d.Opened != nil && state.Result == d.Opened {
		notes = d.Opened.Picture().Notes
	} else if i := slices.Index(notes, picture.HoldsLocation); i >= 0 {
		notices, notes = append(notices, w.locationNotice(state)), slices.Delete(notes, i, i+1)
	}
	notices = append(notices, sidebar.Notices(state.Result, file, notes)...)
	notices = append(notices, w.side.saved...)
	if full := d.FullSize(); full != d.Size {
		text := lang.L("Resized from %s. The figures compare with the resized original.")
		notices = append(notices, sidebar.Notice{Text: fmt.Sprintf(text, wording.Dimensions(full))})
	}
	if d.Source == nil && state.HasOriginalJPEG() {
		text := fmt.Sprintf(lang.L("This file holds a JPEG of %s, and gives it back byte for byte."), kit.Bytes(state.Result.JPEG().Size))
		return append(notices, sidebar.Notice{Text: text, Offer: lang.L("Export picture…"), Accept: w.export})
	}
	if d.Source == nil {
		text := lang.L("Attach the original to compare, and to try other settings.")
		return append(notices, sidebar.Notice{Text: text, Offer: lang.L("Attach original…"), Accept: w.attachOriginal})
	}
	if d.Opened != nil {
		notices = append(notices, sidebar.Original(d.SourcePath, d.WrongOriginal, w.attachOriginal))
	}
	if percent := math.Round(100 * state.RepackingSaves()); percent > 0 {
		text := lang.L("An exact .nrp archive of this JPEG takes %s: %.0f%% smaller, nothing lost.")
		text = fmt.Sprintf(text, strings.ReplaceAll(kit.Bytes(int64(state.RepackedBytes)), " ", "\u00a0"), percent)
		accept := func() { w.side.settings.Adopt(app.AsJPEG(w.State().Settings)) }
		notices = append(notices, sidebar.Notice{Text: text, Offer: lang.L("Make the archive"), Accept: accept})
	}
	if state.LosslessIsSmaller() {
		text := fmt.Sprintf(lang.L("This looks like a screenshot. Lossless is exact, and smaller: %s."), kit.Bytes(int64(state.LosslessBytes)))
		accept := func() { w.side.settings.Adopt(app.AsLossless(w.State().Settings)) }
		notices = append(notices, sidebar.Notice{Text: text, Offer: lang.L("Use lossless"), Accept: accept})
	}
	if d.Path == "" && d.Name == assets.SampleName {
		notices = append(notices, sidebar.Notice{Text: lang.L("A sample by Rachel Michetti (CC0). Drop your own picture on this window.")})
	}
	return notices
}

// locationNotice is for a source that holds a location.
func (w *Workspace) locationNotice(state app.State) sidebar.Notice {
	unwanted := state.Settings.Keep() != picture.KeepAll
	if state.Settings.Options.Method == codec.JPEG {
		return sidebar.Notice{Text: lang.L("The file holds a location, which the jpeg method keeps."), Warning: unwanted}
	}
	if unwanted {
		return sidebar.Notice{Text: lang.L("The file holds a location. It is left out of what you save or export.")}
	}
	return sidebar.Location(lang.L("The file holds a location."), w.side.settings.LeaveOutLocation)
}

func duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf(lang.L("%d ms"), max(d.Milliseconds(), 1))
	}
	return fmt.Sprintf(lang.L("%.1f s"), d.Seconds())
}
