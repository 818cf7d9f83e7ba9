package lossless

import (
	"image"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// painters give the 16-bit samples of pictures that between them take every way through the coder.
var painters = map[string]func(r *rand.Rand, x, y, channel int) int{
	"constant": func(_ *rand.Rand, _, _, channel int) int { return 9000 * channel },
	"noise":    func(r *rand.Rand, _, _, _ int) int { return r.IntN(1 << 16) },
	"extremes": func(r *rand.Rand, _, _, _ int) int { return r.IntN(2) * 0xffff },
	"photo":    func(r *rand.Rand, x, y, channel int) int { return min(600*x+300*y*channel+r.IntN(1500), 0xffff) },
	"sparse":   func(r *rand.Rand, x, y, _ int) int { return (x + y + r.IntN(8)) % 32 * 2048 },
	"stripes":  func(_ *rand.Rand, x, y, channel int) int { return (x/9 + y/7) % 5 * 4000 * (channel + 1) },
	"page": func(r *rand.Rand, x, _, channel int) int {
		if x < 30 {
			return 0xffff
		}
		return 300*x + 2000*channel + r.IntN(9000)
	},
	"window": func(r *rand.Rand, x, y, _ int) int {
		if x%40 < 12 && y%20 < 9 || r.IntN(500) == 0 {
			return r.IntN(1 << 16)
		}
		return 0xe000
	},
}

// paint returns a view, as tiles are, so that its stride is not its width.
func paint(name string, r *rand.Rand, width, height int, f raster.Format) *raster.Image {
	m := raster.New(width+3, height, f).View(image.Rect(2, 0, width+2, height))
	for y := range height {
		for x := range width {
			for channel := range f.Channels {
				m.SetSample(x, y, channel, uint16(painters[name](r, x, y, channel))>>(16-f.Depth))
			}
		}
	}
	return m
}

func eachPicture(t *testing.T, check func(t *testing.T, m *raster.Image, p method.Params, r *rand.Rand)) {
	t.Helper()
	for name := range painters {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for i := range 56 {
				f := raster.Format{Channels: 1 + i%4, Depth: 8 + i/4%2*8}
				width, height := 1+r.IntN(90), 1+r.IntN(50)
				if i < 16 {
					width, height = 1+r.IntN(3), 1+r.IntN(3)
				}
				check(t, paint(name, r, width, height, f), method.Params{WordLength: 16 + i%7*8}, r)
			}
		})
	}
}

func TestRoundTrip(t *testing.T) {
	eachPicture(t, func(t *testing.T, m *raster.Image, p method.Params, _ *rand.Rand) {
		data := Coder{}.EncodeTile([]byte{7}, m, p)
		require.EqualValues(t, 7, data[0])
		got := raster.New(m.Width, m.Height, m.Format)
		require.NoError(t, Coder{}.DecodeTile(got, data[1:], p, nil))
		require.Equal(t, m.Clone().Pix, got.Pix)
		require.ErrorIs(t, Coder{}.DecodeTile(got, data[1:len(data)-1], p, nil), method.ErrCorrupt)
	})
}

func TestProbeAccountsForEveryBitAndPixel(t *testing.T) {
	eachPicture(t, func(t *testing.T, m *raster.Image, p method.Params, r *rand.Rand) {
		data := Coder{}.EncodeTile(nil, m, p)
		var survey inspect.Tile
		var detail inspect.Detail
		probe := &method.Probe{Tile: &survey, Detail: &detail, At: image.Pt(r.IntN(m.Width), r.IntN(m.Height))}
		got := raster.New(m.Width, m.Height, m.Format)
		require.NoError(t, Coder{}.DecodeTile(got, data, p, probe))
		require.Equal(t, m.Clone().Pix, got.Pix)

		total, area := survey.Shared.Total(), 0
		for _, cost := range survey.Costs {
			total += cost.Total()
		}
		require.InDelta(t, 8*len(data), total, 1e-6)
		for _, block := range survey.Blocks {
			area += block.Rect.Dx() * block.Rect.Dy()
		}
		require.Equal(t, m.Width*m.Height, area)

		require.True(t, probe.At.In(detail.Rect))
		require.Contains(t, survey.Blocks, detail.Block)
		cells := 0.0
		for _, bits := range detail.CellBits {
			cells += bits
		}
		require.InDelta(t, detail.Bits, cells, 1e-6)
		require.Equal(t, detail.Span.Offset, detail.Words[0].Span.Offset)
		require.EqualValues(t, detail.Span.Length, len(detail.Words)*p.WordLength)
		for _, word := range detail.Words {
			var stored uint64
			for _, b := range data[word.Span.Offset/8:][:p.WordLength/8] {
				stored = stored<<8 | uint64(b)
			}
			require.Equal(t, stored, word.Value)
		}
	})
}

func TestConstantTileTakesOneWord(t *testing.T) {
	m := raster.New(TileSize, TileSize, raster.Grey8)
	fill(m.Pix, 255)
	require.Len(t, Coder{}.EncodeTile(nil, m, method.Params{WordLength: 32}), 4)
}

func TestSparseLevelsCostNoMoreThanDenseOnes(t *testing.T) {
	p := method.Params{WordLength: 64}
	dense := paint("photo", rand.New(rand.NewPCG(1, 2)), 96, 96, raster.RGB8)
	scaled := dense.Convert(raster.Format{Channels: 3, Depth: 16})
	require.InEpsilon(t, len(Coder{}.EncodeTile(nil, dense, p)), len(Coder{}.EncodeTile(nil, scaled, p)), 0.03)
}

func TestRepeatedGlyphsAreCheap(t *testing.T) {
	p := method.Params{WordLength: 64}
	glyph := paint("noise", rand.New(rand.NewPCG(1, 2)), 24, 24, raster.RGB8)
	page := raster.New(8*32, 4*32, raster.RGB8)
	for i := range 32 {
		for y := range glyph.Height {
			copy(page.Row(i/8*32 + y)[i%8*32*3:], glyph.Row(y))
		}
	}
	require.Less(t, len(Coder{}.EncodeTile(nil, page, p)), 2*len(Coder{}.EncodeTile(nil, glyph, p)))
}

func FuzzDecodeTile(f *testing.F) {
	shape := func(kind uint8) (raster.Format, method.Params) {
		return raster.Format{Channels: 1 + int(kind%4), Depth: 8 + int(kind/4%2)*8}, method.Params{WordLength: 16 + int(kind/8%7)*8}
	}
	r := rand.New(rand.NewPCG(1, 2))
	for i, name := range slices.Sorted(maps.Keys(painters)) {
		for _, kind := range []uint8{uint8(i), uint8(50 - 5*i)} {
			format, p := shape(kind)
			f.Add(Coder{}.EncodeTile(nil, paint(name, r, 45, 10, format), p), kind, uint8(44), uint8(9))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, kind, width, height uint8) {
		format, p := shape(kind)
		plain := raster.New(1+int(width%64), 1+int(height%16), format)
		probed := plain.Clone()
		err := Coder{}.DecodeTile(plain, data, p, nil)
		probe := &method.Probe{Tile: new(inspect.Tile), Detail: new(inspect.Detail), At: plain.Bounds().Max.Div(2)}
		require.Equal(t, err, Coder{}.DecodeTile(probed, data, p, probe))
		require.Equal(t, plain.Pix, probed.Pix)

		// Whatever came out is also a picture to encode.
		require.NoError(t, Coder{}.DecodeTile(probed, Coder{}.EncodeTile(nil, plain, p), p, nil))
		require.Equal(t, plain.Pix, probed.Pix)
	})
}

func BenchmarkTile(b *testing.B) {
	tiles := map[string]*raster.Image{
		"photo":    raster.New(TileSize, TileSize, raster.RGB8),
		"flat":     raster.New(TileSize, TileSize, raster.RGB8),
		"constant": raster.New(TileSize, TileSize, raster.Grey8),
	}
	r := rand.New(rand.NewPCG(1, 2))
	for i := range tiles["photo"].Pix {
		tiles["photo"].Pix[i] = byte(i>>14 + i%(3*TileSize)>>6 + r.IntN(12))
	}
	copy(tiles["flat"].Pix, tiles["photo"].Row(0))
	p := method.Params{WordLength: 64}
	for name, tile := range tiles {
		data := Coder{}.EncodeTile(nil, tile, p)
		run := func(what string, step func()) {
			b.Run(name+"/"+what, func(b *testing.B) {
				for b.Loop() {
					step()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*tile.Width*tile.Height), "ns/pixel")
			})
		}
		run("encode", func() { Coder{}.EncodeTile(nil, tile, p) })
		run("decode", func() { require.NoError(b, Coder{}.DecodeTile(tile, data, p, nil)) })
	}
}
