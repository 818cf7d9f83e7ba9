// Package screenshot tells pictures drawn by a program from those taken by a camera.
package screenshot

import (
	"bytes"
	"math/rand/v2"

	"nrp-studio/internal/raster"
)

const (
	samples = 8192

	// A screenshot is mostly flat. A photo may be flat too, where it is overexposed or coarsely compressed,
	// but then it is less so, and it changes in small steps where text and lines change in large ones.
	surelyFlatPercent = 70
	fairlyFlatPercent = 40
	sharpPercent      = 10 // of the places that are not flat
	sharpStep         = 48 // of 255
)

// Likely reports whether m looks like a screenshot, a chart or a drawing.
// It reads a fixed number of pixels, so its time does not depend on the picture's size.
func Likely(m *raster.Image) bool {
	if m.Width < 2 || m.Height < 2 {
		return false
	}
	// Scattered places, as a grid could fall in step with the lines of a table.
	places := rand.New(rand.NewPCG(1, 1))
	size := m.PixelBytes()
	flat, sharp := 0, 0
	for range samples {
		at := places.IntN(m.Height-1)*m.Stride + places.IntN(m.Width-1)*size
		here, right, below := m.Pix[at:][:size], m.Pix[at+size:][:size], m.Pix[at+m.Stride:][:size]
		switch {
		case bytes.Equal(here, right) && bytes.Equal(here, below):
			flat++
		case max(raster.LargestStep(here, right, m.Depth), raster.LargestStep(here, below, m.Depth)) >= sharpStep:
			sharp++
		}
	}
	return 100*flat >= surelyFlatPercent*samples ||
		100*flat >= fairlyFlatPercent*samples && 100*sharp >= sharpPercent*(samples-flat)
}
