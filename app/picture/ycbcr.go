package picture

import (
	"image"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// yccRange holds the BT.601 matrix for one range of stored values. The gains are fixed-point numbers.
type yccRange struct{ black, luma, redFromCr, greenFromCb, greenFromCr, blueFromCb int32 }

const (
	yccBits    = 20
	chromaBits = 4 // that upsampling adds
)

func newYCCRange(black int32, lumaSpan, chromaSpan float64) yccRange {
	const red, green, blue = 0.299, 0.587, 0.114
	gain := func(v float64) int32 { return int32(v*255/chromaSpan*(1<<(yccBits-chromaBits)) + 0.5) }
	return yccRange{
		black, int32(255/lumaSpan*(1<<yccBits) + 0.5),
		gain(2 * (1 - red)), gain(2 * (1 - blue) * blue / green), gain(2 * (1 - red) * red / green), gain(2 * (1 - blue)),
	}
}

var studioRange = newYCCRange(16, 219, 224) // WebP

// toRGB converts m, with an optional plane of alpha. Halved chroma is interpolated, as libjpeg and libwebp do;
// package image repeats it, which leaves steps on coloured edges.
func (k yccRange) toRGB(m *image.YCbCr, alpha []byte, alphaStride int) *raster.Image {
	format := raster.RGB8
	if alpha != nil {
		format.Channels++
	}
	out := raster.New(m.Rect.Dx(), m.Rect.Dy(), format)
	across, down := chromaSteps(m.SubsampleRatio)
	columns, rows := bands.Count(out.Width, across), bands.Count(out.Height, down)
	neighbours := make([][2]int32, out.Width)
	for x := range neighbours {
		near, far := chromaNeighbours(x, across, columns)
		neighbours[x] = [2]int32{int32(near), int32(far)}
	}
	bands.Rows(out.Height, func(y int) {
		near, far := chromaNeighbours(y, down, rows)
		cb0, cb1, cr0, cr1 := m.Cb[near*m.CStride:], m.Cb[far*m.CStride:], m.Cr[near*m.CStride:], m.Cr[far*m.CStride:]
		dst := out.Row(y)
		for x, luma := range m.Y[y*m.YStride:][:out.Width] {
			i, j := neighbours[x][0], neighbours[x][1]
			cb := 9*int32(cb0[i]) + 3*(int32(cb0[j])+int32(cb1[i])) + int32(cb1[j]) - 128<<chromaBits
			cr := 9*int32(cr0[i]) + 3*(int32(cr0[j])+int32(cr1[i])) + int32(cr1[j]) - 128<<chromaBits
			grey := (int32(luma)-k.black)*k.luma + 1<<(yccBits-1)
			pixel := (*[3]byte)(dst[x*format.Channels:])
			pixel[0] = clampYCC(grey + k.redFromCr*cr)
			pixel[1] = clampYCC(grey - k.greenFromCb*cb - k.greenFromCr*cr)
			pixel[2] = clampYCC(grey + k.blueFromCb*cb)
		}
		if alpha != nil {
			for x, a := range alpha[y*alphaStride:][:out.Width] {
				dst[4*x+3] = a
			}
		}
	})
	return out
}

func clampYCC(v int32) byte { return byte(min(max(v>>yccBits, 0), 0xff)) }

// chromaNeighbours returns the two chroma samples that make a pixel, with weights of 3 and 1.
func chromaNeighbours(pixel, step, count int) (near, far int) {
	near = pixel / step
	if step != 2 {
		return near, near
	}
	return near, min(max(near+pixel%2*2-1, 0), count-1)
}

func chromaSteps(ratio image.YCbCrSubsampleRatio) (across, down int) {
	switch ratio {
	case image.YCbCrSubsampleRatio422:
		return 2, 1
	case image.YCbCrSubsampleRatio420:
		return 2, 2
	case image.YCbCrSubsampleRatio440:
		return 1, 2
	case image.YCbCrSubsampleRatio411:
		return 4, 1
	case image.YCbCrSubsampleRatio410:
		return 4, 2
	}
	return 1, 1
}
