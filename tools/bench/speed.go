package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"os/exec"
	"strings"
	"time"
)

// speedRate is the size, in bits a pixel, at which speed is measured.
const speedRate = 1.2

// duel is one of our commands and the peer that it is timed against.
type duel struct {
	name, peerName string
	ours, peer     command
	file, peerFile string // the compressed files, for their sizes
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
	cwebp, avifenc := words("cwebp -mt -q 80 -quiet", ppm, "-o", webp), words("avifenc -j 2 -s 6 -y 444", y4m, avif)
	var duels []duel
	for _, rival := range []struct {
		effort, peer, file string
		command            command
	}{
		{"fast", "cjpeg -optimize -quality 85", jpeg, words("cjpeg -optimize -quality 85 -outfile", jpeg, ppm)},
		{"default", "cwebp -mt -q 80", webp, cwebp},
		{"best", "avifenc -j 2 -s 6 -y 444", avif, avifenc},
	} {
		if !b.rows.MatchString("encode --effort " + rival.effort) {
			continue
		}
		flags, err := b.flagsForRate(ppm, "--effort "+rival.effort)
		if err != nil {
			return err
		}
		file := b.path(rival.effort + ".nrp")
		duels = append(duels, duel{
			name: "encode " + flags, ours: b.encode(ppm, file, flags), file: file,
			peerName: rival.peer, peer: rival.command, peerFile: rival.file,
		})
	}
	if b.rows.MatchString("decode") {
		file, out := b.path("decode.nrp"), b.path("out.ppm")
		flags, err := b.flagsForRate(ppm, "--effort default")
		if err == nil {
			err = runAll(b.encode(ppm, file, flags), cwebp, avifenc)
		}
		if err != nil {
			return err
		}
		duels = append(duels,
			duel{"decode", "dwebp -mt", b.decode(file, out), words("dwebp -mt -quiet -ppm", webp, "-o", b.path("peer.ppm")), file, webp},
			duel{"decode", "avifdec -j 2", b.decode(file, out), words("avifdec -j 2", avif, b.path("out.y4m")), file, avif})
	}
	return b.fight("Speed of `weighted`", "PPM in and out, but y4m for AVIF.", duels)
}

// withoutAVX2 times the Go forms of the kernels, which other processors run.
func (b *bench) withoutAVX2() error {
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	flags, err := b.flagsForRate(ppm, "--effort default")
	if err != nil {
		return err
	}
	b.table("Without AVX2", fmt.Sprintf("Whole processes on that mosaic, PPM in and out; median of %d runs, taken in turn.", b.repeats),
		"ours", "`purego`", "AVX2", "ratio")
	for _, flags := range []string{flags, "--method lossless"} {
		if !b.rows.MatchString(flags) {
			continue
		}
		trip := b.roundTrip(ppm, flags)
		plain := func(c command) command { return append(command{b.purego}, c[1:]...) }
		times, err := b.race(plain(trip[0]), trip[0], plain(trip[1]), trip[1])
		if err != nil {
			return err
		}
		for i, name := range []string{"`encode " + flags + "`", "`decode` of that"} {
			b.row(name, milliseconds(times[2*i]), milliseconds(times[2*i+1]), ratio(times[2*i], times[2*i+1]))
		}
	}
	return nil
}

// scoreSpeed times SSIMULACRA 2 against libjxl's tool, and shows that both agree.
func (b *bench) scoreSpeed() error {
	if _, err := exec.LookPath("ssimulacra2"); err != nil {
		return errNoInput
	}
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	if err := runAll(b.roundTrip(ppm, "")...); err != nil {
		return err
	}
	ours, peer := command{b.nrp, "compare", "--json", ppm, b.path("out.ppm")}, command{"ssimulacra2", ppm, b.path("out.ppm")}
	var report struct{ SSIMULACRA2 float64 }
	text, err := ours.output()
	if err == nil {
		err = json.Unmarshal([]byte(text), &report)
	}
	score, peerErr := peer.output()
	times, raceErr := b.race(ours, peer)
	if err := errors.Join(err, peerErr, raceErr); err != nil {
		return err
	}
	b.table("Speed of SSIMULACRA 2", fmt.Sprintf("Whole processes on that mosaic; median of %d runs, taken in turn. "+
		"Ours also measures PSNR and SSIM.", b.repeats), "ours", "score", "time", "peer", "score", "time", "ratio")
	b.row("`compare`", fmt.Sprintf("%.4f", report.SSIMULACRA2), milliseconds(times[0]),
		"`ssimulacra2`", strings.TrimSpace(score), milliseconds(times[1]), ratio(times[0], times[1]))
	return nil
}

// flagsForRate adds to flags the quality whose file of the mosaic is nearest to speedRate.
func (b *bench) flagsForRate(mosaic, flags string) (string, error) {
	best, bestMiss := "", math.Inf(1)
	file := b.path("trial.nrp")
	for low, high, quality := 1, 100, 80; low <= high; quality = min(max(quality, low), high) {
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
		const stepsToDouble = 16 // about, at this size
		quality -= int(math.Round(stepsToDouble * math.Log2(1+miss/speedRate)))
	}
	return best, nil
}

// fight times duels on the mosaic and prints their table.
func (b *bench) fight(heading, note string, duels []duel) error {
	method := fmt.Sprintf("Whole processes on a %dx%d mosaic of the photos; median of %d runs, taken in turn with the peer. %s",
		mosaicSize.X, mosaicSize.Y, b.repeats, note)
	b.table(heading, method, "ours", "bits a pixel", "time", "peer", "bits a pixel", "time", "ratio")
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
		b.row(append(cells, ratio(times[0], times[1]))...)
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
		"Memory is the peak resident size.", flags, b.repeats)
	b.table("Larger pictures", method,
		"megapixels", "encode", "a megapixel", "memory", "decode", "a megapixel", "memory")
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
		b.row(cells...)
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
