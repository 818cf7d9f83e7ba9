package ui

import (
	"context"
	"path/filepath"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/frames"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/sequence"
	"nrp-studio/ui/settings"
)

func (w *Window) askToOpenFrames() {
	w.AskOpenPath(lang.L("Open frames: choose any one of the numbered pictures"), func(path string) {
		w.open(path, func(ctx context.Context) (func(), error) {
			clip, err := frames.ClipAround(path)
			if err != nil {
				return nil, err
			}
			return w.readClip(ctx, clip)
		})
	})
}

// OpenFrames implements view.Host.
func (w *Window) OpenFrames(paths ...string) {
	w.open(paths[0], func(ctx context.Context) (func(), error) { return w.readFrames(ctx, paths...) })
}

func (w *Window) readFrames(ctx context.Context, paths ...string) (show func(), err error) {
	clip, err := frames.NewClip(paths...)
	if err != nil {
		return nil, err
	}
	return w.readClip(ctx, clip)
}

func (w *Window) readClip(ctx context.Context, clip frames.Clip) (show func(), err error) {
	session, err := timeline.Open(ctx, clip, settings.RecallFrames(w.app.Preferences()))
	return func() {
		openStill := func() { w.open(clip.Path, func(ctx context.Context) (func(), error) { return w.read(ctx, clip.Path) }) }
		workspace := sequence.New(w, w.jobs, w.app.Preferences(), session, openStill)
		w.enter(workspace, session.Name)
		workspace.Start()
		if w.browsing = ""; clip.Kind != frames.Still {
			w.browsing = clip.Path
			w.memory.setFolder(filepath.Dir(clip.Path))
			w.addRecent(clip.Path)
		}
	}, err
}
