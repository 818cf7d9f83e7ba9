package inspector

import (
	"bytes"
	"image"
	"image/jpeg"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view"
)

func TestWhyThisSizeHoldsTheUsersOwnFileUnderEveryMethod(t *testing.T) {
	for method, steps := range map[codec.Method]int{codec.Weighted: 7, codec.NRP: 7, codec.AOP: 8, codec.Polyadic: 4, codec.Lossless: 4} {
		data := sampleFile(t, method)
		r := newRig[*whyView](t, NewBitsView, data)
		r.press(keys.WhyThisSize)
		assert.Equal(t, method == codec.Weighted, r.view.ladder.trouble != "", "only weighted needs the original: %s", method)

		document := *r.state.Document
		document.Source = &picture.Picture{Pixels: surveytest.Picture(96, 40, raster.RGB8)}
		r.state.Document = &document
		r.view.Show(r.state)
		r.Settle()
		chart, own := r.view.ladder, 0
		require.Len(t, chart.Steps, steps, method)
		for _, bar := range chart.Steps {
			assert.NotEmpty(t, stepSentence(bar.Code))
			if bar.Own {
				own++
				assert.EqualValues(t, method.String(), bar.Code)
				assert.EqualValues(t, len(data), bar.Bytes)
			}
		}
		assert.Equal(t, 1, own)
		assert.Equal(t, method.IsTransform(), chart.JPEG.Bytes > 0)
		for _, height := range []int{550, 260, 100} {
			chart.draw(sketch.NewPen(1000, height, 1))
		}
		r.press(keys.WhyThisSize)
		assert.True(t, r.view.bitsView.Figure().Visible())
	}
}

func TestWhyThisSizeOfARepackedJPEG(t *testing.T) {
	var source bytes.Buffer
	require.NoError(t, jpeg.Encode(&source, surveytest.Picture(96, 40, raster.RGB8), nil))
	p, err := picture.Decode(t.Context(), source.Bytes())
	require.NoError(t, err)
	data, _, err := compress.Encode(t.Context(), p, compress.Settings{Options: codec.Options{Method: codec.JPEG}}, nil)
	require.NoError(t, err)
	r := newRig[*whyView](t, NewBitsView, data)
	r.press(keys.WhyThisSize)
	chart := r.view.ladder
	assert.Contains(t, chart.summary(), "those of your JPEG")
	assert.EqualValues(t, source.Len(), chart.JPEG.Bytes)
	own := chart.Steps[len(chart.Steps)-1]
	assert.NotEmpty(t, stepSentence(own.Code))
	assert.Equal(t, []string{"repacked", "source JPEG"}, []string{stepName(own), stepName(chart.JPEG)})
}

func TestEveryViewDrawsOblongBlocksWithoutQuantisation(t *testing.T) {
	for _, size := range []image.Point{{32, 4}, {4, 16}} {
		o := codec.Options{Method: codec.AOP, BlockSize: size.X, BlockHeight: size.Y, NoQuantise: true}
		data := surveytest.Encode(t, surveytest.Picture(50, 21, raster.RGB8), o)
		for _, newView := range []func(*view.Context) view.View{NewPlanesView, NewRunsView, NewBitsView, NewFileView} {
			r := newRig[view.View](t, newView, data)
			r.Selection.Select(image.Pt(49, 20))
			for range 2 {
				r.press(keys.NextSource)
				r.window.Canvas().Capture()
			}
			assert.NotEmpty(t, r.legend())
		}
	}
}

func TestAFlipShowsItsHarmAndIsUndoneWithoutTouchingTheResult(t *testing.T) {
	data := sampleFile(t, codec.NRP)
	r := newRig[*fileView](t, NewFileView, bytes.Clone(data))
	v := r.view
	r.Selection.Select(image.Pt(16, 8))
	r.Settle()
	r.window.Canvas().Capture()
	r.Scene.SetZoom(64)
	start := v.hex.block.Offset
	test.Tap(v.bits[start%8])
	r.Settle()
	assert.Equal(t, data[start/8]^0x80>>(start%8), v.hex.data[start/8])
	assert.Equal(t, data, r.state.Result.Data, "this is what Save writes")
	assert.Contains(t, strings.Join(v.outcomeSentences(), " "), "lost its place in the block at 16, 8 (Y)")
	assert.Contains(t, r.legend(), "Harmed blocks")
	assert.Equal(t, r.state.Result.Stored.Bounds(), r.Scene.Frame().Visible(), "all the harm is in sight")
	r.window.Canvas().Capture()

	v.hex.move(1)
	test.Tap(v.bits[0])
	r.Settle()
	assert.Contains(t, v.outcomeSentences()[1], "signature")

	r.press(keys.UndoFlip)
	assert.NotEmpty(t, v.outcome.Harmed)
	test.Tap(v.undo)
	assert.Equal(t, data, v.hex.data)
	assert.True(t, v.undo.Disabled())
	assert.True(t, v.treePane.Visible())
}
