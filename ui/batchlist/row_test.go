package batchlist

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
)

func TestAChangeThatRoundsToNothingHasNoSign(t *testing.T) {
	for after, want := range map[int64]string{999: "0%", 1001: "0%", 990: "−1%", 1010: "+1%", 1: "−99%"} {
		assert.Equal(t, want, percentChange(1000, after))
	}
}

func TestANarrowRowKeepsRoomForTheName(t *testing.T) {
	test.NewTempApp(t)
	r := newRow()
	for width, both := range map[float32]bool{740: false, 1000: true} {
		r.Resize(fyne.NewSize(width, 30))
		assert.Greater(t, r.source.Size().Width, float32(140))
		assert.Equal(t, both, r.target.Visible())
	}
}
