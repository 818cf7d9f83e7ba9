package inspector

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/block"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view"
)

// screenshot has writing in its first tile, which is coded as pixels, and shading in its second.
func screenshot() *raster.Image {
	m := surveytest.Picture(1600, 16, raster.RGB8)
	for y := range m.Height {
		row := m.Row(y)
		copy(row[3*1024:], row[3*300:3*876])
		for i := range row[:3*1024] {
			row[i] = byte((i/3 + y) * (i / 3) % 7 / 4 * 0xff)
		}
	}
	return m
}

func golden(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "codec", "testdata", "golden", name+".nrp"))
	require.NoError(t, err)
	return data
}

// everyKindOfFile has each method, layout of layers, shape of block and format of pixels, and damaged files.
func everyKindOfFile(t *testing.T) map[string][]byte {
	t.Helper()
	files := map[string][]byte{"screenshot": surveytest.Encode(t, screenshot(), codec.Options{})}
	for _, name := range strings.Fields(`
		weighted_article weighted_article-alpha weighted_exact weighted_look weighted_grey-alpha weighted_pixel
		nrp_block4x32 nrp_colour-alpha nrp_pixel aop_unquantised8x4 aop_grey aop_pixel
		polyadic_colour-alpha polyadic_pixel lossless_page-alpha16 lossless_page-grey lossless_pixel
		jpeg_colour jpeg_grey jpeg_pixel jpeg_ycck jpeg_two-tiles special/jpeg_stray-bytes`) {
		files[name] = golden(t, name)
	}
	for _, name := range []string{"screenshot", "jpeg_two-tiles"} {
		data := bytes.Clone(files[name])
		data[len(data)-6] ^= 1
		files[name+" damaged"] = data
	}
	for _, method := range surveytest.Stills {
		data := surveytest.Encode(t, surveytest.Picture(1030, 3, raster.Format{Channels: 4, Depth: 16}), codec.Options{Method: method})
		files[method.String()+" cut short"] = data[:len(data)-5]
	}
	return files
}

// The rig fails a test in which any error is shown.
func TestEveryViewModeAndPageDrawsEveryKindOfFile(t *testing.T) {
	for name, data := range everyKindOfFile(t) {
		t.Run(name, func(t *testing.T) {
			t.Run("planes", func(t *testing.T) { drive(t, NewPlanesView, data, "CCCVCCCVCCCVVXHHH") })
			t.Run("runs", func(t *testing.T) { drive(t, NewRunsView, data, "DAAHHH") })
			t.Run("bits", func(t *testing.T) { drive(t, NewBitsView, data, "CCCCCCCCHHHHCYY") })
			t.Run("file", func(t *testing.T) { drive(t, NewFileView, data, "UU") })
			t.Run("panel", func(t *testing.T) { drivePanel(t, data) })
		})
	}
}

// drive presses keys, and paints after each, zoomed in and out by turns.
func drive(t *testing.T, newView func(*view.Context) view.View, data []byte, presses string) {
	t.Helper()
	r := newRig[view.View](t, newView, data)
	r.Selection.Select(r.state.Document.Size.Sub(image.Pt(1, 1)))
	for i, key := range presses {
		r.press(fyne.KeyName(key))
		r.Scene.SetZoom([]float64{1, 16}[i%2])
		paint(r.view.Figure(), 640, 200)
		explanation := r.view.(view.Explainer).Explain(r.state)
		assert.NotEmpty(t, explanation.Sentence)
		assert.NotEmpty(t, explanation.More)
		assert.NotContains(t, explanation.Sentence+explanation.More+r.legend(), "%!")
	}
	assert.NotEmpty(t, r.legend())
	r.view.Hide()
	r.Selection.Clear()
	assert.True(t, r.Idle(), "a hidden view does no work")
}

func drivePanel(t *testing.T, data []byte) {
	t.Helper()
	r := newRig[view.View](t, NewFileView, data)
	panel, size := block.NewPanel(r.Context), r.state.Document.Size
	r.Window(panel.Content())
	panel.Show(r.state)
	for _, at := range []image.Point{{}, size.Div(2), size.Sub(image.Pt(1, 1))} {
		r.Selection.Select(at)
		for _, key := range []fyne.KeyName{keys.NextDigit, keys.NextPage, keys.NextPage, keys.NextPage, keys.NextChannel, keys.EnlargePanel} {
			r.Settle()
			panel.(view.KeyHandler).HandleKey(key)
			paint(panel.Content(), 640, int(panel.Content().MinSize().Height))
		}
	}
	r.Settle()
}

// paint runs the drawings in sight, which is far quicker than a capture of the window.
func paint(object fyne.CanvasObject, width, height int) {
	if !object.Visible() {
		return
	}
	var parts []fyne.CanvasObject
	switch o := object.(type) {
	case *canvas.Raster:
		o.Generator(min(width, int(o.Size().Width)+1), height)
	case *fyne.Container:
		parts = o.Objects
	case fyne.Widget:
		parts = test.WidgetRenderer(o).Objects()
	}
	for _, part := range parts {
		paint(part, width, height)
	}
}
