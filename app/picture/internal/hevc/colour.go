package hevc

import (
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

// converter turns coded samples into grey or RGB, by section 8.3 of ITU-T H.273.
type converter struct {
	black, neutral       int
	lumaGain, chromaGain float32
	fromChroma           [3][2]float32 // what Cb and Cr add to red, green and blue
	identity             bool
}

// lumaWeights gives the shares of red and blue. An unspecified matrix is taken for BT.601's.
var lumaWeights = map[byte][2]float32{
	1: {0.2126, 0.0722}, 2: {0.299, 0.114}, 4: {0.30, 0.11}, 5: {0.299, 0.114}, 6: {0.299, 0.114}, 7: {0.212, 0.087}, 9: {0.2627, 0.0593},
}

// Converts reports whether pictures with a matrix can be decoded.
func Converts(matrix byte) bool {
	_, known := lumaWeights[matrix]
	return known || matrix == heif.IdentityMatrix || matrix == heif.YCgCoMatrix
}

func newConverter(c heif.Coding) converter {
	peak, unit := float32(int(1)<<((c.Depth+7)&^7)-1), 1<<(c.Depth-8)
	k := converter{black: 16 * unit, neutral: 128 * unit, lumaGain: peak / float32(219*unit), chromaGain: peak / float32(224*unit)}
	if c.Colour.FullRange {
		k.black, k.lumaGain = 0, peak/float32(256*unit-1)
		k.chromaGain = k.lumaGain
	}
	switch red, blue := lumaWeights[c.Colour.Matrix][0], lumaWeights[c.Colour.Matrix][1]; c.Colour.Matrix {
	case heif.IdentityMatrix:
		k.identity = true
	case heif.YCgCoMatrix:
		k.chromaGain, k.fromChroma = k.lumaGain, [3][2]float32{{-1, 1}, {1, 0}, {-1, -1}}
	default:
		green := 1 - red - blue
		k.fromChroma = [3][2]float32{{0, 2 * (1 - red)}, {-2 * (1 - blue) * blue / green, -2 * (1 - red) * red / green}, {2 * (1 - blue), 0}}
	}
	return k
}

func (k *converter) fill(dst *raster.Image, at samples) {
	peak := 1<<dst.Depth - 1
	level := func(v int) float32 { return float32(v-k.black)*k.lumaGain + 0.5 }
	for y := range dst.Height {
		for x := range dst.Width {
			luma, cb, cr := at(x, y)
			grey := level(luma)
			pixel := [3]float32{grey}
			switch blue, red := float32(cb-k.neutral)*k.chromaGain, float32(cr-k.neutral)*k.chromaGain; {
			case dst.Channels == 1:
			case k.identity:
				pixel = [3]float32{level(cr), grey, level(cb)}
			default:
				for c := range pixel {
					pixel[c] = grey + k.fromChroma[c][0]*blue + k.fromChroma[c][1]*red
				}
			}
			for c, v := range pixel[:dst.Channels] {
				dst.SetSample(x, y, c, uint16(min(max(int(v), 0), peak)))
			}
		}
	}
}
