package pyramid

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/internal/raster"
)

func TestHalvingAveragesAndKeepsOddEdges(t *testing.T) {
	m := raster.New(3, 3, raster.Grey8)
	copy(m.Pix, []byte{0, 100, 50, 100, 200, 70, 10, 30, 255})
	level, halvings := New(m).For(0.5)
	assert.Equal(t, 1, halvings)
	assert.Equal(t, []byte{100, 60, 20, 255}, level.Pix)
}

func TestHiddenColourDoesNotBleed(t *testing.T) {
	m := raster.New(2, 1, raster.Format{Channels: 4, Depth: 8})
	copy(m.Pix, []byte{200, 10, 10, 255, 0, 255, 0, 0})
	level, _ := New(m).For(0.001)
	assert.Equal(t, []byte{200, 10, 10, 128}, level.Pix)
}
