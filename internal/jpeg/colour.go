package jpeg

import "strings"

// Space is what the components of a file stand for.
type Space uint8

// The colour spaces.
const (
	Grey Space = iota
	YCbCr
	RGB
	CMYK
	InvertedCMYK // as Adobe's programs write it: 255 less the ink
	YCCK
)

// Names returns those of the components.
func (s Space) Names() []string {
	names := [...]string{Grey: "Y", YCbCr: "Y Cb Cr", RGB: "R G B", CMYK: "C M Y K", InvertedCMYK: "C M Y K", YCCK: "Y Cb Cr K"}
	return strings.Fields(names[s])
}

// Space decides as libjpeg does, by the JFIF and Adobe segments and then by the components' names.
func (f *File) Space() Space {
	const transformAt = 6
	adobe, transformed := false, false
	for _, body := range f.Application(markerAdobe, "Adobe") {
		if len(body) > transformAt {
			adobe, transformed = true, body[transformAt] != 0
		}
	}
	switch c := f.Components; {
	case len(c) == 1:
		return Grey
	case len(c) == 4 && transformed:
		return YCCK
	case len(c) == 4 && adobe:
		return InvertedCMYK
	case len(c) == 4:
		return CMYK
	case transformed || f.Application(markerJFIF, "JFIF\x00") != nil:
		return YCbCr
	case adobe || c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B':
		return RGB
	}
	return YCbCr
}

// join interleaves one row of each component as grey, RGB or amounts of ink.
func (s Space) join(dst []byte, rows [][]byte) {
	switch s {
	case Grey:
		copy(dst, rows[0])
	case YCbCr:
		toRGB(dst, rows[0], rows[1], rows[2])
	case YCCK:
		for x, black := range rows[3] {
			p := dst[4*x:][:4]
			p[0], p[1], p[2] = pixelRGB(rows[0][x], rows[1][x], rows[2][x])
			p[3] = ^black
		}
	default:
		var flip byte
		if s == InvertedCMYK {
			flip = 0xff
		}
		for channel, row := range rows {
			for x, v := range row {
				dst[x*len(rows)+channel] = v ^ flip
			}
		}
	}
}

// toRGBGo defines toRGB.
func toRGBGo(dst, luma, cb, cr []byte) {
	for x, y := range luma {
		p := (*[3]byte)(dst[3*x:])
		p[0], p[1], p[2] = pixelRGB(y, cb[x], cr[x])
	}
}

// pixelRGB is JFIF's matrix in 65536ths.
func pixelRGB(luma, cb, cr byte) (r, g, b byte) {
	y, u, v := int32(luma)<<16+1<<15, int32(cb)-128, int32(cr)-128
	return clamp((y + 91881*v) >> 16), clamp((y - 22554*u - 46802*v) >> 16), clamp((y + 116130*u) >> 16)
}

// widenGo defines widen, which makes two samples of dst for each inner one of near and far, by weights of 3 and 1
// both down and across. The biases round the left one and the right one.
func widenGo(dst, near, far []byte, leftBias, rightBias int) {
	before, this := 3*int(near[0])+int(far[0]), 3*int(near[1])+int(far[1])
	for x := 2; x < len(near); x++ {
		after := 3*int(near[x]) + int(far[x])
		dst[2*x-4], dst[2*x-3] = byte((3*this+before+leftBias)>>4), byte((3*this+after+rightBias)>>4)
		before, this = this, after
	}
}
