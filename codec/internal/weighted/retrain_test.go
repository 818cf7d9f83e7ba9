package weighted

import (
	"bytes"
	"encoding/binary"
	"flag"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

var trainingFolders = flag.String("train", "", "regenerate trained2.bin from the PNG files in these folders, with commas between")

// trainingRounds is how often the pictures are encoded and the model is fitted to the result.
const trainingRounds = 3

// TestRetrain regenerates trained2.bin, starting from the first table. A different table is a different format.
func TestRetrain(t *testing.T) {
	if *trainingFolders == "" {
		t.Skip("needs -train FOLDER,FOLDER")
	}
	var tiles []*raster.Image
	for folder := range strings.SplitSeq(*trainingFolders, ",") {
		for _, picture := range loadPictures(t, folder) {
			tiles = append(tiles, trainingTiles(picture)...)
		}
	}
	table := widenedFirstTable()
	defer func(original tuning) { forPSNR = original }(forPSNR)
	forPSNR.thorough = false // it would only slow the fit
	defer func(original func() *model) { secondModel = original }(secondModel)
	for round := range trainingRounds {
		current := newModel(table, true)
		secondModel = func() *model { return current }
		trainer := newTrainer()
		size := 0
		for i, tile := range tiles {
			for _, p := range trainingSettings(i+round, round == trainingRounds-1) {
				data := Coder{}.EncodeTile(nil, tile, p)
				size += len(data)
				require.NoError(t, trainer.decode(raster.New(tile.Width, tile.Height, tile.Format), data, p, trainer))
			}
		}
		t.Logf("round %d: %d bytes", round, size)
		// The counters depend on the feature weights, so the later rounds leave those alone.
		next := slices.Clone(table[:families*familyBytes])
		if round == 0 {
			next = trainer.fitFeatures()
		}
		table = trainer.appendCounters(next)
	}
	require.NoError(t, os.WriteFile("trained2.bin", table, 0o600))
}

// trainingTiles takes every third tile, so that large pictures do not outweigh the others.
func trainingTiles(picture *raster.Image) (tiles []*raster.Image) {
	across := max(picture.Width/TileSize, 1)
	for i := range across * max(picture.Height/TileSize, 1) {
		if x, y := i%across, i/across; (x+y)%3 == 0 {
			tiles = append(tiles, picture.View(image.Rect(x*TileSize, y*TileSize, (x+1)*TileSize, (y+1)*TileSize).Intersect(picture.Bounds())))
		}
	}
	return tiles
}

func loadPictures(t testing.TB, folder string) []*raster.Image {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(folder, "*.png"))
	require.NoError(t, err)
	require.NotEmpty(t, names)
	var pictures []*raster.Image
	for _, name := range names {
		file, err := os.Open(name)
		require.NoError(t, err)
		picture, err := png.Decode(file)
		require.NoError(t, err)
		require.NoError(t, file.Close())
		pictures = append(pictures, raster.From(picture).Convert(raster.RGB8))
	}
	return pictures
}

// trainingSettings spread the qualities and both tunes over the tiles. The last round lets every counter see some use.
func trainingSettings(tile int, last bool) []method.Params {
	shift := tile * 7 % 25
	settings := []method.Params{{Quality: 12 + 2*shift}, {Quality: 70 + shift}}
	if last {
		settings = append(settings, method.Params{Quality: 40 + 2*shift}, method.Params{Quality: 20 + 3*shift, Effort: method.Fast})
		switch tile % 8 {
		case 1, 3, 6:
			settings = append(settings, method.Params{Quality: 30 + 2*shift, Effort: method.Best})
		case 2, 7:
			settings = append(settings, method.Params{Quality: 60 + shift, Effort: method.Fast, BlockSize: 4 << (tile / 8 % 4)})
		case 0:
			settings = append(settings, method.Params{Quality: 100})
		case 4:
			settings = append(settings, method.Params{Quality: 100, Effort: method.Fast})
		}
	}
	for i := range settings {
		settings[i].WordLength, settings[i].Tools = 64, method.SecondModel
		if (tile+i)%3 != 0 {
			settings[i].Tools |= method.Perceptual
		}
	}
	return settings
}

// widenedFirstTable gives the new families the feature weights of luma, and the new counters those of the first modes.
func widenedFirstTable() []byte {
	table := slices.Clone(firstTable[:channels*familyBytes])
	table = append(table, bytes.Repeat(firstTable[:familyBytes], families-channels)...)
	c := firstModel().counters
	for class := range 2 {
		for size := range sizes {
			first := &c.mode[class][size]
			for kinds := range 9 {
				c.modeGuess[class][size][kinds/3][kinds%3] = first.guess
			}
			for lead := range modes {
				c.modeTree[class][size/2][lead] = first.tree
			}
		}
	}
	for _, w := range c.all() {
		table = binary.BigEndian.AppendUint16(table, uint16(w))
	}
	return table
}

type sample struct {
	features  [kernel.Features]uint8
	magnitude uint8
}

// trainer observes a decoder, counting the digits of every counter and sampling the features to each magnitude.
type trainer struct {
	decoder
	tallies [][2]float64
	samples [families][sizes][zones][]sample
	seen    int
}

func newTrainer() *trainer {
	tr := new(trainer)
	tr.tallies = make([][2]float64, len(tr.counters.all()))
	return tr
}

func (tr *trainer) indexOf(w *words.Weight) uintptr {
	return (uintptr(unsafe.Pointer(w)) - uintptr(unsafe.Pointer(&tr.counters))) / unsafe.Sizeof(*w)
}

func (tr *trainer) enter(node) {}

func (tr *trainer) painted(node, *block, []int16, *kernel.Block) {}

func (tr *trainer) digit(d *words.Decoder, w *words.Weight, _ inspect.Role, _ int) uint32 {
	digit := d.Get(*w)
	if w != &tr.spare {
		tr.tallies[tr.indexOf(w)][digit]++
	}
	return digit
}

func (tr *trainer) leaf(s node, b *block, values []int16) {
	const enough = 20000 // samples of one zone; later ones replace earlier ones
	sc := &tr.scan
	sc.around.Recent = 0
	for d := range int(b.extent) - 1 {
		line, sum := &sc.shape.diagonals[d], uint32(0)
		sc.around.Reach = uint16(int(b.extent) - 1 - d)
		for i, p := range sc.shape.places[line.first:][:line.count] {
			next := sample{magnitude: uint8(capped(values[line.first+i]))}
			sum += uint32(next.magnitude)
			for feature, v := range kernel.Gather(&sc.history, kernel.HistoryIndex(d, line.top+i), &sc.around, p.cell) {
				next.features[feature] = uint8(v)
			}
			kept := &tr.samples[tr.model.family(s, b)][s.size()][zone(p.xy())]
			if tr.seen++; len(*kept) < enough {
				*kept = append(*kept, next)
			} else if tr.seen%8 == 0 {
				(*kept)[tr.seen*7919%(enough+1)%enough] = next
			}
		}
		sc.leave(d, sum)
	}
}

func (tr *trainer) fitFeatures() []byte {
	var table []byte
	for family := range families {
		for size := range sizes {
			for _, samples := range tr.samples[family][size] {
				for _, w := range fitWeights(samples) {
					table = binary.BigEndian.AppendUint16(table, uint16(math.Round(1024*w)))
				}
			}
		}
	}
	return table
}

// fitWeights finds the weights under which geometric distributions make the magnitudes most likely.
// Multiplicative updates keep every weight positive, and a prior holds those of a rare zone near their start.
func fitWeights(samples []sample) [kernel.Features]float64 {
	start := [kernel.Features]float64{0.15, 0.15, 0.08, 0.08, 0.08, 0.04, 0.02, 0.005, 0.003, 0.003, 0.01, 0.002, 0.1}
	weights := start
	for range 30 {
		var up, down [kernel.Features]float64
		for i := range samples {
			s, mean := &samples[i], 1.0/64
			for feature, v := range &s.features {
				mean += weights[feature] * float64(v)
			}
			pull := 1 / (mean + 1.5)
			push := pull * float64(s.magnitude) / mean
			for feature, v := range &s.features {
				up[feature] += push * float64(v)
				down[feature] += pull * float64(v)
			}
		}
		for feature, w := range weights {
			ratio := (up[feature] + 1/w) / (down[feature] + 1/start[feature])
			weights[feature] = min(w*math.Pow(ratio, 1.7), float64(kernel.MaxWeight(feature))/1024)
		}
	}
	return weights
}

// appendCounters appends each counter's share of zeros. A rare context of a level leans on those beside it.
func (tr *trainer) appendCounters(table []byte) []byte {
	const stride = len(levelCounters{})
	levels := int(tr.indexOf(&tr.counters.extent[0][0][0][0][0]))
	for i, tally := range tr.tallies {
		prior, trust := 0.5, 1.0
		if i < levels {
			context, near := i/stride%kernel.Contexts, [2]float64{1e-4, 1e-4}
			for other := range kernel.Contexts {
				closeness := math.Pow(0.3, math.Abs(float64(other-context)))
				for digit, count := range tr.tallies[i+(other-context)*stride] {
					near[digit] += closeness * count
				}
			}
			prior, trust = (near[0]+0.2*math.Min(near[1], 1))/(near[0]+near[1]+0.2*(math.Min(near[0], 1)+math.Min(near[1], 1))), 16
		}
		share := (tally[0] + trust*prior) / (tally[0] + tally[1] + trust)
		table = binary.BigEndian.AppendUint16(table, uint16(min(max(math.Round(65536*share), 128), 65408)))
	}
	return table
}
