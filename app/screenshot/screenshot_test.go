package screenshot_test

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/app/screenshot"
	"nrp-studio/internal/raster"
)

func TestLikely(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	photo := func(x, y int) int { return 40 + x/4 + y/4 + r.IntN(6) }
	text := func(_, y int) int {
		if y%16 < 9 && r.IntN(3) == 0 {
			return 20
		}
		return 250
	}
	split := func(at int, left, right func(x, y int) int) func(x, y int) int {
		return func(x, y int) int {
			if x < at {
				return left(x, y)
			}
			return right(x, y)
		}
	}
	white := func(int, int) int { return 255 }
	cases := []struct {
		name  string
		level func(x, y int) int
		want  bool
	}{
		{"dense text", text, true},
		{"blank page", white, true},
		{"page with a small photo", split(60, photo, text), true},
		{"table", func(x, y int) int { return 255 * min(x%8, y%8, 1) }, true},
		{"photo", photo, false},
		{"photo with a burnt-out sky", split(180, white, photo), false},
		{"blocky photo", func(x, y int) int { return 40 + x/4*2 + y/4 }, false},
		{"noise", func(int, int) int { return r.IntN(256) }, false},
	}
	for _, c := range cases {
		grey := raster.New(300, 200, raster.Grey8)
		for i := range grey.Pix {
			grey.Pix[i] = byte(c.level(i%300, i/300))
		}
		for _, f := range []raster.Format{raster.Grey8, raster.RGB8, {Channels: 4, Depth: 16}} {
			assert.Equal(t, c.want, screenshot.Likely(grey.Convert(f)), "%s as %v", c.name, f)
		}
	}
}

func TestLikelyAtTheSmallestSizes(t *testing.T) {
	m := raster.New(9, 9, raster.RGB8)
	assert.False(t, screenshot.Likely(m.View(image.Rect(0, 0, 1, 9))))
	assert.False(t, screenshot.Likely(m.View(image.Rect(0, 0, 9, 1))))
	assert.True(t, screenshot.Likely(m.View(image.Rect(7, 7, 9, 9))))
}
