package block

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view/viewtest"
)

// workedExample is the block of docs/methods.md under nrp, with words of 16 bits.
func workedExample() Subject {
	return Subject{Picture: raster.New(4, 4, raster.Grey8), Block: survey.Block{Transform: true, Detail: inspect.Detail{
		Block:        inspect.Block{Rect: image.Rect(0, 0, 4, 4)},
		Coefficients: []int32{13, -5, 1, 0, 6, 2, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0}, Planes: 4,
		Arrays: []inspect.Array{{
			Content: inspect.PlaneRuns, Rows: 3, Bias: 1, Values: []int{1, 15, 3, 13, 2, 1, 1, 1, 11, 2, 1, 1, 1, 1, 6, 1, 3},
			Bases: []int{13, 15, 11}, WordBits: 12, Words: []uint64{156, 1991, 10, 165, 5, 22},
		}, {
			Content: inspect.SignRuns, Rows: 3, Bias: 1, Values: []int{1, 1, 3, 1, 10},
			Bases: []int{1, 10, 3}, WordBits: 5, Words: []uint64{2, 27},
		}},
	}}}
}

func TestPointingAtARunLightsItsCellsAndItsWord(t *testing.T) {
	bench := viewtest.New(t)
	board := NewBoard(bench.Context)
	board.Set(workedExample())
	window := bench.Window(board.Content())
	window.Resize(fyne.NewSize(1000, board.Content().MinSize().Height))
	before, d := window.Canvas().Capture(), board.diagram

	// The pointer sweeps the drawing until it meets the three ones that start plane 2.
	for i := 0; i < 1000*lowHeight && (d.value != 2 || d.cell != none); i += 7 {
		at := fyne.NewPos(float32(i/lowHeight), float32(i%lowHeight))
		board.drawing.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}})
	}
	assert.Equal(t, []int{0, 1, 4}, d.lit)
	assert.Equal(t, 2, d.plane)
	assert.Contains(t, d.note, "a run of ones, 3 long")
	assert.Contains(t, d.note, "Word 1 of 6 is 156")
	assert.NotEqual(t, before, window.Canvas().Capture())
}

func TestACoefficientLeadsToItsRunInTheOpenPlane(t *testing.T) {
	viewtest.New(t)
	d := newDiagram(workedExample(), func(image.Rectangle) {})
	d.pointAtPlane(survey.Signs)
	d.pointAtCell(8)
	assert.Equal(t, []int{8}, d.lit)
	assert.Contains(t, d.note, "Coefficient 0, 2 is -1")
	assert.Contains(t, d.note, "Word 2 of 2 is 27")
}

func show(t *testing.T, bench *viewtest.Bench, data []byte, at image.Point) *panel {
	t.Helper()
	document, err := app.OpenBytes(t.Context(), "a.nrp", data)
	require.NoError(t, err)
	p, _ := NewPanel(bench.Context).(*panel)
	bench.Selection.Select(at)
	p.Show(app.State{Document: document, Result: document.Opened})
	bench.Settle()
	return p
}

func stageTitles(d *diagram) (titles []string) {
	for _, s := range d.rows(false)[0] {
		if titles = append(titles, s.title); s.under != nil {
			titles = append(titles, s.under.title)
		}
	}
	return titles
}

func assertStagesAreExplained(t *testing.T, d *diagram) {
	t.Helper()
	for _, title := range stageTitles(d) {
		assert.NotEmpty(t, d.aboutStage(title), title)
	}
}

func TestTheSentenceFollowsThePointerFromStageToStage(t *testing.T) {
	bench := viewtest.New(t)
	board := NewBoard(bench.Context)
	board.Set(workedExample())
	window := bench.Window(board.Content())
	overall := window.Canvas().Capture()
	board.drawing.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(margin+5, 5)}})
	assert.NotEqual(t, overall, window.Canvas().Capture())
	board.drawing.MouseOut()
	assert.Equal(t, overall, window.Canvas().Capture())
}

func TestEveryMethodShowsItsStagesAndCanBeSteppedThrough(t *testing.T) {
	papers := []string{"Pixels", "Pattern", "Coefficients", "Bit planes", "Runs", "Arrays", "Words"}
	weighted := []string{
		"Pixels", "Prediction", "Residual", "Pattern", "Coefficients", "Bit planes", "Words", "How the word narrows", "Cost", "By method",
	}
	for _, c := range []struct {
		options codec.Options
		stages  []string
	}{
		{codec.Options{Method: codec.NRP, BlockSize: 4, WordLength: 64}, papers},
		{codec.Options{Method: codec.AOP, BlockSize: 32, WordLength: 16}, papers},
		{codec.Options{BlockSize: 4}, weighted},
		{codec.Options{BlockSize: 32}, weighted},
		{codec.Options{Method: codec.Lossless}, []string{"Pixels", "Cost", "Words", "How the word narrows"}},
		{codec.Options{Method: codec.Polyadic}, []string{"Pixels", "Runs", "Arrays", "Words"}},
	} {
		for _, m := range []*raster.Image{surveytest.Picture(1, 1, raster.Grey8), surveytest.Picture(40, 20, raster.RGB8)} {
			t.Run(fmt.Sprint(c.options.Method, c.options.BlockSize, m.Width), func(t *testing.T) {
				bench := viewtest.New(t)
				p := show(t, bench, surveytest.Encode(t, m, c.options), image.Point{})
				assert.Equal(t, c.stages, stageTitles(p.diagram))
				assertStagesAreExplained(t, p.diagram)
				assert.Equal(t, p.diagram.Rect, bench.Selection.Block())
				for i, size := range []image.Point{{1000, lowHeight}, {1000, highHeight}, {300, 60}} {
					require.True(t, p.HandleKey([]fyne.KeyName{fyne.KeyK, fyne.KeyL}[i%2]))
					assert.NotEmpty(t, p.diagram.note)
					p.paint(sketch.NewPen(size.X, size.Y, 1))
				}
			})
		}
	}
}

func TestThePanelFollowsTheSelectionAndItsChannel(t *testing.T) {
	bench, m := viewtest.New(t), surveytest.Picture(40, 20, raster.Format{Channels: 4, Depth: 8})
	p := show(t, bench, surveytest.Encode(t, m, codec.Options{Method: codec.NRP}), image.Pt(3, 3))
	bench.Selection.Step(image.Pt(1, 0), m.Bounds().Max)
	p.HandleKey(fyne.KeyH)
	bench.Settle()
	assert.Equal(t, "Block 8×8 at 8, 0", p.title.Text)
	assert.Equal(t, 1, p.diagram.Channel)

	p.channel.Choose(3)
	bench.Settle()
	assert.Contains(t, stageTitles(p.diagram), "Cost", "alpha is coded exactly")
	assert.True(t, p.channel.Visible(), "there is a way back to the colours")
}

func TestOpeningThePanelKeepsTheBlockInSight(t *testing.T) {
	bench, at := viewtest.New(t), image.Pt(1000, 1290)
	NewBoard(bench.Context)
	bench.Scene.SetPictureSize(image.Pt(2000, 2000))
	window := bench.Window(bench.Scene.NewViewport())
	window.Canvas().Capture()
	bench.Scene.SetZoom(1)
	require.True(t, at.In(bench.Scene.Frame().Visible()))

	bench.Selection.Select(at)
	window.Resize(fyne.NewSize(1000, 380))
	window.Canvas().Capture()
	assert.True(t, at.In(bench.Scene.Frame().Visible()))
}

func TestADamagedBlockIsNamedAsSuch(t *testing.T) {
	data := surveytest.Encode(t, surveytest.Picture(600, 8, raster.Grey8), codec.Options{BlockSize: 8})
	data[len(data)-6] ^= 1
	p := show(t, viewtest.New(t), data, image.Pt(599, 0))
	assert.Contains(t, p.message, "damaged")
	assert.True(t, p.export.Disabled())
}

func TestTheDiagramIsExportedAsASlide(t *testing.T) {
	bench := viewtest.New(t)
	bench.Path = filepath.Join(t.TempDir(), "block.png")
	board := NewBoard(bench.Context)
	board.Set(workedExample())
	test.Tap(board.export)

	file, err := os.Open(bench.Path)
	require.NoError(t, err)
	defer func() { assert.NoError(t, file.Close()) }()
	config, err := png.DecodeConfig(file)
	require.NoError(t, err)
	assert.Equal(t, image.Pt(2400, 1350), image.Pt(config.Width, config.Height))
}

// showWithOriginal shows a noisy block of a picture whose original is at hand.
func showWithOriginal(t *testing.T, o codec.Options) *panel {
	t.Helper()
	bench, m := viewtest.New(t), surveytest.Picture(96, 40, raster.RGB8)
	p := show(t, bench, surveytest.Encode(t, m, o), image.Pt(12, 12))
	document := *p.state.Document
	document.Original = &app.Pixels{Stored: m, Shown: pyramid.New(m)}
	p.Show(app.State{Document: &document, Result: document.Opened})
	bench.Settle()
	return p
}

func TestQuantisingLeadsFromThePixelsToTheCoefficientsAndBack(t *testing.T) {
	p := showWithOriginal(t, codec.Options{Method: codec.NRP})
	require.True(t, p.HandleKey(keys.NextPage))
	d := p.diagram
	assert.Equal(t, []string{"Pixels", "Pattern", "DCT, unquantised", "÷ Steps", "Coefficients", "Comes back", "Error"}, stageTitles(d))
	assertStagesAreExplained(t, d)
	for cell := 1; cell < d.cells(); cell++ {
		assert.InDelta(t, d.Coefficients[cell], d.unquantised[cell]/d.Steps[cell], 0.51)
	}
	assert.Positive(t, largest(d.miss))

	d.pointAtCoefficient(9)
	assert.Contains(t, d.note, "÷ step")
	assert.InDelta(t, 1, d.Decisions.Transform.Forward(d.pattern(d.patternCell()), 8)[9], 1e-9, "its own pattern")
	p.paint(sketch.NewPen(1000, lowHeight, 1))
}

func TestWithoutTheOriginalQuantisingShowsTheWayBack(t *testing.T) {
	data := surveytest.Encode(t, surveytest.Picture(40, 20, raster.RGB8), codec.Options{Method: codec.AOP})
	p := show(t, viewtest.New(t), data, image.Point{})
	p.HandleKey(keys.NextPage)
	assert.Equal(t, []string{"Pixels", "Pattern", "Coefficients", "× Steps", "Restored", "Comes back"}, stageTitles(p.diagram))
	assertStagesAreExplained(t, p.diagram)
}

func TestDigitsAreNamedForWhatTheyDecideAndOpenOnTheCoefficients(t *testing.T) {
	d := showWithOriginal(t, codec.Options{}).diagram
	assert.Zero(t, d.Words[d.word].Digits[d.digitScroll.First].Cell)
	var names []string
	for _, place := range d.ownDigits() {
		names = append(names, d.digitName(d.Words[place.word].Digits[place.digit]))
	}
	assert.Contains(t, names, label.Prediction(d.Decisions))
	assert.Contains(t, names, "transform "+label.Transform(d.Decisions.Transform))
}

func TestEveryPageDrawsBlocksThatAreOblongOrSubsampled(t *testing.T) {
	m := surveytest.Picture(70, 37, raster.RGB8)
	var source, repacked bytes.Buffer
	require.NoError(t, jpeg.Encode(&source, m, nil))
	require.NoError(t, codec.EncodeJPEG(t.Context(), &repacked, source.Bytes(), nil))
	for size, data := range map[image.Point][]byte{
		{8, 8}:  repacked.Bytes(),
		{32, 4}: surveytest.Encode(t, m, codec.Options{Method: codec.NRP, BlockSize: 32, BlockHeight: 4}),
		{4, 32}: surveytest.Encode(t, m, codec.Options{Method: codec.AOP, BlockSize: 4, BlockHeight: 32}),
	} {
		bench := viewtest.New(t)
		bench.Selection.SetChannel(1)
		p := show(t, bench, data, image.Pt(2, 36))
		d := p.diagram
		require.Equal(t, size, d.Size())
		for range p.pages() {
			d.pointAtCoefficient(d.cells() - 1)
			assert.Contains(t, d.note, fmt.Sprintf("Coefficient %d, %d", size.X-1, size.Y-1))
			p.paint(sketch.NewPen(1000, lowHeight, 1))
			require.True(t, p.HandleKey(keys.NextPage))
		}
	}
}
