package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"nrp-studio/app/batch"
)

// runBatch does a task to many files. verb is what a failed one could not be.
func runBatch(ctx context.Context, task batch.Task, verb string, inputs []string, out output) error {
	if slices.Contains(inputs, pipe) || out.path == pipe {
		return usagef("a pipe carries one picture; a batch reads files and writes to a folder")
	}
	if info, err := os.Stat(out.path); err == nil && !info.IsDir() {
		return usagef("%s is a file, and a batch needs a folder for -o", out.path)
	}
	destination := batch.Destination{Folder: out.path}
	if out.force {
		destination.Existing = batch.Replace
	}
	items, err := task.Plan(ctx, inputs, destination)
	if err != nil {
		return err
	}
	for _, item := range items {
		sayOutcome(item)
	}
	planned := batch.Sum(items)
	count := len(items) - planned.Skipped
	if count == 0 {
		return about(inputs[0], fmt.Errorf("no files were found that could be %s", verb))
	}

	if filepath.Ext(out.path) != "" && !isFolder(out.path) {
		say("nrp: %s will be a folder, with a file for each input", out.path)
	}

	bar, done := newProgressBar(), planned.Share
	seen := slices.Clone(items)
	items = task.Run(ctx, items, func(i int, item batch.Item) {
		if item.Status >= batch.Done {
			bar.clear()
			sayOutcome(item)
		} else if item.Expected != seen[i].Expected {
			bar.clear()
			sayWait(item.Source, item.Expected)
		}
		done += (item.Share - seen[i].Share) / float64(count)
		seen[i] = item
		bar.show(done)
	})
	bar.clear()

	totals := batch.Sum(items)
	if totals.Done > 0 {
		say("%d of %d files: %s", totals.Done, count, sizeChange(totals.Before, totals.After))
	}
	if totals.Done == 0 || totals.Failed > 0 {
		return fmt.Errorf("%d of %d files could not be %s", count-totals.Done, count, verb)
	}
	return ctx.Err()
}

func sayOutcome(item batch.Item) {
	switch item.Status {
	case batch.Done:
		sayReport(item.Source, item.Target, item.Report)
	case batch.Failed:
		sayError(item.Err)
	case batch.Skipped:
		say("nrp: skipped: %v", item.Err)
	case batch.Waiting, batch.Running, batch.Cancelled:
	}
}
