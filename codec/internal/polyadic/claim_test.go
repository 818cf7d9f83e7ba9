package polyadic

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/internal/raster"
)

var pictures = flag.String("pictures", "", "a folder of PNG files for BenchmarkClaim")

// paperWordLength gives the paper's arrays of 8 x 16.
const paperWordLength = 64

// measure returns the bytes of a picture under the three methods that the paper compares.
func measure(m *raster.Image) (plain, lengths, full int) {
	for y := 0; y < m.Height; y += TileSize {
		for x := 0; x < m.Width; x += TileSize {
			tile := m.View(image.Rect(x, y, x+TileSize, y+TileSize))
			plain += len(PlainRuns(tile))
			lengths += len(PackedLengths(tile, paperWordLength))
			full += len(Coder{}.EncodeTile(nil, tile, method.Params{WordLength: paperWordLength}))
		}
	}
	return plain, lengths, full
}

func TestMeasure(t *testing.T) {
	// 128 runs of 128 fill one group: lengths of 7 bits gain nothing, and a constant colour costs only its bases.
	const palette, padding = 1 + 8 + 8, 7
	plain, lengths, full := measure(raster.New(128, 128, raster.Grey8))
	require.Equal(t, palette+128*15+padding, 8*plain)
	require.Equal(t, palette+128*15+8*7+padding, 8*lengths)
	require.Equal(t, palette+128*7+8*7+8*8+padding, 8*full)
}

// readRival decodes PackedLengths, or PlainRuns for a word length of 0, to the samples of a tile.
func readRival(t *testing.T, data []byte, like *raster.Image, wordLength int) (samples []byte) {
	r := bitio.NewReader(data)
	pixel := func() (samples []byte) {
		for range like.Channels {
			samples = append(samples, byte(r.Read(sampleBits)))
		}
		return samples
	}
	colour := pixel
	if r.Read(1) == 1 {
		palette := make([][]byte, r.Read(sampleBits)+1)
		for i := range palette {
			palette[i] = pixel()
		}
		colour = func() []byte { return palette[r.Read(sampleBits)] }
	}
	var digits []int
	for ; len(samples) < len(like.Pix); digits = digits[1:] {
		if wordLength == 0 {
			digits = []int{int(r.Read(lengthBits))}
		} else if len(digits) == 0 {
			lengths := newArrays(wordLength, 0)[0]
			for row := range lengths.bases {
				lengths.bases[row] = int(r.Read(lengthBits)) + 1
			}
			require.True(t, positional.ReadColumns(&r, lengths.digits, lengths.bases, nil))
			digits = lengths.digits
		}
		samples = append(samples, bytes.Repeat(colour(), digits[0]+1)...)
	}
	require.True(t, r.AtEnd())
	return samples
}

func TestTheRivalsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 28 {
		tile := markov(random, 1+random.IntN(300), 1+random.IntN(20), 1+i%4, 2<<(i%3*8), random.Float64()*random.Float64()).Clone()
		require.Equal(t, tile.Pix, readRival(t, PlainRuns(tile), tile, 0))
		require.Equal(t, tile.Pix, readRival(t, PackedLengths(tile, 16+i%7*8), tile, 16+i%7*8))
	}
}

// BenchmarkClaim tests the paper's claim of files 3 to 5 times smaller than plain run lengths.
func BenchmarkClaim(b *testing.B) {
	report := func(name string, m *raster.Image) {
		b.Run(name, func(b *testing.B) {
			var plain, lengths, full int
			for b.Loop() {
				plain, lengths, full = measure(m)
			}
			b.ReportMetric(float64(plain), "plain-B")
			b.ReportMetric(float64(lengths), "lengths-B")
			b.ReportMetric(float64(full), "full-B")
			b.ReportMetric(float64(plain)/float64(full), "plain/full")
			b.ReportMetric(float64(lengths)/float64(full), "lengths/full")
		})
	}
	for _, colours := range []int{2, 16, 256, 1 << 24} {
		for _, change := range []float64{0.01, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9} {
			m := markov(rand.New(rand.NewPCG(1, 2)), TileSize, TileSize, 3, colours, change)
			report(fmt.Sprintf("colours=%d/change=%g", colours, change), m)
		}
	}
	if *pictures == "" {
		return
	}
	paths, err := filepath.Glob(filepath.Join(*pictures, "*.png"))
	require.NoError(b, err)
	require.NotEmpty(b, paths, "no PNG files in %s", *pictures)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(b, err)
		decoded, err := png.Decode(bytes.NewReader(data))
		require.NoError(b, err, path)
		m := raster.From(decoded)
		report(filepath.Base(path), m.Convert(raster.Format{Channels: m.Channels, Depth: 8}))
	}
}
