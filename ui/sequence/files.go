package sequence

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/frames"
	"nrp-studio/app/safefile"
	"nrp-studio/app/timeline"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// IsSource reports whether path is one of the files that the frames come from.
func (w *Workspace) IsSource(path string) bool {
	original := w.session.Original
	return original != nil && slices.ContainsFunc(original.Files, func(file string) bool { return safefile.Same(file, path) })
}

func (w *Workspace) suggest(extension string) string {
	return strings.TrimSuffix(w.session.OutputPath, filepath.Ext(w.session.OutputPath)) + extension
}

func (w *Workspace) save() {
	w.Context().Host.AskSavePath(stage.SaveRequest(w.suggest(".nrp")), func(path string) {
		w.write(path, func(ctx context.Context, file *frames.File, _ frames.Progress) (string, error) {
			err := file.SaveAs(ctx, path, safefile.Replace)
			if err == nil {
				w.Context().Jobs.Post(func() { w.side.saved = sidebar.FirstSave(w.preferences, w.export); w.side.show(&w.session.State) })
			}
			return "", err
		})
	})
}

func (w *Workspace) export() {
	w.Context().Host.Choose(lang.L("Export the frames"),
		lang.L("An animated PNG is one file and keeps the timing. Numbered PNGs are one file a frame."),
		view.Answer{Label: lang.L("This frame"), Then: w.exportFrame},
		view.Answer{Label: lang.L("Numbered PNGs"), Then: w.exportNumbered},
		view.Answer{Label: lang.L("Animated PNG"), Then: w.exportAnimated})
}

func (w *Workspace) askPNG(title, suffix string, chosen func(path string)) {
	kinds := []view.FileKind{{Name: "PNG", Extensions: []string{"png"}}}
	w.Context().Host.AskSavePath(view.SaveRequest{Title: title, Suggested: w.suggest(suffix), Kinds: kinds}, chosen)
}

func (w *Workspace) exportAnimated() {
	w.askPNG(lang.L("Animated PNG"), "-decoded.png", func(path string) {
		w.writeExport(path, safefile.Replace, func(ctx context.Context, e frames.Export) error { return e.Animated(ctx, path) })
	})
}

// exportNumbered replaces nothing, as the dialog has not asked about the numbered names.
func (w *Workspace) exportNumbered() {
	w.askPNG(lang.L("Numbered PNGs"), "-frame.png", func(path string) {
		pattern, ok := frames.ParsePattern(path)
		if !ok {
			pattern = frames.PatternFor(path, w.session.Count)
		}
		w.writeExport(pattern.String(), safefile.NoClobber, func(ctx context.Context, e frames.Export) error { return e.Numbered(ctx, pattern) })
	})
}

func (w *Workspace) exportFrame() {
	w.session.Pause()
	index := w.session.Index
	w.askPNG(lang.L("This frame"), fmt.Sprintf("-%04d.png", index+1), func(path string) {
		w.writeExport(path, safefile.Replace, func(ctx context.Context, e frames.Export) error { return e.One(ctx, index, path) })
	})
}

// writeExport writes what is sound, and tells of any damage, which may lie in frames that the user has not seen.
func (w *Workspace) writeExport(path string, mode safefile.Mode, write func(context.Context, frames.Export) error) {
	w.write(path, func(ctx context.Context, file *frames.File, progress frames.Progress) (string, error) {
		var fault error
		note := func(d codec.Damage) { fault = cmp.Or(fault, d.Err) }
		err := write(ctx, frames.Export{File: file, Mode: mode, Progress: progress, Damaged: note})
		if fault == nil {
			return "", err
		}
		return lang.L("Exported as far as it is sound") + ". " + wording.Cause(fault), err
	})
}

// write runs use on the whole file, which it first encodes if the session has not yet.
func (w *Workspace) write(path string, use func(context.Context, *frames.File, frames.Progress) (remark string, err error)) {
	result, original := w.session.TakeResult(), w.session.Original
	stage.Write(w.Context(), path, func(ctx context.Context, report func(share float64)) (string, error) {
		progress := func(done, total int) { report(float64(done) / float64(max(done, total, 1))) }
		file, err := result(ctx, progress)
		if err != nil {
			return "", err
		}
		defer func() { _ = file.Close() }() // it is only read
		if original != nil {
			ctx = safefile.From(ctx, false, original.Files...)
		}
		return use(ctx, file, progress)
	})
}

func (w *Workspace) attach() {
	title, want := lang.L("Attach the original: a video, an animation or one of the numbered pictures"), w.session.Info
	w.stage.Attach(title, func(ctx context.Context, path string) (func(), error) {
		clip, err := frames.ClipAround(path)
		if err == nil {
			err = timeline.CheckOriginal(ctx, clip, want)
		}
		return func() { w.session.Attach(clip) }, err
	})
}
