package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
)

const benchFrames = 50

var benchThresholds = []int{0, 4, 8}

// framePattern unpacks the first frames of the video as RGB, and returns the pattern of their names.
func (b *bench) framePattern() (string, error) {
	if b.video == "" {
		return "", errNoInput
	}
	pattern := b.path("frames/f%04d.ppm")
	if _, err := os.Stat(filepath.Dir(pattern)); err == nil {
		return pattern, nil
	}
	video, err := filepath.Abs(b.video)
	if err == nil {
		err = os.Mkdir(filepath.Dir(pattern), 0o700)
	}
	if err != nil {
		return "", err
	}
	return pattern, runAll(words("ffmpeg -v error -i", "file:"+video, "-frames:v", strconv.Itoa(benchFrames), "-pix_fmt", "rgb24", pattern))
}

func encodeWithFFmpeg(pattern, flags, file string) command {
	return append(words("ffmpeg -v error -y -i", pattern), words(flags, file)...)
}

const ffv1Flags = "-c:v ffv1 -coder 1 -context 1"

func (b *bench) framesSize() error {
	pattern, err := b.framePattern()
	if err != nil {
		return err
	}
	b.table("Size of frames", fmt.Sprintf("Bytes of whole files for the first %d frames of the video as RGB. "+
		"Each of ours was decoded by a second process, and every sample compared with its source.", benchFrames),
		"threshold", "`background-weighted`", "largest error", "`background`", "largest error", "ratio")
	for _, threshold := range benchThresholds {
		cells, sizes := []string{strconv.Itoa(threshold)}, []float64{}
		for _, method := range []string{"background-weighted", "background"} {
			file := b.path("frames.nrp")
			size, err := b.encode(pattern, file, fmt.Sprintf("--method %s --threshold %d", method, threshold)).sizeAfter(file)
			if err != nil {
				return err
			}
			largest, err := b.largestFrameError(file, pattern)
			if err != nil {
				return err
			}
			if largest > threshold {
				return fmt.Errorf("%s is off by %d at threshold %d", method, largest, threshold)
			}
			cells, sizes = append(cells, humanize.Comma(size), strconv.Itoa(largest)), append(sizes, float64(size))
		}
		b.row(append(cells, fmt.Sprintf("%.2f", sizes[0]/sizes[1]))...)
	}

	b.table("The same frames by peers", "All through ffmpeg. The last has no bound on the error.", "peer", "bytes")
	for _, peer := range [][2]string{
		{"-c:v libx264rgb -qp 0", "mkv"}, {ffv1Flags, "mkv"}, {"-c:v ffv1", "mkv"},
		{"-c:v apng -pred mixed", "apng"}, {"-c:v libx264 -crf 23 -pix_fmt yuv420p", "mkv"},
	} {
		file := b.path("peer." + peer[1])
		size, err := encodeWithFFmpeg(pattern, peer[0], file).sizeAfter(file)
		if err != nil {
			return err
		}
		b.row("`"+peer[0]+"`", humanize.Comma(size))
	}
	return nil
}

// largestFrameError compares whole PPM files, whose headers are alike.
func (b *bench) largestFrameError(file, sources string) (largest int, err error) {
	decoded := b.path("decoded/f%04d.ppm")
	if err := runAll(b.decode(file, decoded)); err != nil {
		return 0, err
	}
	names, err := filepath.Glob(filepath.Join(filepath.Dir(sources), "*.ppm"))
	for _, name := range names {
		want, err := os.ReadFile(name)
		if err != nil {
			return 0, err
		}
		got, err := os.ReadFile(filepath.Join(filepath.Dir(decoded), filepath.Base(name)))
		if err != nil {
			return 0, err
		}
		if len(got) != len(want) {
			return 0, fmt.Errorf("%s came back with another size", name)
		}
		for i, v := range got {
			largest = max(largest, int(max(v, want[i])-min(v, want[i])))
		}
	}
	return largest, err
}

func (b *bench) framesSpeed() error {
	pattern, err := b.framePattern()
	if err != nil {
		return err
	}
	b.table("Speed of `background-weighted`", fmt.Sprintf("Whole processes on those frames, from PPM files and to a PPM stream "+
		"that is thrown away; median of %d runs, taken in turn with `ffmpeg %s`.", b.repeats, ffv1Flags),
		"", "threshold", "frames a second", "FFV1, frames a second", "ratio of times")
	file, peerFile := b.path("frames.nrp"), b.path("peer.mkv")
	names, err := filepath.Glob(filepath.Join(filepath.Dir(pattern), "*.ppm"))
	if err != nil {
		return err
	}
	rate := func(d time.Duration) string { return fmt.Sprintf("%.0f", float64(len(names))/d.Seconds()) }
	for _, threshold := range []string{"0", "8"} {
		times, err := b.race(
			b.encode(pattern, file, "--threshold "+threshold), encodeWithFFmpeg(pattern, ffv1Flags, peerFile),
			command{"sh", "-c", `exec "$0" decode "$1" --format ppm -o - >/dev/null`, b.nrp, file},
			words("ffmpeg -v error -y -i", peerFile, "-f", "image2pipe", "-c:v", "ppm", os.DevNull))
		if err != nil {
			return err
		}
		b.row("encode", threshold, rate(times[0]), rate(times[1]), ratio(times[0], times[1]))
		b.row("decode", threshold, rate(times[2]), rate(times[3]), ratio(times[2], times[3]))
	}
	return nil
}

func (b *bench) framesMemory() error {
	pattern, err := b.framePattern()
	if err != nil {
		return err
	}
	names, err := filepath.Glob(filepath.Join(filepath.Dir(pattern), "*.ppm"))
	if err != nil {
		return err
	}
	b.table("Memory against the number of frames", "Peak resident size at threshold 8, with those frames repeated.",
		"frames", "encode", "decode to an animated PNG")
	for _, count := range []int{100, 1000} {
		folder, file := b.path(strconv.Itoa(count)), b.path("long.nrp")
		if err := os.Mkdir(folder, 0o700); err != nil {
			return err
		}
		for n := range count {
			if err := os.Link(names[n%len(names)], filepath.Join(folder, strconv.Itoa(n)+".ppm")); err != nil {
				return err
			}
		}
		encode, err := b.peakMemory(b.encode(folder, file, "--threshold 8"))
		if err != nil {
			return err
		}
		decode, err := b.peakMemory(command{"sh", "-c", `exec "$0" decode "$1" -o - >/dev/null`, b.nrp, file})
		if err != nil {
			return err
		}
		b.row(strconv.Itoa(count), megabytes(encode), megabytes(decode))
	}
	return nil
}
