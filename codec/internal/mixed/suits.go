package mixed

import (
	"bytes"
	"math/rand/v2"

	"nrp-studio/internal/raster"
)

const (
	iconSide = 256 // up to here, trying costs no time worth saving
	samples  = 4096
	reach    = 9 // past a JPEG's block, which may be flat in a photo

	flatPercent       = 25
	fairlyFlatPercent = 5
	crispSamples      = 8
	crispStep         = 32
	fewColours        = 256
	fewGreys          = 32
	stripedPercent    = 90
)

// Suits reports whether a picture may have parts that are drawn. A wrong yes costs time alone.
// It reads a fixed number of pixels.
func Suits(m *raster.Image) bool {
	if max(m.Width, m.Height) <= iconSide {
		return true
	}
	// Scattered places, as a grid could fall in step with the lines of a table.
	places, size := rand.New(rand.NewPCG(1, 1)), m.PixelBytes()
	colours, grey := map[string]bool{}, true
	var flat, crisp, striped int
	for range samples {
		x, y := places.IntN(m.Width), places.IntN(m.Height)
		at := func(dx, dy int) []byte { return m.Row(min(y+dy, m.Height-1))[min(x+dx, m.Width-1)*size:][:size] }
		here := at(0, 0)
		same := func(dx, dy int) bool { return bytes.Equal(here, at(dx, dy)) }
		if same(1, 0) && same(0, 1) && same(reach, reach) {
			flat++
		}
		if same(1, 0) && same(2, 0) && raster.LargestStep(here, at(3, 0), m.Depth) >= crispStep ||
			same(0, 1) && same(0, 2) && raster.LargestStep(here, at(0, 3), m.Depth) >= crispStep {
			crisp++
		}
		if same(reach, 0) || same(0, reach) {
			striped++
		}
		if len(colours) <= fewColours {
			colours[string(here)] = true
			grey = grey && (m.Colours() == 1 || m.Depth == 8 && here[0] == here[1] && here[1] == here[2])
		}
	}
	return 100*flat >= flatPercent*samples || 100*flat >= fairlyFlatPercent*samples && crisp >= crispSamples ||
		100*striped >= stripedPercent*samples || len(colours) <= fewGreys || len(colours) <= fewColours && !grey
}
