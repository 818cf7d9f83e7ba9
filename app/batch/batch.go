// Package batch does one task to many files: Plan gives each result a name of its own, and Run works through them.
package batch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"nrp-studio/app/compress"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

// Status is how far an item has come.
type Status int

// The statuses. Those from Done on are final.
const (
	Waiting Status = iota
	Running
	Done
	Failed
	Skipped // found in a folder, and not for the task or of a kind that cannot be read
	Cancelled
)

// Item is one file of a batch.
type Item struct {
	Source, Target string
	Name           string // the source's place in the folder that it was found in, or its name alone
	Status         Status
	Expected       time.Duration // of its work, if that is long
	Share          float64       // of its work, from 0 to 1
	Err            error         // why it failed or was skipped; it names the file

	// Report has the size before from the start, and the rest once the item is done.
	compress.Report

	mode safefile.Mode
}

// Task is what a batch does to each file.
type Task struct {
	Extension     string // of the results, with the dot
	Pictures, NRP bool   // the kinds of file that it takes from a folder
	JPEGAlone     bool   // it passes over any other file, even one that is named

	// ExtensionFor, if set, gives each result an extension in place of Extension.
	ExtensionFor func(source string) string

	// Do makes one result. Its errors name the file at fault.
	Do func(ctx context.Context, source, target string, mode safefile.Mode, watch compress.Watch) (compress.Report, error)
}

// Compressing is the task of making .nrp files.
func Compressing(s compress.Settings) Task {
	do := func(ctx context.Context, source, target string, mode safefile.Mode, watch compress.Watch) (compress.Report, error) {
		return compress.File(ctx, source, target, mode, s, watch.Progress)
	}
	return Task{Extension: compress.Extension, Pictures: true, JPEGAlone: s.Options.Method == codec.JPEG, Do: do}
}

// Exporting is the task of making files that other programs open.
func Exporting(e compress.Export) Task {
	return Task{Extension: e.Extension(), Pictures: true, NRP: true, Do: e.File}
}

// atOnce bounds memory to two pictures. The codec fills every processor by itself; the second file keeps
// them busy while the first is read or written.
const atOnce = 2

// Run is Task.Run for Compressing.
func Run(ctx context.Context, items []Item, s compress.Settings, report func(index int, item Item)) []Item {
	return Compressing(s).Run(ctx, items, report)
}

// Run works through the waiting items and returns all as they ended; it leaves items as they are. A failure stops only
// its own item. report, which may be nil, is told of each change, from other goroutines but one call at a time.
func (t Task) Run(ctx context.Context, items []Item, report func(index int, item Item)) []Item {
	items = slices.Clone(items)
	var lock sync.Mutex
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, item := range items {
		if item.Status != Waiting {
			continue
		}
		group.Go(func() error {
			item.run(ctx, t, func(changed Item) {
				lock.Lock()
				defer lock.Unlock()
				items[i] = changed
				if report != nil {
					report(i, changed)
				}
			})
			return nil
		})
	}
	_ = group.Wait() // errors stay with their items
	return items
}

func (item Item) run(ctx context.Context, t Task, tell func(Item)) {
	watch := compress.Watch{Progress: func(share float64) {
		running := item
		running.Status, running.Share = Running, share
		tell(running)
	}}
	watch.Expect = func(d time.Duration) {
		item.Expected = d
		watch.Progress(0)
	}
	var report compress.Report
	err := ctx.Err()
	if err == nil {
		watch.Progress(0)
		err = os.MkdirAll(filepath.Dir(item.Target), 0o777)
	}
	if err == nil {
		report, err = t.Do(ctx, item.Source, item.Target, item.mode, watch)
	}
	switch {
	case err == nil:
		item.Status, item.Report = Done, report
	case errors.Is(err, codec.ErrNotJPEG): // it was planned for another method
		item.Status, item.Err = Skipped, err
	case ctx.Err() != nil:
		item.Status = Cancelled
	default:
		item.Status, item.Err = Failed, err
	}
	item.Share = 1
	tell(item)
}

// Totals sum up a batch.
type Totals struct {
	Done, Failed, Skipped, Cancelled int
	Larger                           int     // results larger than their sources
	Before, After                    int64   // bytes of the items that are done
	Share                            float64 // of the whole work, from 0 to 1
}

// Sum adds up items in any state.
func Sum(items []Item) Totals {
	var t Totals
	for _, item := range items {
		switch item.Status {
		case Done:
			t.Done++
			t.Before += item.Before
			t.After += item.After
			if item.Larger() {
				t.Larger++
			}
		case Failed:
			t.Failed++
		case Skipped:
			t.Skipped++
		case Cancelled:
			t.Cancelled++
		case Waiting, Running:
		}
		if item.Status != Skipped {
			t.Share += item.Share
		}
	}
	t.Share /= float64(max(len(items)-t.Skipped, 1))
	return t
}
