package stage

import (
	"context"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/job"
	"nrp-studio/ui/internal/consent"
	"nrp-studio/ui/view"
)

// Attach asks for the original and reads it in the background. What read returns then hands it to the session, unless
// another file was opened meanwhile: the dialog leaves the window free.
func (s *Stage) Attach(title string, read func(ctx context.Context, path string) (attach func(), err error)) {
	host, clearings := s.shared.Host, s.clearings
	var start func(path string, agreed bool)
	start = func(path string, agreed bool) {
		if s.clearings != clearings {
			return
		}
		done := func() { host.SetProgress("", 0, nil) }
		host.SetProgress(lang.L("Opening the original…"), -1, func() { s.attaching.Cancel(); done() })
		s.attaching.Start(func(task job.Task) {
			attach, err := read(consent.Context(task, agreed), path)
			task.Post(func() {
				if done(); err == nil {
					attach()
				} else if !consent.Ask(host, err, func() { start(path, true) }, nil) {
					host.ShowError(err)
				}
			})
		})
	}
	host.AskOpenPath(title, func(path string) { start(path, false) })
}

// SaveRequest describes the dialog that saves a .nrp file.
func SaveRequest(suggested string) view.SaveRequest {
	return view.SaveRequest{
		Title: lang.L("Save as .nrp"), Suggested: suggested, Kinds: []view.FileKind{{Name: lang.L("NRP file"), Extensions: []string{"nrp"}}},
	}
}

// Write is Host.Write for work that may end with a remark on the file, which the user is then told.
func Write(shared *view.Context, path string, work func(ctx context.Context, progress func(float64)) (remark string, err error)) {
	shared.Host.Write(path, func(ctx context.Context, progress func(float64)) error {
		remark, err := work(ctx, progress)
		if err == nil && remark != "" {
			shared.Jobs.Post(func() { shared.Host.Tell(lang.L("About the saved file"), remark) })
		}
		return err
	})
}
