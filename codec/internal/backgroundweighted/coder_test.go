package backgroundweighted

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/method/frametest"
	"nrp-studio/internal/raster"
)

func TestPromise(t *testing.T)     { frametest.CheckPromise(t, Coder{}) }
func TestSlowDrift(t *testing.T)   { frametest.CheckSlowDrift(t, Coder{}) }
func TestSurvey(t *testing.T)      { frametest.CheckSurvey(t, Coder{}) }
func FuzzDecodeFrame(f *testing.F) { frametest.Fuzz(f, Coder{}) }

func TestUnchangedTileCostsNextToNothing(t *testing.T) {
	still := frametest.Scene(256, 256, raster.RGB8, 0)
	data := Coder{}.EncodeFrame(nil, raster.New(256, 256, raster.RGB8), still, still, method.Params{WordLength: 64})
	require.LessOrEqual(t, len(data), 16)
}

func TestDetailAccountsForItsBlock(t *testing.T) {
	p := method.Params{WordLength: 24, Threshold: 1}
	previous, decoded := frametest.Scene(30, 20, raster.RGB8, 0), raster.New(30, 20, raster.RGB8)
	data := Coder{}.EncodeFrame(nil, decoded, frametest.Scene(30, 20, raster.RGB8, 3), previous, p)
	var detail inspect.Detail
	require.NoError(t, Coder{}.DecodeFrame(decoded, previous, data, p, &method.Probe{Detail: &detail, At: image.Pt(10, 9), Channel: 2}))

	require.Equal(t, image.Rect(8, 8, 16, 16), detail.Rect)
	require.EqualValues(t, int(decoded.Sample(10, 9, 2))-int(previous.Sample(10, 9, 2)), detail.Coefficients[8+2])
	own := 0.0
	for _, word := range detail.Words {
		for _, digit := range word.Digits {
			if digit.Own {
				own += digit.Bits
			}
		}
	}
	require.Positive(t, own)
	require.InDelta(t, detail.Bits, own, 1e-6)
}
