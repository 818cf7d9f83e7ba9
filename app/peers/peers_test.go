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
		if !testing.Short() || peer == JPEG {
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

func TestAVIFHasStraightAlphaAndCodePoints(t *testing.T) {
	if testing.Short() {
		t.Skip("compiling the AVIF encoder takes seconds")
	}
	faint := scene(32, 32, 4)
	for i := 3; i < len(faint.Pixels.Pix); i += 4 {
		faint.Pixels.Pix[i] = byte(1 + i%5)
	}
	for _, e := range []encoder{encoders[AVIF], AVIF.encoder()} { // the second is avifenc, where that is installed
		file, err := e.file(t.Context(), faint, faint.Pixels, 95)
		require.NoError(t, err)
		assert.Contains(t, string(file), "nclx\x00\x01\x00\x0d\x00\x06\x80", e.library)
		decoded, err := e.decode(t.Context(), faint, file)
		require.NoError(t, err)
		assert.Equal(t, faint.Pixels.Sample(9, 9, 3), decoded.Sample(9, 9, 3))
		// Without the link to its alpha, the file shows the colour as it is stored.
		opaque, err := e.decode(t.Context(), faint, bytes.Replace(file, []byte("auxl"), []byte("free"), 1))
		require.NoError(t, err)
		assert.Greater(t, psnr(t, faint.Pixels.Convert(raster.RGB8), opaque), 40.0, e.library)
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
