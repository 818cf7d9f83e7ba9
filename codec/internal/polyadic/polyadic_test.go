package polyadic

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// markov returns a picture whose colour changes at each pixel with a probability, to another of so many colours.
func markov(r *rand.Rand, width, height, channels, colours int, change float64) *raster.Image {
	m := raster.New(width+1, height, raster.Format{Channels: channels, Depth: 8}).View(image.Rect(1, 0, width+1, height))
	c := r.IntN(colours)
	for y := range height {
		for x := range width {
			if r.Float64() < change {
				c = (c + 1 + r.IntN(colours-1)) % colours
			}
			for channel := range channels {
				m.SetSample(x, y, channel, uint16(c>>(8*channel)&255))
			}
		}
	}
	return m
}

func eachPicture(check func(m *raster.Image, p method.Params, r *rand.Rand)) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 420 {
		width, height := 1+r.IntN(300), 1+r.IntN(12)
		if i < 28 {
			width, height = 1+r.IntN(2), 1+r.IntN(2)
		}
		colours, change := []int{2, 256, 257, 1<<31 - 1}[r.IntN(4)], []float64{0, 0.01, 0.3, 1}[r.IntN(4)]
		check(markov(r, width, height, 1+i%4, colours, change), method.Params{WordLength: 16 + i%7*8}, r)
	}
}

func TestRoundTrip(t *testing.T) {
	eachPicture(func(m *raster.Image, p method.Params, _ *rand.Rand) {
		data := Coder{}.EncodeTile([]byte{7}, m, p)[1:]
		got := raster.New(m.Width, m.Height, m.Format)
		require.NoError(t, Coder{}.DecodeTile(got, data, p, nil))
		require.Equal(t, m.Clone().Pix, got.Pix)
		require.ErrorIs(t, Coder{}.DecodeTile(got, data[:len(data)-1], p, nil), method.ErrCorrupt)
		require.ErrorIs(t, Coder{}.DecodeTile(got, append(data, 0), p, nil), method.ErrCorrupt)
	})
}

// The example of docs/format/polyadic.md.
func TestWorkedExample(t *testing.T) {
	m := raster.New(6, 2, raster.Grey8)
	copy(m.Pix, []byte{9, 9, 9, 5, 5, 7, 7, 7, 7, 7, 9, 9})
	p, probe := method.Params{WordLength: 16}, &method.Probe{Detail: new(inspect.Detail)}
	data := Coder{}.EncodeTile(nil, m, p)
	require.NoError(t, Coder{}.DecodeTile(m, data, p, probe))
	require.Len(t, data, 24)

	lengths, colours := probe.Detail.Arrays[0], probe.Detail.Arrays[1]
	require.Equal(t, []int{3, 2, 1, 4, 2}, lengths.Values[:5])
	require.Equal(t, []int{3, 4}, lengths.Bases)
	require.Equal(t, []uint64{9, 3, 4, 0}, lengths.Words[:4])
	require.Equal(t, []int{3, 3}, colours.Bases)
	require.Equal(t, []uint64{1, 8, 0, 0}, colours.Words[:4])
}

func TestLongRunsAreCut(t *testing.T) {
	var lengths []int
	for _, length := range runs(raster.New(300, 2, raster.RGB8)) {
		lengths = append(lengths, length)
	}
	require.Equal(t, []int{128, 128, 44, 128, 128, 44}, lengths)
}

func TestProbeAgreesWithTheData(t *testing.T) {
	eachPicture(func(m *raster.Image, p method.Params, r *rand.Rand) {
		data := Coder{}.EncodeTile(nil, m, p)
		var survey inspect.Tile
		var detail inspect.Detail
		at := image.Pt(r.IntN(m.Width), r.IntN(m.Height))
		require.NoError(t, Coder{}.DecodeTile(m.Clone(), data, p, &method.Probe{Tile: &survey, Detail: &detail, At: at}))

		total, area := survey.Shared.Total(), 0
		for _, cost := range survey.Costs {
			total += cost.Total()
		}
		require.InDelta(t, 8*len(data), total, 0)
		for _, block := range survey.Blocks {
			area += block.Rect.Dx() * block.Rect.Dy()
		}
		require.Equal(t, m.Width*m.Height, area)

		starts, next := make([]bool, area), 0
		for _, length := range runs(m) {
			starts[next], next = true, next+length
		}
		require.Equal(t, starts, survey.RunStarts)

		require.True(t, at.In(detail.Rect))
		for _, a := range detail.Arrays {
			reader := bitio.NewReader(data)
			reader.Rewind(a.Offset)
			for _, word := range a.Words {
				require.Equal(t, word, reader.Read(a.WordBits))
			}
			if place := a.Places[0]; a.Content == inspect.PixelRuns {
				require.Equal(t, place.Dx(), a.Values[0])
			} else if a.Channel != inspect.AllChannels {
				require.EqualValues(t, m.Sample(place.Min.X, place.Min.Y, a.Channel), a.Values[0])
			}
		}
	})
}

func FuzzDecodeTile(f *testing.F) {
	shape := func(kind uint8) (int, method.Params) {
		return 1 + int(kind%4), method.Params{WordLength: 16 + int(kind%7)*8}
	}
	r := rand.New(rand.NewPCG(1, 2))
	for kind := range uint8(8) {
		channels, p := shape(kind)
		f.Add(Coder{}.EncodeTile(nil, markov(r, 150, 2, channels, 2<<(4*min(kind, 6)), float64(kind)/7), p), kind, uint8(149), uint8(1))
	}
	f.Fuzz(func(t *testing.T, data []byte, kind, width, height uint8) {
		channels, p := shape(kind)
		m := raster.New(1+int(width), 1+int(height%8), raster.Format{Channels: channels, Depth: 8})
		probe := &method.Probe{Tile: new(inspect.Tile), Detail: new(inspect.Detail)}
		if err := (Coder{}).DecodeTile(m, data, p, probe); err != nil {
			require.ErrorIs(t, err, method.ErrCorrupt)
			return
		}
		again := raster.New(m.Width, m.Height, m.Format)
		require.NoError(t, Coder{}.DecodeTile(again, Coder{}.EncodeTile(nil, m, p), p, nil))
		require.Equal(t, m.Pix, again.Pix)
	})
}
