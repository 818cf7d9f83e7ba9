package background

import (
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/method/frametest"
	"nrp-studio/internal/raster"
)

func TestPromise(t *testing.T)     { frametest.CheckPromise(t, Coder{}) }
func TestSlowDrift(t *testing.T)   { frametest.CheckSlowDrift(t, Coder{}) }
func TestSurvey(t *testing.T)      { frametest.CheckSurvey(t, Coder{}) }
func FuzzDecodeFrame(f *testing.F) { frametest.Fuzz(f, Coder{}) }

// The example of docs/format/background.md.
func TestWorkedExample(t *testing.T) {
	row := func(samples ...byte) *raster.Image {
		return &raster.Image{Format: raster.Grey8, Width: len(samples), Height: 1, Stride: len(samples), Pix: samples}
	}
	p, previous, decoded := method.Params{WordLength: 16, Threshold: 2}, row(50, 50, 50, 50, 50, 50), raster.New(6, 1, raster.Grey8)
	data := Coder{}.EncodeFrame(nil, decoded, row(51, 48, 57, 53, 44, 50), previous, p)
	require.Equal(t, []byte{50, 50, 57, 53, 44, 50}, decoded.Pix)

	want := bitio.NewWriter(nil)
	for _, bit := range strings.ReplaceAll("011 011 11 11 01  00000101 011111 011000  011 11 01", " ", "") {
		want.Write(uint64(bit-'0'), 1)
	}
	require.Equal(t, want.Finish(), data)

	var detail inspect.Detail
	require.NoError(t, Coder{}.DecodeFrame(decoded, previous, data, p, &method.Probe{Detail: &detail, At: image.Pt(1, 0)}))
	require.Equal(t, []int32{0, 0, 7, 3, -6, 0}, detail.Coefficients)
	require.Equal(t, []inspect.Array{{
		Content: inspect.Differences, Rows: 2, Values: []int{5, 1, 4}, Bases: []int{6}, WordBits: 6, Words: []uint64{31, 24}, Offset: 20,
		Places: []image.Rectangle{image.Rect(2, 0, 3, 1), image.Rect(3, 0, 4, 1), image.Rect(4, 0, 5, 1)},
	}}, detail.Arrays)
}
