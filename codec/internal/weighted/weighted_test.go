package weighted

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

const lookTools = method.SecondModel | method.Perceptual

// scene has a gradient, slanted saturated edges, a wave and noise, so that every tool has work.
func scene(width, height int, format raster.Format, seed uint64) *raster.Image {
	random := rand.New(rand.NewPCG(seed, 1))
	picture := raster.New(width, height, format)
	for y := range height {
		for x := range width {
			wave, noise := 25*math.Sin(float64(x*y)/90), random.IntN(1+x%64/3)
			for channel := range format.Channels {
				v := 40 + (x+2*y)/3%90 + 30*channel + int(wave) + noise
				if (3*x+y)%97 < 20 {
					v = 255 * (1 - min(channel, 1))
				}
				picture.SetSample(x, y, channel, uint16(min(v, 255)))
			}
		}
	}
	return picture
}

func decoded(t *testing.T, like *raster.Image, data []byte, p method.Params, probe *method.Probe) *raster.Image {
	t.Helper()
	out := raster.New(like.Width, like.Height, like.Format)
	require.NoError(t, Coder{}.DecodeTile(out, data, p, probe))
	return out
}

func psnr(a, b *raster.Image) float64 {
	sum := 1e-9
	for i, v := range a.Pix {
		difference := float64(v) - float64(b.Pix[i])
		sum += difference * difference
	}
	return 10 * math.Log10(255*255*float64(len(a.Pix))/sum)
}

func TestEverySettingRoundTripsAtAnySize(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 120 {
		format := []raster.Format{raster.RGB8, raster.Grey8}[round%2]
		picture := scene(1+random.IntN(1+round), 1+random.IntN(1+round), format, uint64(round))
		p := method.Params{
			Quality: []int{1, 75, 100}[random.IntN(3)], BlockSize: []int{0, 0, 4, 8, 16, 32}[random.IntN(6)],
			WordLength: 16 + 8*random.IntN(7), Effort: method.Effort(random.IntN(3)),
			Tools: method.Tools(random.Uint32()) & lookTools,
		}
		data := Coder{}.EncodeTile(nil, picture, p)
		out := decoded(t, picture, data, p, nil)
		name := fmt.Sprintf("%dx%d %+v", picture.Width, picture.Height, p)
		require.Greater(t, psnr(picture, out), map[int]float64{1: 6, 75: 21, 100: 44}[p.Quality], name)

		// The plain, observed decoder is the twin of the fast one.
		var survey inspect.Tile
		require.Equal(t, out.Pix, decoded(t, picture, data, p, &method.Probe{Tile: &survey}).Pix, name)
		for _, b := range survey.Blocks {
			require.True(t, p.BlockSize == 0 || b.Rect.Dx() == p.BlockSize, name)
		}
	}
}

func TestResultsDoNotDependOnEarlierTiles(t *testing.T) {
	picture, other := scene(75, 53, raster.RGB8, 1), scene(130, 90, raster.RGB8, 2)
	for effort := range efforts {
		p := method.Params{Quality: 60, WordLength: 32, Effort: method.Effort(effort), Tools: lookTools}
		data, usedEncoder, usedDecoder := new(encoder).encode(nil, picture, p), new(encoder), new(decoder)
		require.NoError(t, usedDecoder.decode(other.Clone(), usedEncoder.encode(nil, other, p), p, nil))
		require.Equal(t, data, usedEncoder.encode(nil, picture, p))

		fresh, again := picture.Clone(), picture.Clone()
		require.NoError(t, new(decoder).decode(fresh, data, p, nil))
		require.NoError(t, usedDecoder.decode(again, data, p, nil))
		require.Equal(t, fresh.Pix, again.Pix)
	}
}

func TestExtremeLevelsSurvive(t *testing.T) {
	for _, period := range []int{1, 4, 32} {
		picture := raster.New(64, 64, raster.RGB8)
		for i := range picture.Pix {
			picture.Pix[i] = byte(255 * ((i/3%64/period + i/192/period + i%3/2) % 2))
		}
		for effort := range efforts {
			p := method.Params{Quality: 100, WordLength: 16, Effort: method.Effort(effort), Tools: lookTools}
			require.Greater(t, psnr(picture, decoded(t, picture, Coder{}.EncodeTile(nil, picture, p), p, nil)), 45.0)
		}
	}
}

func TestSizeAndFidelityRiseWithQuality(t *testing.T) {
	picture := scene(128, 96, raster.RGB8, 3)
	// Tuned for the eye, a little more quality need not give more PSNR.
	for tools, stride := range map[method.Tools]int{method.SecondModel: 4, lookTools: 12} {
		size, fidelity := 0, 0.0
		for quality := 4; quality <= 100; quality += stride {
			p := method.Params{Quality: quality, WordLength: 64, Tools: tools}
			data := Coder{}.EncodeTile(nil, picture, p)
			got := psnr(picture, decoded(t, picture, data, p, nil))
			require.Greater(t, len(data), size, "quality %d", quality)
			require.Greater(t, got, fidelity, "quality %d", quality)
			size, fidelity = len(data), got
		}
	}
}

func TestSurveyAndDetailAccountForEveryBit(t *testing.T) {
	picture, p := scene(100, 70, raster.RGB8, 4), method.Params{Quality: 80, WordLength: 24, Tools: lookTools}
	data := Coder{}.EncodeTile(nil, picture, p)
	var survey inspect.Tile
	decoded(t, picture, data, p, &method.Probe{Tile: &survey})
	byKind, byBlock := 0.0, 0.0
	for _, c := range survey.Costs {
		byKind += c.Total()
	}
	for i, b := range survey.Blocks {
		byBlock += b.Bits
		if i%9 != 0 {
			continue
		}
		var detail inspect.Detail
		decoded(t, picture, data, p, &method.Probe{Detail: &detail, At: b.Rect.Min, Channel: b.Channel})
		require.Equal(t, b, detail.Block)
		levels, own := survey.Levels[b.Channel], 0.0
		for cell, level := range detail.Coefficients {
			at := b.Rect.Min.Add(image.Pt(cell%b.Rect.Dx(), cell/b.Rect.Dx()))
			require.EqualValues(t, levels.Values[at.Y*levels.Stride+at.X], level)
			require.True(t, level == 0 || detail.CellBits[cell] > 0)
		}
		for _, word := range detail.Words {
			stored := data[word.Span.Offset/8:]
			require.Equal(t, uint64(stored[0])<<16|uint64(stored[1])<<8|uint64(stored[2]), word.Value)
			for _, digit := range word.Digits {
				require.LessOrEqual(t, word.Value-digit.Low, digit.Size)
				if digit.Own {
					own += digit.Bits
				}
			}
		}
		require.InDelta(t, b.Bits, own, 1e-6)
	}
	require.InDelta(t, byKind, byBlock, 1e-6)
	require.InDelta(t, float64(8*len(data)), byKind+survey.Shared.Total(), 1e-6)
	require.Less(t, survey.Shared.Total(), 230.0)
}

func TestDroppingPlanesCostsFidelityByTheirWeight(t *testing.T) {
	picture, p := scene(96, 96, raster.RGB8, 5), method.Params{Quality: 95, WordLength: 64}
	data := Coder{}.EncodeTile(nil, picture, p)
	whole := decoded(t, picture, data, p, nil)
	p.DropPlanes = 1 << 20
	require.Equal(t, whole.Pix, decoded(t, picture, data, p, nil).Pix)
	fidelity := psnr(picture, whole)
	for _, planes := range []uint32{1, 3, 15, 255} {
		p.DropPlanes = planes
		got := psnr(picture, decoded(t, picture, data, p, nil))
		require.Less(t, got, fidelity)
		fidelity = got
	}
}

func TestWrongLengthIsRefused(t *testing.T) {
	picture, p := scene(40, 40, raster.RGB8, 6), method.Params{Quality: 75, WordLength: 32}
	data := Coder{}.EncodeTile(nil, picture, p)
	for _, wrong := range [][]byte{nil, data[:len(data)-4], data[:len(data)-1], append(data[:len(data):len(data)], 0, 0, 0, 0)} {
		require.ErrorIs(t, Coder{}.DecodeTile(picture, wrong, p, nil), method.ErrCorrupt)
	}
}

func TestSeamsRampSmallStepsAndKeepEdges(t *testing.T) {
	for step, want := range map[byte][]byte{8: {100, 101, 102, 103, 105, 106, 107, 108}, 90: {100, 100, 100, 100, 190, 190, 190, 190}} {
		picture := raster.New(8, 1, raster.Grey8)
		for x := range picture.Pix {
			picture.Pix[x] = 100 + step*byte(x/4)
		}
		Coder{}.SmoothSeam(picture, image.Rect(4, 0, 8, 1), true, method.Params{Quality: 30})
		require.Equal(t, want, picture.Pix)
	}
}

func TestTransformsInvertAndRoundAlikeEverywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for b := range bases {
		for size := range sizes {
			s := node{n: unitSide << size}
			var samples, coefficients, back kernel.Block
			for i := range s.n * s.n {
				_, fraction := math.Modf(math.Abs(b.entry(s.n, i/s.n, i%s.n)))
				require.Greater(t, math.Abs(fraction-0.5), 1e-4)
				samples[i/s.n*kernel.Side+i%s.n] = int16(random.IntN(8161) - 4080)
			}
			b.forward(&coefficients, &samples, s)
			b.inverse(&back, &coefficients, s, s.n)
			for i := range s.n * s.n {
				at := i/s.n*kernel.Side + i%s.n
				require.InDelta(t, samples[at], back[at], 12)
			}
		}
	}
}

func TestOriginsInvertTransitions(t *testing.T) {
	for from, next := range trellisTransitions {
		for parity, to := range next {
			require.EqualValues(t, from, origins[to][parity])
		}
	}
}
