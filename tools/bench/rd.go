package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"nrp-studio/internal/raster"
)

// sample is one file's bits a pixel, RGB PSNR and butteraugli 3-norm.
type sample [3]float64

func (s sample) rate() float64        { return s[0] }
func (s sample) psnr() float64        { return s[1] }
func (s sample) butteraugli() float64 { return s[2] }

// curves holds one codec's samples by the name of the picture.
type curves map[string][]sample

// trialFiles name the files of one encoding and decoding. The PNG and the PPM hold the same pixels.
type trialFiles struct{ png, ppm, packed, decoded string }

// contender is a codec at fixed settings, but for its quality.
type contender struct {
	key, name string
	qualities string
	commands  func(quality string, f trialFiles) []command
}

var rdPeers = []contender{
	{"jpeg", "JPEG", "15 30 50 70 85 93", func(q string, f trialFiles) []command {
		return []command{
			words("cjpeg -optimize -quality", q, "-outfile", f.packed, f.ppm),
			words("djpeg -outfile", f.decoded+".ppm", f.packed),
			words("ffmpeg -v error -y -i", f.decoded+".ppm", f.decoded),
		}
	}},
	{"webp", "WebP", "10 35 60 80 90 96", func(q string, f trialFiles) []command {
		return []command{words("cwebp -quiet -q", q, f.png, "-o", f.packed), words("dwebp -quiet", f.packed, "-o", f.decoded)}
	}},
	{"avif", "AVIF", "48 41 33 25 17 9", func(q string, f trialFiles) []command {
		return []command{
			words("avifenc -s 6 -y 444 --min", q, "--max", q, f.png, "-o", f.packed),
			words("avifdec --png-compress 0", f.packed, f.decoded),
		}
	}},
	{"jxl", "JPEG XL", "7 4.5 3 2 1.2 0.7", func(q string, f trialFiles) []command {
		return []command{words("cjxl -d", q, f.png, f.packed), words("djxl", f.packed, f.decoded)}
	}},
}

func (b *bench) ourContender(name, flags string) contender {
	return contender{name: name, qualities: "15 30 50 70 85 93", commands: func(q string, f trialFiles) []command {
		return []command{b.encode(f.ppm, f.packed, flags+" --quality "+q), b.decode(f.packed, f.decoded)}
	}}
}

func (b *bench) rateDistortion() error {
	paths, err := pngFiles(b.photos)
	if err != nil {
		return err
	}
	peers, err := b.peerCurves(paths)
	if err != nil {
		return err
	}
	columns := []string{"ours"}
	var lines []plotLine
	for _, peer := range rdPeers {
		columns = append(columns, peer.name)
		lines = append(lines, plotLine{name: peer.name, samples: meanCurve(peers[peer.key], paths), dashed: true})
	}
	method := fmt.Sprintf("BD-rate by RGB PSNR / by butteraugli 3-norm: the change in size at equal quality, "+
		"averaged over %d photos at six qualities each. Negative is smaller.", len(paths))
	b.table("Size at equal quality", method, columns...)

	for _, c := range []contender{
		b.ourContender("weighted, fast", "--effort fast"),
		b.ourContender("weighted, default", "--effort default"),
		b.ourContender("weighted, best", "--effort best"),
		b.ourContender("nrp", "--method nrp"),
		b.ourContender("aop", "--method aop"),
	} {
		ours := curves{}
		if err := b.complete(ours, c, paths); err != nil {
			return err
		}
		cells := []string{c.name}
		for _, peer := range rdPeers {
			byPSNR := meanBDRate(ours, peers[peer.key], sample.psnr)
			byButteraugli := meanBDRate(ours, peers[peer.key], func(s sample) float64 { return -math.Log(s.butteraugli()) })
			cells = append(cells, fmt.Sprintf("%+.1f%% / %+.1f%%", 100*byPSNR, 100*byButteraugli))
		}
		b.row(cells...)
		lines = append(lines, plotLine{name: c.name, samples: meanCurve(ours, paths)})
	}
	if b.plot == "" {
		return nil
	}
	return os.WriteFile(b.plot, plot(lines), 0o644)
}

// peerCurves measures the peers on those pictures that the file of curves lacks.
func (b *bench) peerCurves(paths []string) (map[string]curves, error) {
	peers := map[string]curves{}
	kept, err := os.ReadFile(b.curves)
	if err == nil {
		err = json.Unmarshal(kept, &peers)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", b.curves, err)
	}
	grown := false
	for _, peer := range rdPeers {
		if peers[peer.key] == nil {
			peers[peer.key] = curves{}
		}
		before := len(peers[peer.key])
		if err := b.complete(peers[peer.key], peer, paths); err != nil {
			return nil, err
		}
		grown = grown || len(peers[peer.key]) > before
	}
	if !grown || b.curves == "" {
		return peers, nil
	}
	if kept, err = json.Marshal(peers); err != nil {
		return nil, err
	}
	return peers, os.WriteFile(b.curves, kept, 0o644)
}

// complete adds to known the curves that it lacks.
func (b *bench) complete(known curves, c contender, paths []string) error {
	measured := make([][]sample, len(paths))
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	for i, path := range paths {
		if measured[i] = known[filepath.Base(path)]; measured[i] == nil {
			group.Go(func() (err error) {
				measured[i], err = b.curve(c, path)
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, path := range paths {
		known[filepath.Base(path)] = measured[i]
	}
	return nil
}

func (b *bench) curve(c contender, path string) ([]sample, error) {
	source, err := readRGB(path)
	if err != nil {
		return nil, err
	}
	stem := b.path(filepath.Base(path))
	f := trialFiles{png: stem + ".png", ppm: stem + ".ppm", packed: stem + ".packed", decoded: stem + ".decoded.png"}
	if err := errors.Join(writeRGB(f.png, source), writeRGB(f.ppm, source)); err != nil {
		return nil, err
	}
	var samples []sample
	for quality := range strings.FieldsSeq(c.qualities) {
		if err := runAll(c.commands(quality, f)...); err != nil {
			return nil, err
		}
		s, err := score(source, f)
		if err != nil {
			return nil, err
		}
		samples = append(samples, s)
	}
	return samples, nil
}

func score(source *raster.Image, f trialFiles) (sample, error) {
	size, err := fileSize(f.packed)
	if err != nil {
		return sample{}, err
	}
	decoded, err := readRGB(f.decoded)
	if err != nil {
		return sample{}, err
	}
	// As a PPM, the picture carries no colour tag that would change how butteraugli reads it.
	seen := f.decoded + ".ppm"
	if err := writeRGB(seen, decoded); err != nil {
		return sample{}, err
	}
	report, err := words("butteraugli_main", f.ppm, seen, "--pnorm", "3").output()
	if err != nil {
		return sample{}, err
	}
	report = strings.TrimSpace(report)
	norm, err := strconv.ParseFloat(report[strings.LastIndex(report, " ")+1:], 64)
	return sample{bitsPerPixel(size, source.Bounds().Size()), psnr(source.Pix, decoded.Pix), norm}, err
}

// psnr is apart from the program's own metrics, which must not judge themselves.
func psnr(a, b []byte) float64 {
	squares := 0
	for i := range a {
		d := int(a[i]) - int(b[i])
		squares += d * d
	}
	return 10 * math.Log10(255*255/max(float64(squares)/float64(len(a)), 1e-9))
}

// meanCurve averages the pictures' samples, quality by quality.
func meanCurve(c curves, paths []string) []sample {
	mean := make([]sample, len(c[filepath.Base(paths[0])]))
	for _, path := range paths {
		for i, s := range c[filepath.Base(path)] {
			for k, value := range s {
				mean[i][k] += value / float64(len(paths))
			}
		}
	}
	return mean
}
