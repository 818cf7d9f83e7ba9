package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
)

func encodeBatch(ctx context.Context, inputs []string, out output, settings compress.Settings) error {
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
	items, err := batch.Plan(ctx, inputs, destination)
	if err != nil {
		return err
	}
	if len(items) == 0 {
		return about(inputs[0], errors.New("no pictures were found"))
	}
	for _, item := range items {
		sayOutcome(item)
	}

	bar, done := newProgressBar(), batch.Sum(items).Share
	shares := make([]float64, len(items))
	items = batch.Run(ctx, items, settings, func(i int, item batch.Item) {
		if item.Status >= batch.Done {
			bar.clear()
			sayOutcome(item)
		}
		done += (item.Share - shares[i]) / float64(len(shares))
		shares[i] = item.Share
		bar.show(done)
	})
	bar.clear()

	totals := batch.Sum(items)
	if totals.Done > 0 {
		say("%d of %d files: %s", totals.Done, len(items), sizeChange(totals.Before, totals.After))
	}
	if totals.Done == 0 || totals.Failed > 0 {
		return fmt.Errorf("%d of %d files could not be compressed", len(items)-totals.Done, len(items))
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
