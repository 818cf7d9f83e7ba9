package jpeg

import "math"

// exampleSteps are tables K.1 and K.2 of T.81, row by row, which stand for quality 50.
var exampleSteps = [2][64]byte{{
	16, 11, 10, 16, 24, 40, 51, 61,
	12, 12, 14, 19, 26, 58, 60, 55,
	14, 13, 16, 24, 40, 57, 69, 56,
	14, 17, 22, 29, 51, 87, 80, 62,
	18, 22, 37, 56, 68, 109, 103, 77,
	24, 35, 55, 64, 81, 104, 113, 92,
	49, 64, 78, 87, 103, 121, 120, 101,
	72, 92, 95, 98, 112, 100, 103, 99,
}, {
	17, 18, 24, 47, 99, 99, 99, 99,
	18, 21, 26, 66, 99, 99, 99, 99,
	24, 26, 56, 99, 99, 99, 99, 99,
	47, 66, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
	99, 99, 99, 99, 99, 99, 99, 99,
}}

// UsualStep is libjpeg's step for a quality from 1 to 100, before a baseline file limits it to 255.
// table is 0 for luma and 1 for chroma, and cell counts row by row.
func UsualStep(quality, table, cell int) int {
	percent := 200 - 2*quality
	if quality < 50 {
		percent = 5000 / quality
	}
	return max((int(exampleSteps[table][cell])*percent+50)/100, 1)
}

// Quality returns the quality on libjpeg's scale whose luma table is nearest to the first component's, and whether it is the same.
func (f *File) Quality() (nearest int, exact bool) {
	least := math.Inf(1)
	for quality := 100; quality >= 1; quality-- {
		distance := 0.0
		for k, step := range f.Components[0].Steps {
			usual := UsualStep(quality, 0, int(Zigzag[k]))
			if step == 0xff {
				usual = min(usual, 0xff)
			}
			distance += math.Pow(math.Log(float64(max(step, 1))/float64(usual)), 2)
		}
		if distance < least {
			nearest, least = quality, distance
		}
	}
	return nearest, least == 0
}
