package jpegenc

import (
	"bytes"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func TestDCTMatchesItsDefinition(t *testing.T) {
	var samples [64]float32
	random := rand.New(rand.NewPCG(1, 2))
	for i := range samples {
		samples[i] = float32(random.IntN(256) - 128)
	}
	got := samples
	dct(&got)
	basis := func(frequency, x int) float64 {
		return math.Cos(float64((2*x+1)*frequency)*math.Pi/16) / math.Sqrt(float64(8-4*min(frequency, 1)))
	}
	for k := range got {
		want := 0.0
		for i, v := range samples {
			want += float64(v) * basis(k%8, i%8) * basis(k/8, i/8)
		}
		assert.InDelta(t, want, got[k], 1e-3)
	}
}

func TestStandardDecoderReadsEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		m := raster.New(1+random.IntN(40), 1+random.IntN(40), raster.Format{Channels: 1 + 2*random.IntN(2), Depth: 8})
		chroma := Chroma(1 + random.IntN(2))
		for i := range m.Pix {
			if m.Pix[i] = byte(random.IntN(2) * 255); chroma == Half && i%m.Channels > 0 {
				m.Pix[i] = m.Pix[i-1] // halved chroma cannot hold coloured noise
			}
		}
		file, err := Encode(t.Context(), m, 100, chroma)
		require.NoError(t, err)
		decoded, err := jpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		require.InDeltaSlice(t, m.Pix, raster.From(decoded).Clone().Pix, 4)
	}
}
