package survey

import (
	"image"
	"iter"
	"math"

	"nrp-studio/internal/raster"
)

// BlockMap gives each block of the picture a number.
type BlockMap struct {
	Shades *raster.Image // 0 to 255 for 0 to Top
	Top    float64       // a round number that few blocks pass

	survey *Survey
	ofTile func(index int) iter.Seq2[image.Rectangle, float64]
}

// In yields the blocks that overlap r, with their numbers. It decodes nothing.
func (m *BlockMap) In(r image.Rectangle) iter.Seq2[image.Rectangle, float64] {
	return func(yield func(image.Rectangle, float64) bool) {
		for i, t := range m.survey.tiles {
			if !t.Rect.Overlaps(r) {
				continue
			}
			for block, value := range m.ofTile(i) {
				if block.Overlaps(r) && !yield(block, value) {
					return
				}
			}
		}
	}
}

// At adds up the numbers of the blocks that hold a pixel.
func (m *BlockMap) At(at image.Point) (sum float64) {
	for _, value := range m.In(image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}) {
		sum += value
	}
	return sum
}

// commonShare is the share of the picture that a map's scale covers; a few extreme blocks would wash out the rest.
const commonShare = 0.995

// commonTop returns the index at which counts reach commonShare of their sum.
func commonTop(counts []int) int {
	total, sum := 0, 0
	for _, count := range counts {
		total += count
	}
	for i, count := range counts {
		if sum += count; float64(sum) >= commonShare*float64(total) {
			return i
		}
	}
	return 0
}

// roundUp returns a number from value up whose half is round too.
func roundUp(value float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(value)))
	for _, step := range []float64{1, 1.2, 1.6, 2, 3, 4, 5, 6, 8} {
		if step*power >= value {
			return step * power
		}
	}
	return 10 * power
}

func shadeOf(value, top float64) byte { return byte(min(value/top, 1)*0xff + 0.5) }
