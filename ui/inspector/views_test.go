package inspector

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app"
	"nrp-studio/app/survey"
	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/view"
	"nrp-studio/ui/view/viewtest"
)

// rig is a view in a window, on an opened .nrp file.
type rig[V view.View] struct {
	*viewtest.Bench
	view   V
	state  app.State
	window fyne.Window
}

func newRig[V view.View](t *testing.T, newView func(*view.Context) view.View, data []byte) *rig[V] {
	t.Helper()
	document, err := app.OpenBytes(t.Context(), "a.nrp", data)
	require.NoError(t, err)
	r := &rig[V]{Bench: viewtest.New(t), state: app.State{Document: document, Result: document.Opened}}
	r.view, _ = newView(r.Context).(V)
	r.Scene.SetPictureSize(document.Size)
	r.window = r.Window(r.view.Figure())
	r.view.Show(r.state)
	r.Settle()
	t.Cleanup(func() { assert.Empty(t, r.Errors) })
	return r
}

func (r *rig[V]) press(keys ...fyne.KeyName) {
	for _, key := range keys {
		if handler, ok := view.View(r.view).(view.KeyHandler); ok {
			handler.HandleKey(key)
		}
		r.Settle()
	}
}

// legend returns the words of the figure, which are all in its legend.
func (r *rig[V]) legend() string {
	var texts []string
	for _, object := range test.LaidOutObjects(r.view.Figure()) {
		if text, ok := object.(*canvas.Text); ok {
			texts = append(texts, text.Text)
		}
	}
	return strings.Join(texts, " ")
}

func sampleFile(t *testing.T, method codec.Method) []byte {
	return surveytest.Encode(t, surveytest.Picture(96, 40, raster.RGB8), codec.Options{Method: method})
}

func TestPlanesAreChosenAndSwitchedOffFromTheKeyboard(t *testing.T) {
	r := newRig[*planesView](t, NewPlanesView, sampleFile(t, codec.NRP))
	assert.Contains(t, r.legend(), "Plane 7 of the R pixels")
	r.press(fyne.KeyV)
	assert.Contains(t, r.legend(), "Plane 0 of the Y coefficients")
	r.press(fyne.KeyD, fyne.KeyH)
	assert.Contains(t, r.legend(), "Signs of the U coefficients")
	r.press(fyne.KeyX)
	assert.Contains(t, r.legend(), "Signs", "signs cannot be switched off")

	r.press(fyne.KeyA, fyne.KeyX, fyne.KeyA, fyne.KeyX)
	assert.Regexp(t, `Planes switched off: 0, 1 .* with all planes: \d+\.\d\d dB`, r.legend())
	test.Tap(r.view.restore)
	r.Settle()
	assert.Regexp(t, "All planes are on .* exact", r.legend())

	r.press(fyne.KeyC, fyne.KeyV, fyne.KeyV)
	assert.Contains(t, r.legend(), "Plane 7 of the G pixels")
}

func (r *rig[V]) open(t *testing.T, data []byte) {
	t.Helper()
	document, err := app.OpenBytes(t.Context(), "a.nrp", data)
	require.NoError(t, err)
	r.state = app.State{Document: document, Result: document.Opened}
	r.view.Show(r.state)
	r.Settle()
}

func TestAChangeOfMethodLeavesNoEmptyPlane(t *testing.T) {
	m := raster.New(256, 256, raster.Grey8)
	for i := range m.Pix {
		m.Pix[i] = byte(200 + i*i%23 + i%256/8)
	}
	r := newRig[*planesView](t, NewPlanesView, surveytest.Encode(t, m, codec.Options{Method: codec.NRP, Quality: 100}))
	assert.Equal(t, 5, r.view.plane, "the planes above it hold only ones")
	r.press(fyne.KeyV)
	r.view.open(5)
	r.Settle()
	r.open(t, surveytest.Encode(t, m, codec.Options{Method: codec.AOP, Quality: 60}))
	shown := r.view.summaries[slices.IndexFunc(r.view.summaries, func(s survey.Summary) bool { return s.Plane == r.view.plane })]
	assert.Greater(t, shown.Ones, visibleShare)
}

func TestTheSheetShowsEveryPlaneAtTheScenesZoom(t *testing.T) {
	r := newRig[*planesView](t, NewPlanesView, sampleFile(t, codec.NRP))
	r.press(fyne.KeyC)
	r.window.Canvas().Capture()
	assert.Len(t, r.view.sheet.Objects, 8)
	assert.Regexp(t, "Plane 7 · .* Plane 0 · ", r.legend())
	assert.InDelta(t, r.view.sheet.panes[7].picture.Size().Width, r.Scene.Frame().Screen.X, 1)
}

func TestAClickOnAFrequencySelectsItsBlock(t *testing.T) {
	r := newRig[*planesView](t, NewPlanesView, sampleFile(t, codec.NRP))
	r.press(fyne.KeyV, fyne.KeyV)
	r.window.Canvas().Capture()
	place := r.Scene.Frame().ToScreen(image.Rect(12+3, 5+2, 12+4, 5+3)).Min // in the second band each way
	test.TapAt(r.view.picture, fyne.NewPos(float32(place.X+1), float32(place.Y+1)))
	at, _ := r.Selection.At()
	assert.Equal(t, image.Pt(3, 2), at.Div(8))
}

func TestRunsAreDrawnOnceZoomedInAndWeightedOffersNRP(t *testing.T) {
	r := newRig[*runsView](t, NewRunsView, surveytest.Encode(t, surveytest.Picture(400, 40, raster.RGB8), codec.Options{}))
	r.window.Canvas().Capture()
	assert.Contains(t, r.legend(), "runs per pixel")
	assert.Contains(t, r.view.explanation.Sentence, "A run is a stretch of equal bits")
	assert.Contains(t, r.view.explanation.Sentence, "Only nrp and aop store these runs")
	assert.Equal(t, "Switch to nrp", r.view.explanation.Offer)

	test.Tap(r.view.zoom)
	r.Settle()
	assert.Contains(t, r.legend(), "run of ones")
	r.open(t, surveytest.Encode(t, surveytest.Picture(400, 40, raster.RGB8), codec.Options{Method: codec.NRP}))
	assert.Contains(t, r.view.explanation.Sentence, "scan path")
	assert.Empty(t, r.view.explanation.Offer)
}

func TestBitsMapsWeightedsDecisionsWithTheirShares(t *testing.T) {
	r := newRig[*whyView](t, NewBitsView, sampleFile(t, codec.Weighted))
	for _, title := range []string{"Block size", "Prediction direction", "Transform", "Step", "Transform or pixels"} {
		r.press(fyne.KeyC)
		assert.Contains(t, r.legend(), "Y: "+title)
		area := 0.0
		for _, row := range r.view.shares.rows {
			area += row.area
		}
		assert.InDelta(t, 1, area, 1e-9)
	}
	r.open(t, sampleFile(t, codec.NRP))
	assert.Contains(t, r.legend(), "bits per pixel", "nrp decides nothing")
}

func TestAFileThatIsAllPixelsSaysSoAndShowsTheirPlanes(t *testing.T) {
	m := raster.New(96, 40, raster.RGB8)
	for i := range m.Pix {
		m.Pix[i] = byte(i / 3 * (i / 3) % 7 / 4 * 0xff)
	}
	data := surveytest.Encode(t, m, codec.Options{})
	planes := newRig[*planesView](t, NewPlanesView, data)
	planes.press(fyne.KeyV)
	assert.Contains(t, planes.legend(), "of the R pixels")
	assert.Contains(t, planes.view.explanation.Sentence, "has no coefficients")
	runs := newRig[*runsView](t, NewRunsView, data)
	assert.Contains(t, runs.legend(), "equal pixels")
	assert.Empty(t, runs.view.explanation.Offer, "nrp has no runs of pixels")
}

func TestRunsOfALayeredFileAreThoseOfItsPixelsIfItHasFewCoefficients(t *testing.T) {
	m := screenshot()
	assert.Contains(t, newRig[*runsView](t, NewRunsView, surveytest.Encode(t, m, codec.Options{})).legend(), "Brown is coded as pixels")
	r := newRig[*runsView](t, NewRunsView, surveytest.Encode(t, m.View(image.Rect(0, 0, 1056, 16)).Clone(), codec.Options{}))
	require.False(t, r.state.Result.Survey.AllAsPixels(t.Context()))
	assert.Contains(t, r.legend(), "equal pixels")
}

func TestARepackedJPEGShowsItsOwnCoefficients(t *testing.T) {
	var source, data bytes.Buffer
	require.NoError(t, jpeg.Encode(&source, surveytest.Picture(70, 37, raster.RGB8), nil))
	require.NoError(t, codec.EncodeJPEG(t.Context(), &data, source.Bytes(), nil))
	planes := newRig[*planesView](t, NewPlanesView, data.Bytes())
	planes.press(fyne.KeyV, fyne.KeyH)
	assert.Contains(t, planes.legend(), "of the Cb coefficients")

	runs := newRig[*runsView](t, NewRunsView, data.Bytes())
	runs.press(fyne.KeyH, fyne.KeyH)
	runs.window.Canvas().Capture()
	assert.Contains(t, runs.legend(), "Plane 0 of Cr")
}

func TestExactMethodsShowThePlanesOfPixels(t *testing.T) {
	r := newRig[*planesView](t, NewPlanesView, sampleFile(t, codec.Lossless))
	assert.Contains(t, r.legend(), "Plane 7 of the R pixels")
	assert.False(t, r.view.source.Visible())
	assert.Len(t, r.view.summaries, 8)

	r.window.Canvas().Capture()
	test.TapAt(r.view.thumbnails, fyne.NewPos(200, 40))
	r.Settle()
	assert.Contains(t, r.legend(), "Plane 6")
}

func TestRunsAreCountedPerPlane(t *testing.T) {
	r := newRig[*runsView](t, NewRunsView, sampleFile(t, codec.AOP))
	all, _, _ := r.view.histogram.lengths.Totals()
	for range r.view.offered[1:] {
		r.press(fyne.KeyD)
		runs, _, _ := r.view.histogram.lengths.Totals()
		all -= runs
	}
	assert.Zero(t, all)
	assert.Equal(t, survey.Signs, r.view.plane)

	assert.Contains(t, newRig[*runsView](t, NewRunsView, sampleFile(t, codec.Polyadic)).legend(), "equal pixels")
}

func TestBinsCoverEveryLengthOnce(t *testing.T) {
	assert.Equal(t, "[1 2 3 4 5–8 9–16 17–32]", fmt.Sprint(binsUpTo(17)))
	assert.Len(t, binsUpTo(16), 16)
	assert.Empty(t, binsUpTo(0))
}

func TestTheLedgerAddsUpToTheFile(t *testing.T) {
	for _, method := range surveytest.Stills {
		data := sampleFile(t, method)
		assert.Equal(t, int64(len(data)), sum(newRig[*whyView](t, NewBitsView, data).view.ledger.totals()), method)
	}
}

func TestTheLedgerNamesWhatIsCodedAsPixelsAndExplainsItsTerms(t *testing.T) {
	data := surveytest.Encode(t, screenshot(), codec.Options{})
	l := newRig[*whyView](t, NewBitsView, data).view.ledger
	assert.Equal(t, []string{"Y", "Co", "Cg", "Pixels", "Shared"}, l.columns)
	assert.Equal(t, int64(len(data)), sum(l.totals()))
	assert.NotContains(t, l.meanings, "")
	for _, row := range l.rows {
		assert.NotEqual(t, "Bases", row.Label, "it has none")
	}
}

func TestMetadataGivesWayToTheBytesInALowView(t *testing.T) {
	r := newRig[*fileView](t, NewFileView, golden(t, "lossless_extras"))
	require.NotEmpty(t, r.view.kept.lines)
	assert.Less(t, r.view.hexPane.Size().Height, r.view.side.Size().Height)
	r.window.Resize(fyne.NewSize(1000, 124))
	assert.Equal(t, r.view.side.Size().Height, r.view.hexPane.Size().Height)
	assert.Greater(t, r.view.hexPane.Size().Height, float32(4*hexLine))
}

func TestBlocksBytesAndPartsAreLinked(t *testing.T) {
	r := newRig[*fileView](t, NewFileView, sampleFile(t, codec.NRP))
	v := r.view
	assert.Equal(t, "Signature", v.tree.chosen.title())

	r.Selection.SetChannel(2)
	r.Selection.Select(image.Pt(10, 18))
	r.Settle()
	block, err := r.state.Result.Survey.Block(image.Pt(10, 18), 2)
	require.NoError(t, err)
	assert.Equal(t, block.Span, v.hex.block)
	assert.Contains(t, v.where.Text, "Tile 1 › Data")

	r.Selection.Clear()
	r.Selection.SetChannel(0)
	v.hexPane.TypedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	r.Settle()
	at, selected := r.Selection.At()
	assert.True(t, selected)
	assert.Equal(t, block.Rect.Min, at)
	assert.Equal(t, 2, r.Selection.Channel())
	assert.Equal(t, block.Span.Offset/8+1, v.hex.cursor, "selecting the block leaves the cursor where it was put")

	v.treePane.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	assert.Equal(t, int64(len(r.state.Result.Data)-4), v.hex.cursor, "the checksum follows the data")

	v.hexPane.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
	r.Settle()
	_, selected = r.Selection.At()
	assert.False(t, selected, "the signature is no block's")
	assert.Equal(t, "Signature", v.tree.chosen.title())
}
