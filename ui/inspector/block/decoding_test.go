package block

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/survey"
	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view/viewtest"
)

func turnToDecoding(t *testing.T, b *Board) {
	t.Helper()
	b.page.Choose(slices.Index(b.page.Options(), "Decoding"))
	require.Equal(t, decodingPage, b.diagram.page)
}

// walk goes forward through every step, paints the first of each kind, and returns all that they say.
func walk(t *testing.T, b *Board) string {
	t.Helper()
	turnToDecoding(t, b)
	var said strings.Builder
	painted := map[[2]int]bool{}
	for i := range b.diagram.Decoding {
		require.Equal(t, i, b.diagram.decodingStep)
		m := b.diagram.moment(i)
		n := m.narrate()
		require.NotEmpty(t, n.title)
		require.NotEmpty(t, n.sentence)
		said.WriteString(n.sentence + "\n" + n.key(m.options.Method) + "\n")
		for _, e := range n.equations {
			said.WriteString(e.formula + " " + e.worked + " " + e.number + "\n")
		}
		if kind := [2]int{int(m.Kind), m.Array}; !painted[kind] {
			painted[kind] = true
			for _, size := range []image.Point{{1000, lowHeight}, {1000, highHeight}, {300, 60}} {
				b.paint(sketch.NewPen(size.X, size.Y, 1))
			}
		}
		require.True(t, b.HandleKey(keys.NextDigit))
	}
	b.HandleKey(keys.PreviousDigit)
	assert.Equal(t, len(b.diagram.Decoding)-2, b.diagram.decodingStep, "it stops at the end, and goes back")
	assert.NotContains(t, said.String(), "%!")
	return said.String()
}

func TestDecodingCitesEachPapersFormulas(t *testing.T) {
	for method, numbers := range map[codec.Method][]string{
		codec.NRP:      {"(16)", "(21)", "(25)", "(24)", "(23)", "(26)", "(19)", "(20)", "(3)", "(7)", "(9)", "(12)"},
		codec.AOP:      {"2014, (2)", "2014, (3)", "2015, (1)", "2015, (2)", "2015, (5)", "2015, (6)"},
		codec.Polyadic: {"(7)", "(3)", "(13)", "(12), solved", "(9)", "(10)"},
	} {
		data := surveytest.Encode(t, surveytest.Picture(96, 40, raster.RGB8), codec.Options{Method: method, BlockHeight: 4, Quality: 90})
		said := walk(t, show(t, viewtest.New(t), data, image.Pt(12, 12)).Board)
		for _, number := range numbers {
			assert.Contains(t, said, " "+number+"\n", method)
		}
	}
}

func TestDecodingPutsTheBlocksOwnNumbersIntoTheFormulas(t *testing.T) {
	// A black block has the one level -512: runs of 1 and 15, and nine empty planes.
	black := func(m codec.Method) string {
		o := codec.Options{Method: m, BlockSize: 4, WordLength: 16, NoQuantise: true}
		return walk(t, show(t, viewtest.New(t), surveytest.Encode(t, raster.New(4, 4, raster.Grey8), o), image.Point{}).Board)
	}
	said := black(codec.NRP)
	for _, worked := range []string{
		"= 10·4·4 = 160 (16)", "= [log_{2}(16·16·16 − 1)] + 1 = 12 (21)", "= [239 / 16] − [239 / (16·16)]·16 = 14 (23)",
		"239 ÷ 16 gives 14. The digit is its remainder by the base 16, which is 14.", "\nf′ is a base\n",
		"= 160 − (1 + 15 + 16) = 128 (19)", "→ ψ = θ = 4 (20)", "= 512·1.00 = 512.00 (3)", "= −128 (12)",
	} {
		assert.Contains(t, said, worked)
	}
	said = black(codec.AOP)
	assert.Contains(t, said, "17^{2} = 289 > 288 2014, (2)\nλ := λ − 1 = 2")
	assert.Contains(t, said, "17^{1} = 17 ≤ 288 2014, (2)\nS′ = λ = 2")
}

func TestDecodingFollowsAFrameOfBackground(t *testing.T) {
	var data bytes.Buffer
	o := codec.Options{Method: codec.Background, Threshold: 2, WordLength: 16}
	writer, err := codec.NewSequenceWriter(&data, &o)
	require.NoError(t, err)
	frame := raster.New(16, 1, raster.Grey8)
	for _, row := range []string{"222222", "3095,2"} { // the example of docs/format/background.md
		copy(frame.Pix, row)
		_, err = writer.WriteFrame(t.Context(), frame, time.Second)
		require.NoError(t, err)
	}
	require.NoError(t, writer.Close())
	file, err := codec.Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	require.NoError(t, err)
	reader, err := codec.NewSequenceReader(file)
	require.NoError(t, err)

	for x, wanted := range map[int][]string{
		2:  {"→ q_{11} = 0 (1)", "= [31 / 6] − [31 / (6·6)]·6 = 5 (9)", "= 4 + 2 = 6", "= (−6) + 50 = 44"},
		12: {"r(0) = 1011_{2} = 11"},
	} {
		detail, err := reader.Detail(t.Context(), 1, image.Pt(x, 0), 0)
		require.NoError(t, err)
		board := NewBoard(viewtest.New(t).Context)
		board.Set(Subject{Block: survey.Block{Detail: *detail}, Picture: frame, options: o})
		said := walk(t, board)
		for _, worked := range wanted {
			assert.Contains(t, said, worked)
		}
	}
}

func TestAStepIsExportedAsASlideOfItsOwn(t *testing.T) {
	bench := viewtest.New(t)
	p := show(t, bench, surveytest.Encode(t, surveytest.Picture(40, 20, raster.RGB8), codec.Options{Method: codec.AOP}), image.Pt(12, 12))
	turnToDecoding(t, p.Board)
	var slides [2][]byte
	for i := range slides {
		bench.Path = filepath.Join(t.TempDir(), "step.png")
		test.Tap(p.export)
		var err error
		slides[i], err = os.ReadFile(bench.Path)
		require.NoError(t, err)
		p.diagram.goToStep(slices.IndexFunc(p.diagram.Decoding, func(s inspect.Step) bool { return s.Kind == inspect.StepDigit }))
	}
	config, err := png.DecodeConfig(bytes.NewReader(slides[1]))
	require.NoError(t, err)
	assert.Equal(t, image.Pt(2400, 1350), image.Pt(config.Width, config.Height))
	assert.False(t, bytes.Equal(slides[0], slides[1]))
}

func TestOurOwnMethodsHaveNoPaperToStepThrough(t *testing.T) {
	p := show(t, viewtest.New(t), surveytest.Encode(t, surveytest.Picture(40, 20, raster.RGB8), codec.Options{}), image.Pt(12, 12))
	assert.NotContains(t, p.page.Options(), "Decoding")
}

func TestTheKeyTakesNoMarkForASymbol(t *testing.T) {
	keyOf := func(formula string) string {
		return narration{equations: []equation{{formula: formula}}}.key(codec.NRP)
	}
	assert.Empty(t, keyOf("c_{1,2}^{(s)} = ±ċ_{1,2}"))
	key := keyOf("s = W / ([log_{2} q_{ℓ} q_{c}] + 1)")
	assert.Contains(t, key, "number of rows")
	assert.Contains(t, key, "plane's cells")
	assert.NotContains(t, key, "run's length")
}
