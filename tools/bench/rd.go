package main

import (
	"context"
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

	"nrp-studio/app/metrics"
	"nrp-studio/internal/raster"
)

// sample is one file's bits a pixel, RGB PSNR, butteraugli 3-norm and SSIMULACRA 2.
type sample [4]float64

func (s sample) rate() float64        { return s[0] }
func (s sample) psnr() float64        { return s[1] }
func (s sample) butteraugli() float64 { return s[2] }
func (s sample) ssimulacra2() float64 { return s[3] }

var qualityScales = []scale{
	{sample.ssimulacra2, 30, 90}, // the scores that people ask for
	wholeScale(func(s sample) float64 { return -math.Log(max(s.butteraugli(), 1e-3)) }),
	wholeScale(sample.psnr),
}

// curves holds one codec's samples by the name of the picture.
type curves map[string][]sample

// trialFiles name the files of one encoding and decoding. The PNG and the PPM hold the same pixels.
type trialFiles struct{ png, ppm, packed, decoded string }

// contender is a codec at fixed settings, but for its quality.
type contender struct {
	name, encoder string
	qualities     string
	commands      func(quality string, f trialFiles) []command
}

// key names a peer's curves in their file, which so never serves for another version.
func (c contender) key() string { return c.name + ": " + c.encoder }

// ourRows are the settings under test. Screenshots get the first alone.
var ourRows = []struct {
	name, flags string
	plotted     bool
}{
	{"weighted, default", "", true}, {"weighted, fast", "--effort fast", true}, {"weighted, best", "--effort best", true},
	{"weighted for PSNR, default", "--tune psnr", true},
	{"weighted for PSNR, fast", "--tune psnr --effort fast", false}, {"weighted for PSNR, best", "--tune psnr --effort best", false},
	{"nrp", "--method nrp", true}, {"aop", "--method aop", true},
}

func (b *bench) ourContender(name, flags string) contender {
	return contender{name: name, qualities: "15 35 60 80 92 97", commands: func(q string, f trialFiles) []command {
		return []command{b.encode(f.ppm, f.packed, flags+" --quality "+q), b.decode(f.packed, f.decoded)}
	}}
}

func (b *bench) rateDistortion() error {
	sets, peers := b.pictureSets(), findPeers()
	if len(sets) == 0 {
		return errNoInput
	}
	for _, set := range sets {
		if err := b.compareCurves(set, peers); err != nil {
			return err
		}
	}
	b.table("The peers", "At their defaults, but for what is named.", "peer", "encoder")
	for _, peer := range peers {
		b.row(peer.name, peer.encoder)
	}
	return nil
}

func (b *bench) compareCurves(set pictureSet, peers []contender) error {
	paths, err := pngFiles(set.folder)
	if err != nil {
		return err
	}
	theirs, err := b.peerCurves(peers, paths)
	if err != nil {
		return err
	}
	columns := []string{"ours"}
	var lines []plotLine
	for _, peer := range peers {
		columns = append(columns, peer.name)
		lines = append(lines, plotLine{name: peer.name, samples: meanCurve(theirs[peer.key()], paths), dashed: true})
	}
	method := fmt.Sprintf("BD-rate by SSIMULACRA 2 from 30 to 90 / by butteraugli 3-norm / by RGB PSNR: "+
		"the change in size at equal quality, averaged over %d %s at six qualities each. Negative is smaller.", len(paths), set.name)
	b.table("Size at equal quality: "+set.name, method, columns...)

	isPhotos := set.folder == b.photos
	for i, row := range ourRows {
		if !b.rows.MatchString(row.name) || !isPhotos && i > 0 {
			continue
		}
		ours := curves{}
		if err := b.complete(ours, b.ourContender(row.name, row.flags), paths); err != nil {
			return err
		}
		cells := []string{row.name}
		for _, peer := range peers {
			var rates []string
			for _, quality := range qualityScales {
				rates = append(rates, fmt.Sprintf("%+.1f%%", 100*meanBDRate(ours, theirs[peer.key()], quality)))
			}
			cells = append(cells, strings.Join(rates, " / "))
		}
		b.row(cells...)
		if row.plotted {
			lines = append(lines, plotLine{name: row.name, samples: meanCurve(ours, paths)})
		}
	}
	if b.plot == "" || !isPhotos {
		return nil
	}
	return os.WriteFile(b.plot, plot(lines), 0o644)
}

// peerCurves measures the peers on those pictures that the file of curves lacks.
func (b *bench) peerCurves(contenders []contender, paths []string) (map[string]curves, error) {
	peers := map[string]curves{}
	kept, err := os.ReadFile(b.curves)
	if err == nil {
		err = json.Unmarshal(kept, &peers)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", b.curves, err)
	}
	grown := false
	for _, peer := range contenders {
		if peers[peer.key()] == nil {
			peers[peer.key()] = curves{}
		}
		before := len(peers[peer.key()])
		if err := b.complete(peers[peer.key()], peer, paths); err != nil {
			return nil, err
		}
		grown = grown || len(peers[peer.key()]) > before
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
	if err != nil {
		return sample{}, err
	}
	// This one is the program's own, which its tests hold to libjxl's: distributions lack that tool.
	look, err := metrics.NewOriginal(source, nil).SSIMULACRA2(context.Background(), decoded, nil)
	return sample{bitsPerPixel(size, source.Bounds().Size()), psnr(source.Pix, decoded.Pix), norm, look}, err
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
