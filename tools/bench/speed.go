package main

import (
	"fmt"
	"image"
	"math"
	"time"
)

// speedRate is the size, in bits a pixel, at which speed is measured.
const speedRate = 1.2

// duel is one of our commands and the peer that it is timed against.
type duel struct {
	name, peerName string
	ours, peer     command
	file, peerFile string  // the compressed files, for their sizes
	target         float64 // the most that our time may be, as a multiple of the peer's
}

func (b *bench) speed() error {
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	// avifenc reads no PPM, and a PNG would charge it for unpacking.
	y4m := b.path("mosaic.y4m")
	if err := runAll(words("ffmpeg -v error -y -i", ppm, "-pix_fmt", "yuv444p", "-color_range", "pc", y4m)); err != nil {
		return err
	}

	jpeg, webp, avif := b.path("peer.jpg"), b.path("peer.webp"), b.path("peer.avif")
	var duels []duel
	for _, rival := range []struct {
		effort, peer, file string
		arguments          []string
		target             float64
	}{
		{"fast", "cjpeg -optimize -quality 85", jpeg, []string{"-outfile", jpeg, ppm}, 2},
		{"default", "cwebp -mt -q 80", webp, []string{"-quiet", ppm, "-o", webp}, 0.75},
		{"best", "avifenc -j 2 -s 6 -y 444", avif, []string{y4m, avif}, 1},
	} {
		flags, err := b.flagsForRate(ppm, "--effort "+rival.effort)
		if err != nil {
			return err
		}
		file := b.path(rival.effort + ".nrp")
		duels = append(duels, duel{
			name: "encode " + flags, ours: b.encode(ppm, file, flags), file: file,
			peerName: rival.peer, peer: words(rival.peer, rival.arguments...), peerFile: rival.file, target: rival.target,
		})
	}
	file := b.path("default.nrp")
	duels = append(duels, duel{
		name: "decode", ours: b.decode(file, b.path("out.ppm")), file: file,
		peerName: "avifdec -j 2", peer: words("avifdec -j 2", avif, b.path("out.y4m")), peerFile: avif, target: 1,
	})
	return b.fight("Speed of `weighted`", "PPM in and out, but y4m for AVIF.", duels)
}

// flagsForRate adds to flags the quality whose file of the mosaic is nearest to speedRate.
func (b *bench) flagsForRate(mosaic, flags string) (string, error) {
	best, bestMiss := "", math.Inf(1)
	file := b.path("trial.nrp")
	for low, high := 1, 100; low <= high; {
		quality := (low + high) / 2
		trial := fmt.Sprintf("%s --quality %d", flags, quality)
		size, err := b.encode(mosaic, file, trial).sizeAfter(file)
		if err != nil {
			return "", err
		}
		miss := bitsPerPixel(size, mosaicSize) - speedRate
		if math.Abs(miss) < bestMiss {
			best, bestMiss = trial, math.Abs(miss)
		}
		if miss < 0 {
			low = quality + 1
		} else {
			high = quality - 1
		}
	}
	return best, nil
}

// fight times duels on the mosaic and prints their table.
func (b *bench) fight(heading, note string, duels []duel) error {
	method := fmt.Sprintf("Whole processes on a %dx%d mosaic of the photos; median of %d runs, taken in turn with the peer. %s",
		mosaicSize.X, mosaicSize.Y, b.repeats, note)
	b.table(heading, method, "ours", "bits a pixel", "time", "peer", "bits a pixel", "time", "ratio", "target")
	for _, d := range duels {
		times, err := b.race(d.ours, d.peer)
		if err != nil {
			return err
		}
		var cells []string
		for i, side := range []struct{ name, file string }{{d.name, d.file}, {d.peerName, d.peerFile}} {
			size, err := fileSize(side.file)
			if err != nil {
				return err
			}
			cells = append(cells, "`"+side.name+"`", fmt.Sprintf("%.2f", bitsPerPixel(size, mosaicSize)), milliseconds(times[i]))
		}
		b.row(append(cells, ratio(times[0], times[1]), fmt.Sprint(d.target))...)
	}
	return nil
}

func (b *bench) scaling() error {
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	flags, err := b.flagsForRate(ppm, "--effort default")
	if err != nil {
		return err
	}
	method := fmt.Sprintf("Mosaics of the photos at `%s`, PPM in and out; median of %d runs. "+
		"Memory is the peak resident size, and its limit is 12 bytes a pixel plus 50 MB.", flags, b.repeats)
	b.table("Larger pictures", method,
		"megapixels", "encode", "a megapixel", "memory", "decode", "a megapixel", "memory", "memory limit")
	for _, size := range []image.Point{mosaicSize, {4608, 2560}, {6144, 4096}, {9216, 6656}} {
		if ppm, err = b.mosaic(b.photos, size); err != nil {
			return err
		}
		commands := b.roundTrip(ppm, flags)
		times, err := b.race(commands...)
		if err != nil {
			return err
		}
		cells := []string{fmt.Sprintf("%.1f", megapixels(size))}
		for i, c := range commands {
			memory, err := b.peakMemory(c)
			if err != nil {
				return err
			}
			cells = append(cells, milliseconds(times[i]), perMegapixel(times[i], size), megabytes(memory))
		}
		b.row(append(cells, megabytes(12*int64(size.X*size.Y)+50e6))...)
	}
	return nil
}

// roundTrip returns the commands that encode a PPM and decode the result.
func (b *bench) roundTrip(ppm, flags string) []command {
	file := b.path("trip.nrp")
	return []command{b.encode(ppm, file, flags), b.decode(file, b.path("out.ppm"))}
}

func megapixels(size image.Point) float64 { return float64(size.X*size.Y) / 1e6 }

func perMegapixel(d time.Duration, size image.Point) string {
	return fmt.Sprintf("%.1f ms", d.Seconds()*1000/megapixels(size))
}
