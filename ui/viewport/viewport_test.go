package viewport

import (
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/pyramid"
	"nrp-studio/internal/raster"
)

func noise(width, height int, f raster.Format) *raster.Image {
	m := raster.New(width, height, f)
	_, _ = rand.NewChaCha8([32]byte{}).Read(m.Pix)
	return m
}

func show(t testing.TB, m *raster.Image, width, height int) (*Viewport, func() *Canvas) {
	test.NewTempApp(t)
	scene := NewScene()
	scene.SetPictureSize(m.Bounds().Max)
	v := scene.NewViewport()
	v.SetLayers(Picture(pyramid.New(m)))
	v.Resize(fyne.NewSize(float32(width), float32(height)))
	paint := func() *Canvas { return &Canvas{RGBA: v.paint(width, height).(*image.RGBA), Frame: scene.Frame()} }
	paint()
	return v, paint
}

func TestEnlargedPixelsAreThoseOfThePicture(t *testing.T) {
	for _, format := range []raster.Format{raster.Grey8, raster.RGB8} {
		m := noise(301, 203, format)
		v, paint := show(t, m, 150, 140)
		for _, zoom := range []float64{1, 1.5, 8} {
			v.scene.LookAt(image.Rect(290, 190, 300, 200), zoom)
			c := paint()
			for y := range 140 {
				for x := range 150 {
					at := c.ToPicture(image.Pt(x, y))
					if want := color.RGBAModel.Convert(m.At(at.X, at.Y)); want != c.At(x, y) {
						require.Equal(t, want, c.At(x, y), "zoom %v at %d,%d", zoom, x, y)
					}
				}
			}
		}
	}
}

func TestReducedChequersAreGrey(t *testing.T) {
	m := raster.New(1000, 1000, raster.Grey8)
	for i := range m.Pix {
		m.Pix[i] = byte(255 * ((i + i/1000) % 2))
	}
	_, paint := show(t, m, 170, 170)
	assert.InDelta(t, 128, paint().RGBAAt(80, 33).G, 1)
}

func TestClearPixelsShowTheChequerboard(t *testing.T) {
	_, paint := show(t, raster.New(32, 32, raster.Format{Channels: 2, Depth: 8}), 32, 32)
	c := paint()
	assert.InDelta(t, 0xff, c.RGBAAt(1, 1).R, 1)
	assert.InDelta(t, 0xcc, c.RGBAAt(9, 1).R, 1)
}

func TestVeryWidePictureIsSeenWhenFitted(t *testing.T) {
	_, paint := show(t, raster.New(20000, 16, raster.RGB8), 400, 300)
	c := paint()
	assert.Equal(t, image.Pt(400, minSide), c.Area().Size())
	assert.Equal(t, color.RGBA{A: 0xff}, c.RGBAAt(399, c.Area().Min.Y))
}

func TestWheelZoomsAtThePointerAndDragPans(t *testing.T) {
	v, _ := show(t, noise(800, 600, raster.Grey8), 400, 300)
	pointer := fyne.NewPos(100, 200)
	before, _ := v.pixelUnder(pointer)
	for range 4 {
		v.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: pointer}, Scrolled: fyne.NewDelta(0, 3125)})
	}
	after, _ := v.pixelUnder(pointer)
	assert.InDelta(t, 2, v.scene.Frame().Zoom, 0)
	assert.InDelta(t, before.X, after.X, 1)
	assert.InDelta(t, before.Y, after.Y, 1)

	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(-20, 0)})
	moved, _ := v.pixelUnder(pointer)
	assert.Equal(t, after.Add(image.Pt(10, 0)), moved)
}

func TestSplitShowsEachLayerOnItsSide(t *testing.T) {
	v, paint := show(t, noise(100, 100, raster.RGB8), 100, 100)
	plain := func(c color.NRGBA) Layer { return Sampled(func(int, int) color.NRGBA { return c }) }
	v.SetLayers(Split(plain(black), plain(white), 0.3))
	c := paint()
	assert.Equal(t, []uint8{0, 0xff}, []uint8{c.RGBAAt(29, 99).R, c.RGBAAt(30, 99).R})
}

// BenchmarkPaint repaints a 1080p view of a 24-megapixel picture.
func BenchmarkPaint(b *testing.B) {
	v, paint := show(b, noise(6000, 4000, raster.RGB8), 1920, 1080)
	for _, zoom := range []float64{0.33, 0.51, 1, 8} {
		b.Run(fmt.Sprint("zoom=", zoom), func(b *testing.B) {
			v.scene.SetZoom(zoom)
			for b.Loop() {
				paint()
			}
		})
	}
}
