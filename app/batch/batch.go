// Package batch compresses many files: Plan gives each a name of its own, and Run works through them.
package batch

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"nrp-studio/app/compress"
	"nrp-studio/app/safefile"
)

// Status is how far an item has come.
type Status int

// The statuses. Those from Done on are final.
const (
	Waiting Status = iota
	Running
	Done
	Failed
	Skipped // found in a folder, and of a kind that cannot be read
	Cancelled
)

// Item is one file of a batch.
type Item struct {
	Source, Target string
	Status         Status
	Share          float64 // of its work, from 0 to 1
	Err            error   // why it failed or was skipped; it names the file

	// Report has the size before from the start, and the rest once the item is done.
	compress.Report

	mode safefile.Mode
}

// atOnce bounds memory to two pictures. The codec fills every processor by itself; the second file keeps
// them busy while the first is read or written.
const atOnce = 2

// Run compresses the waiting items and returns all as they ended; it leaves items as they are. A failure stops only
// its own item. report, which may be nil, is told of each change, from other goroutines but one call at a time.
func Run(ctx context.Context, items []Item, s compress.Settings, report func(index int, item Item)) []Item {
	items = slices.Clone(items)
	var lock sync.Mutex
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, item := range items {
		if item.Status != Waiting {
			continue
		}
		group.Go(func() error {
			item.run(ctx, s, func(changed Item) {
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

func (item Item) run(ctx context.Context, s compress.Settings, tell func(Item)) {
	progress := func(share float64) {
		running := item
		running.Status, running.Share = Running, share
		tell(running)
	}
	var report compress.Report
	err := ctx.Err()
	if err == nil {
		progress(0)
		err = os.MkdirAll(filepath.Dir(item.Target), 0o777)
	}
	if err == nil {
		report, err = compress.File(ctx, item.Source, item.Target, item.mode, s, progress)
	}
	switch {
	case err == nil:
		item.Status, item.Report = Done, report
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
		t.Share += item.Share
	}
	t.Share /= float64(max(len(items), 1))
	return t
}
