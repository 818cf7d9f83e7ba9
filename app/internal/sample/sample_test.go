package sample

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/internal/raster"
)

func TestSampleSpansThePicture(t *testing.T) {
	for _, size := range [][2]int{{60000, 30}, {1541, 1700}, {128, 20000}, {9, 200000}} {
		m := raster.New(size[0], size[1], raster.Grey8)
		for i := range m.Pix {
			m.Pix[i] = byte(1 + 2*(i%m.Width)/m.Width + 2*(2*(i/m.Width)/m.Height)) // quadrants 1 to 4
		}
		part := Of(m)
		assert.InEpsilon(t, Pixels, len(part.Pix), 0.1, size)
		assert.Less(t, len(Trim(part).Pix), len(part.Pix))
		for _, m := range []*raster.Image{part, Trim(part)} {
			for quadrant := range byte(4) {
				assert.InEpsilon(t, len(m.Pix)/4, bytes.Count(m.Pix, []byte{quadrant + 1}), 0.15, size)
			}
		}
	}
}
