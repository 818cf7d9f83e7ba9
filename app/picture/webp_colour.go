package picture

import (
	"image"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

const (
	yccBits    = 20
	chromaBits = 4 // that upsampling adds
)

// The matrix of BT.601 for the narrow range, in fixed-point numbers.
const (
	lumaBlack   = 16
	lumaGain    = 1220945
	redFromCr   = 104597
	greenFromCb = 25675
	greenFromCr = 53279
	blueFromCb  = 132201
)

// vp8ToRGB converts a lossy WebP, with an optional plane of alpha. Its halved chroma is interpolated, as libwebp does;
// package image repeats it, which leaves steps on coloured edges.
func vp8ToRGB(m *image.YCbCr, alpha []byte, alphaStride int) *raster.Image {
	format := raster.RGB8
	if alpha != nil {
		format.Channels++
	}
	out := raster.New(m.Rect.Dx(), m.Rect.Dy(), format)
	neighbours := make([][2]int32, out.Width)
	for x := range neighbours {
		near, far := chromaNeighbours(x, out.Width)
		neighbours[x] = [2]int32{int32(near), int32(far)}
	}
	bands.Rows(out.Height, func(y int) {
		near, far := chromaNeighbours(y, out.Height)
		cb0, cb1, cr0, cr1 := m.Cb[near*m.CStride:], m.Cb[far*m.CStride:], m.Cr[near*m.CStride:], m.Cr[far*m.CStride:]
		dst := out.Row(y)
		for x, luma := range m.Y[y*m.YStride:][:out.Width] {
			i, j := neighbours[x][0], neighbours[x][1]
			cb := 9*int32(cb0[i]) + 3*(int32(cb0[j])+int32(cb1[i])) + int32(cb1[j]) - 128<<chromaBits
			cr := 9*int32(cr0[i]) + 3*(int32(cr0[j])+int32(cr1[i])) + int32(cr1[j]) - 128<<chromaBits
			grey := (int32(luma)-lumaBlack)*lumaGain + 1<<(yccBits-1)
			pixel := (*[3]byte)(dst[x*format.Channels:])
			pixel[0] = clampYCC(grey + redFromCr*cr)
			pixel[1] = clampYCC(grey - greenFromCb*cb - greenFromCr*cr)
			pixel[2] = clampYCC(grey + blueFromCb*cb)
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

// chromaNeighbours returns the two chroma samples that make a pixel of a side, with weights of 3 and 1.
func chromaNeighbours(pixel, side int) (near, far int) {
	return pixel / 2, min(max(pixel/2+pixel%2*2-1, 0), (side-1)/2)
}
