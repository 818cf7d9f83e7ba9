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

	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

var pictures = flag.String("pictures", "", "a folder of PNG files for BenchmarkClaim")

// paperWordLength gives the paper's arrays of 8 x 16.
const paperWordLength = 64

// sizes are the bits of a picture under the three methods that the paper compares.
type sizes struct {
	plain   int // a length and a colour in fixed fields
	lengths int // polyadic lengths, and colours in fixed fields
	full    int
}

func measure(m *raster.Image) sizes {
	var s sizes
	for y := 0; y < m.Height; y += TileSize {
		for x := 0; x < m.Width; x += TileSize {
			s.add(m.View(image.Rect(x, y, x+TileSize, y+TileSize)))
		}
	}
	return s
}

// add gives all three methods the same runs and the same palette.
func (s *sizes) add(tile *raster.Image) {
	palette := findPalette(tile)
	colourBits, common := sampleBits*tile.Channels, 1
	if palette != nil {
		colourBits, common = sampleBits, 1+sampleBits+len(palette.colours)*colourBits
	}
	for range runs(tile) {
		common += colourBits
		s.plain += lengthBits
	}
	for arrays := range groups(tile, palette, paperWordLength) {
		s.lengths += len(arrays[0].bases)*lengthBits + columns*arrays[0].wordBits()
	}
	s.plain += common
	s.lengths += common
	s.full += 8 * len(Coder{}.EncodeTile(nil, tile, method.Params{WordLength: paperWordLength}))
}

func TestMeasure(t *testing.T) {
	// 128 runs of 128 fill one group: lengths of 7 bits gain nothing, and a constant colour costs only its bases.
	const palette = 1 + 8 + 8
	want := sizes{plain: palette + 128*15, lengths: palette + 128*15 + 8*7, full: palette + 128*7 + 8*7 + 8*8 + 7}
	require.Equal(t, want, measure(raster.New(128, 128, raster.Grey8)))
}

// BenchmarkClaim tests the paper's claim of files 3 to 5 times smaller than plain run lengths.
func BenchmarkClaim(b *testing.B) {
	report := func(name string, m *raster.Image) {
		b.Run(name, func(b *testing.B) {
			var s sizes
			for b.Loop() {
				s = measure(m)
			}
			b.ReportMetric(float64(s.plain/8), "plain-B")
			b.ReportMetric(float64(s.lengths/8), "lengths-B")
			b.ReportMetric(float64(s.full/8), "full-B")
			b.ReportMetric(float64(s.plain)/float64(s.full), "plain/full")
			b.ReportMetric(float64(s.lengths)/float64(s.full), "lengths/full")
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
