package codec

import (
	"bytes"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func TestEveryMethodAndFormatComesBackWithExactAlpha(t *testing.T) {
	for _, m := range Methods() {
		for channels := 1; channels <= 4 && m.known(); channels++ {
			picture := raster.New(530, 9, raster.Format{Channels: channels, Depth: 8})
			for i := range picture.Pix {
				picture.Pix[i] = byte(i%picture.Stride/channels/3 + 20*(i%channels))
			}
			var file bytes.Buffer
			require.NoError(t, Encode(&file, picture, &Options{Method: m, Quality: 95}))
			back, name, err := image.Decode(&file)
			require.NoError(t, err)
			require.Equal(t, "nrp", name)
			for x := range picture.Width {
				want, _, _, wantAlpha := picture.At(x, 4).RGBA()
				got, _, _, gotAlpha := back.At(x, 4).RGBA()
				require.InDelta(t, want, got, 6*257, "%s, %d channels", m, channels)
				require.Equal(t, wantAlpha, gotAlpha)
			}
		}
	}
}
