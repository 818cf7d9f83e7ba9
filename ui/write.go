package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// write is a file that is being written.
type write struct{ progress }

// Write implements view.Host.
func (w *Window) Write(path string, work view.Writing) {
	name := filepath.Base(path)
	ctx, cancel := context.WithCancel(safefile.From(context.Background(), false, w.source))
	this := &write{progress{fmt.Sprintf(lang.L("Saving %s"), name), -1, cancel}}
	w.writes = append(w.writes, this)
	w.showWrites()
	w.jobs.NewJob().Start(func(task job.Task) {
		defer cancel()
		defer context.AfterFunc(task, cancel)()
		err := work(ctx, func(share float64) {
			task.Update(func() { this.share = share; w.showWrites() })
		})
		bytes := bytesAt(path)
		task.Post(func() {
			w.writes = slices.DeleteFunc(w.writes, func(other *write) bool { return other == this })
			w.showWrites()
			w.reviewQuestions()
			w.written(path, bytes, err)
		})
	})
}

func (w *Window) showWrites() {
	var first progress
	if len(w.writes) > 0 {
		first = w.writes[0].progress
	}
	w.status.setProgress(fromWriting, first)
}

// bytesAt is the size of a file, or of the numbered files that a pattern names.
func bytesAt(path string) (bytes int64) {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	if clip, err := frames.NewClip(path); err == nil {
		for _, file := range clip.Files {
			if info, err := os.Stat(file); err == nil {
				bytes += info.Size()
			}
		}
	}
	return bytes
}

func (w *Window) written(path string, bytes int64, err error) {
	if err != nil {
		w.status.warn(fmt.Sprintf(lang.L("Not saved: %s"), filepath.Base(path)))
		if !errors.Is(err, context.Canceled) {
			w.Tell(fmt.Sprintf(lang.L("Cannot save %s"), wording.ShortName(path)), wording.Error(err))
		}
		return
	}
	w.status.say(fmt.Sprintf(lang.L("Saved %s bytes as %s"), kit.Count(bytes), filepath.Base(path)))
	if strings.EqualFold(filepath.Ext(path), ".nrp") {
		w.addRecent(path)
	}
}
