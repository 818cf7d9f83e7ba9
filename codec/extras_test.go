package codec

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

var sampleExtras = Extras{
	XMP: []byte("<x:xmpmeta/>"), IPTC: []byte("\x1c\x02\x74\x00\x06Studio"),
	Texts:      []Text{{Key: "Comment"}, {Key: "Title", Language: "uk", TranslatedKey: "Назва", Value: "Кава"}},
	Resolution: Resolution{X: 204, Y: 97.5}, CodePoints: CodePoints{9, 16},
}

func TestGoldenFilesKeepTheirExtrasInVersion1(t *testing.T) {
	for _, m := range []Method{Lossless, Background} {
		data, err := os.ReadFile(filepath.Join(goldenFolder, m.String()+"_extras.nrp"))
		require.NoError(t, err)
		fresh := goldenRecipe{"extras", 5, 3, 3, 8, Options{Extras: sampleExtras}}.encode(t, m)
		require.Equal(t, sampleExtras, opened(t, fresh).Info().Extras)
		require.Equal(t, sampleExtras, opened(t, data).Info().Extras)
		require.Equal(t, 1, opened(t, data).Info().Version)
	}
}

func TestATextCannotHoldAZeroByte(t *testing.T) {
	o := Options{Extras: Extras{Texts: []Text{{Key: "Title", Value: "a\x00b"}}}}
	require.ErrorContains(t, Encode(io.Discard, raster.New(1, 1, raster.Grey8), &o), "zero byte")
}

func TestASenselessResolutionIsLeftOut(t *testing.T) {
	for _, x := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		require.Empty(t, (&Extras{Resolution: Resolution{X: x, Y: 1}}).chunks()[container.KindResolution])
	}
}

func FuzzExtras(f *testing.F) {
	for kind, body := range sampleExtras.chunks() {
		f.Add(kind, body)
	}
	f.Fuzz(func(t *testing.T, kind byte, body []byte) {
		e := extrasIn(map[byte][]byte{kind: body})
		require.NoError(t, e.check())
		require.Equal(t, e, extrasIn(e.chunks()))
	})
}
