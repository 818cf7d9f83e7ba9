package peers

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// scene has waves and grain, and with alpha a clear left margin.
func scene(width, height, channels int) *picture.Picture {
	m, random := raster.New(width, height, raster.Format{Channels: channels, Depth: 8}), rand.New(rand.NewPCG(1, 2))
	for y := range height {
		for x := range width {
			grain := random.NormFloat64() * 5
			for c := range m.Colours() {
				m.SetSample(x, y, c, uint16(128+grain+60*math.Sin(float64(x+9*c)/11)*math.Cos(float64(y)/7)))
			}
			if m.HasAlpha() && x >= 16 {
				m.SetSample(x, y, channels-1, 255)
			}
		}
	}
	return &picture.Picture{Pixels: m}
}

func psnr(t *testing.T, a, b *raster.Image) float64 {
	value, err := metrics.PSNR(t.Context(), a, b)
	require.NoError(t, err)
	return value
}

func eachPeer(t *testing.T, test func(*testing.T, Peer)) {
	for _, peer := range All {
		if !testing.Short() || !encoders[peer].slow {
			t.Run(peer.Name(), func(t *testing.T) { test(t, peer) })
		}
	}
}

func TestFilesCarryPixelsAlphaAndMetadata(t *testing.T) {
	eachPeer(t, func(t *testing.T, peer Peer) {
		for channels := 1; channels <= 4; channels++ {
			source := scene(49, 33, channels)
			source.Profile, source.EXIF = bytes.Repeat([]byte("profile"), 10001), []byte("MM\x00*\x00\x00\x00\x08\x00\x00\x00\x00\x00\x00")
			result, err := peer.Encode(t.Context(), source, 90)
			require.NoError(t, err)
			assert.Greater(t, psnr(t, source.Pixels, result.Pixels), 33.0)
			assert.Equal(t, source.Pixels.Colours(), result.Pixels.Colours())
			assert.Equal(t, source.Pixels.HasAlpha() && peer != JPEG, result.Pixels.HasAlpha())

			reopened, err := picture.Decode(t.Context(), result.Data)
			require.NoError(t, err)
			assert.EqualValues(t, peer.Name(), reopened.Format)
			assert.Equal(t, source.Profile, reopened.Profile)
			assert.Equal(t, source.EXIF, reopened.EXIF)
		}
	})
}

func TestMatchReachesASizeThatAQualityGives(t *testing.T) {
	eachPeer(t, func(t *testing.T, peer Peer) {
		source := scene(64, 64, 3)
		known, err := peer.Encode(t.Context(), source, 81)
		require.NoError(t, err)
		var shares []float64
		matched, err := peer.Match(t.Context(), source, len(known.Data), func(share float64) { shares = append(shares, share) })
		require.NoError(t, err)
		assert.InEpsilon(t, len(known.Data), len(matched.Data), 0.02)
		assert.True(t, slices.IsSorted(shares))
		assert.Equal(t, 1.0, shares[len(shares)-1])
	})
}

func TestCancellationAndLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, peer := range All {
		_, err := peer.Match(ctx, scene(8, 8, 3), 500, nil)
		assert.ErrorIs(t, err, context.Canceled)
	}
	_, err := WebP.Encode(t.Context(), scene(20000, 1, 1), 50)
	assert.ErrorContains(t, err, "WebP holds at most 16383")
}

func TestSearchFindsTheNearestOfAllQualities(t *testing.T) {
	size := func(quality int) int { return 900 + 40*quality + int(math.Exp(float64(quality)/9)) }
	for target := 1; target < 200000; target += target/5 + 1 {
		miss := func(quality int) float64 { return math.Abs(math.Log(float64(size(quality)) / float64(target))) }
		tries := 0
		got, err := search{first: usualQuality}.nearest(target, func(quality int) (int, error) { tries++; return size(quality), nil })
		require.NoError(t, err)
		assert.LessOrEqual(t, tries, 8)
		for quality := MinQuality; quality <= MaxQuality; quality++ {
			require.LessOrEqual(t, miss(got), miss(quality))
		}
	}
}

func TestSampleSpansThePicture(t *testing.T) {
	for _, size := range [][2]int{{3000, 30}, {641, 700}, {70, 2000}} {
		m := raster.New(size[0], size[1], raster.Grey8)
		for i := range m.Pix {
			m.Pix[i] = byte(1 + 2*(i%m.Width)/m.Width + 2*(2*(i/m.Width)/m.Height)) // quadrants 1 to 4
		}
		part := sample(m)
		for quadrant := range byte(4) {
			assert.InEpsilon(t, len(part.Pix)/4, bytes.Count(part.Pix, []byte{quadrant + 1}), 0.1)
		}
	}
}

func TestJPEGIsAsStrongAsLibjpegTurbo(t *testing.T) {
	if _, err := exec.LookPath("cjpeg"); err != nil {
		t.Skip("cjpeg is not installed")
	}
	source := scene(256, 192, 3)
	var ppm bytes.Buffer
	require.NoError(t, picture.Encode(t.Context(), &ppm, source, picture.PPM))
	for _, quality := range []int{10, 50, 75, 95} {
		cjpeg := exec.Command("cjpeg", "-baseline", "-optimize", "-quality", fmt.Sprint(quality))
		cjpeg.Stdin = bytes.NewReader(ppm.Bytes())
		file, err := cjpeg.Output()
		require.NoError(t, err)
		theirs, err := picture.Decode(t.Context(), file)
		require.NoError(t, err)
		ours, err := JPEG.Encode(t.Context(), source, quality)
		require.NoError(t, err)
		assert.LessOrEqual(t, len(ours.Data), len(file)*101/100)
		assert.Greater(t, psnr(t, source.Pixels, ours.Pixels), psnr(t, source.Pixels, theirs.Pixels)-0.05)
	}
}

func TestGuessFromASampleIsClose(t *testing.T) {
	source := scene(1300, 700, 3)
	known, err := JPEG.Encode(t.Context(), source, 88)
	require.NoError(t, err)
	guess, err := JPEG.guess(t.Context(), source, len(known.Data))
	require.NoError(t, err)
	assert.InDelta(t, 88, guess, 2)
}
