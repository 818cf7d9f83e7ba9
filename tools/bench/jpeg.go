package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"nrp-studio/app/picture"
)

func (b *bench) jpegSize() error {
	if b.photos == "" {
		return errNoInput
	}
	paths, err := pngFiles(b.photos)
	if err != nil {
		return err
	}
	b.table("Size of `jpeg`", fmt.Sprintf("Total bytes of whole files, for the %d photos through `cjpeg`. "+
		"Each of ours was restored by a second process and matched its source.", len(paths)),
		"`cjpeg`", "JPEG", "`cjxl`", "`jpeg`", "to JPEG", "to `cjxl`")
	for _, flags := range []string{"-quality 90", "-quality 75 -optimize", "-quality 95 -sample 1x1 -progressive"} {
		var totals [3]int64
		for _, path := range paths {
			sizes, err := b.repackedSizes(path, flags)
			if err != nil {
				return err
			}
			for i, size := range sizes {
				totals[i] += size
			}
		}
		b.row("`"+flags+"`", humanize.Comma(totals[0]), humanize.Comma(totals[1]), humanize.Comma(totals[2]),
			fmt.Sprintf("%.3f", float64(totals[2])/float64(totals[0])), fmt.Sprintf("%.3f", float64(totals[2])/float64(totals[1])))
	}
	return nil
}

// repackedSizes returns the bytes of a picture's JPEG, and of that under cjxl and under our method.
func (b *bench) repackedSizes(png, flags string) (sizes [3]int64, err error) {
	ppm, back := b.path("photo.ppm"), b.path("back.jpg")
	files := [3]string{b.path("source.jpg"), b.path("peer.jxl"), b.path("repacked.nrp")}
	m, err := readRGB(png)
	if err == nil {
		err = writeRGB(ppm, m.Clone())
	}
	if err != nil {
		return sizes, err
	}
	err = runAll(words("cjpeg "+flags+" -outfile", files[0], ppm), words("cjxl", files[0], files[1]),
		b.encode(files[0], files[2], "--method jpeg"), b.decode(files[2], back))
	for i := 0; i < len(files) && err == nil; i++ {
		sizes[i], err = fileSize(files[i])
	}
	if err != nil {
		return sizes, err
	}
	return sizes, checkSameBytes(files[0], back)
}

func checkSameBytes(source, restored string) error {
	want, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	got, err := os.ReadFile(restored)
	if err == nil && !bytes.Equal(want, got) {
		return fmt.Errorf("%s did not come back exactly", source)
	}
	return err
}

func (b *bench) jpegSpeed() error {
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	source, file, jxl, back := b.path("source.jpg"), b.path("repacked.nrp"), b.path("peer.jxl"), b.path("back.jpg")
	b.table("Speed of `jpeg`", fmt.Sprintf("Whole processes on a %dx%d mosaic of the photos through `cjpeg`; median of %d runs, taken "+
		"in turn with the peer. Repacking includes its proof. No command only reads a JPEG, so that is timed in this process, "+
		"from the file to pixels in fresh memory; `djpeg` writes to the null device. Memory is our peak resident size.",
		mosaicSize.X, mosaicSize.Y, b.repeats),
		"`cjpeg`", "work", "time", "memory", "peer", "time", "ratio")
	for _, flags := range []string{"-quality 92 -sample 1x1", "-quality 75", "-quality 90 -progressive"} {
		if err := runAll(words("cjpeg "+flags+" -outfile", source, ppm)); err != nil {
			return err
		}
		for _, d := range []duel{
			{name: "repack", ours: b.encode(source, file, "--method jpeg"), peer: words("cjxl", source, jxl)},
			{name: "restore", ours: b.decode(file, back), peer: words("djxl", jxl, b.path("peer.jpg"))},
		} {
			times, err := b.race(d.ours, d.peer)
			if err != nil {
				return err
			}
			memory, err := b.peakMemory(d.ours)
			if err != nil {
				return err
			}
			b.row("`"+flags+"`", d.name, milliseconds(times[0]), megabytes(memory), "`"+d.peer[0]+"`", milliseconds(times[1]),
				ratio(times[0], times[1]))
		}
		ours, peer, err := b.raceReaders(source)
		if err = errors.Join(err, checkSameBytes(source, back)); err != nil {
			return err
		}
		b.row("`"+flags+"`", "read", milliseconds(ours), "", "`djpeg`", milliseconds(peer), ratio(ours, peer))
	}
	return nil
}

// raceReaders returns the median times of our reader and of djpeg.
func (b *bench) raceReaders(path string) (ours, peer time.Duration, err error) {
	var times [2][]time.Duration
	for range b.repeats {
		debug.FreeOSMemory()
		start := time.Now()
		_, err := picture.Load(context.Background(), path)
		middle := time.Now()
		if err = errors.Join(err, runAll(words("djpeg -outfile", os.DevNull, path))); err != nil {
			return 0, 0, err
		}
		times[0], times[1] = append(times[0], middle.Sub(start)), append(times[1], time.Since(middle))
	}
	slices.Sort(times[0])
	slices.Sort(times[1])
	return times[0][b.repeats/2], times[1][b.repeats/2], nil
}
