package viewport

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"slices"

	"nrp-studio/app/pyramid"
	"nrp-studio/internal/raster"
)

const (
	chequerSide  = 8
	chequerLight = 0xffffffff
	chequerDark  = 0xffcccccc
)

// Palette gives the colour of each value of a one-channel picture.
type Palette = [256]color.NRGBA

// Picture paints an sRGB picture: smooth when reduced, crisp when enlarged, on a chequerboard where it is clear.
func Picture(p *pyramid.Pyramid) Layer { return PictureAt(p, image.Point{}) }

// PictureAt is Picture for a part of the scene's picture, whose corner is at corner.
func PictureAt(p *pyramid.Pyramid, corner image.Point) Layer {
	var greys Palette
	for v := range greys {
		greys[v] = color.NRGBA{R: byte(v), G: byte(v), B: byte(v), A: 0xff}
	}
	return pyramidLayer(p, corner, &greys)
}

// Mapped paints a one-channel picture through a palette of opaque colours. Reduction averages the values.
func Mapped(p *pyramid.Pyramid, palette *Palette) Layer {
	return pyramidLayer(p, image.Point{}, palette)
}

// Sampled paints the colour that at gives for each visible pixel; a reduced view skips pixels.
// A colour that is not opaque is blended over what lies under it. at is called from several goroutines.
func Sampled(at func(x, y int) color.NRGBA) Layer {
	return func(c *Canvas) {
		area := c.Area().Intersect(c.Rect)
		if area.Empty() {
			return
		}
		columns := nearestTaps(area.Min.X-c.Origin.X, area.Dx(), c.Zoom, c.Picture.X)
		rows := nearestTaps(area.Min.Y-c.Origin.Y, area.Dy(), c.Zoom, c.Picture.Y)
		inBands(area, func(top, bottom int) {
			line := make([]uint32, len(columns))
			for y := top; y < bottom; y++ {
				if row := rows[y-area.Min.Y]; y == top || row != rows[y-area.Min.Y-1] {
					sampleLine(line, columns, row.index, at)
				}
				dst := c.row(area, y)
				for x, pixel := range line {
					if pixel < opaque {
						pixel = over(pixel, binary.LittleEndian.Uint32(dst[4*x:]))
					}
					binary.LittleEndian.PutUint32(dst[4*x:], pixel)
				}
			}
		})
	}
}

func sampleLine(line []uint32, columns []tap, y int, at func(x, y int) color.NRGBA) {
	for x, column := range columns {
		if x > 0 && column == columns[x-1] {
			line[x] = line[x-1]
		} else {
			line[x] = pack(at(column.index, y))
		}
	}
}

// tap is a place between two neighbouring samples: weight/256 of the way from index to the next.
type tap struct {
	index  int
	weight uint64
}

// nearestTaps maps count screen pixels, the first of them offset from the picture's edge, to samples.
func nearestTaps(offset, count int, zoom float64, samples int) []tap {
	taps := make([]tap, count)
	for i := range taps {
		taps[i].index = min(max(Frame{Zoom: zoom}.pixelAt(offset+i), 0), samples-1)
	}
	return taps
}

func smoothTaps(offset, count int, zoom float64, samples int) []tap {
	taps := make([]tap, count)
	for i := range taps {
		whole, part := math.Modf(min(max((float64(offset+i)+0.5)/zoom-0.5, 0), float64(samples-1)))
		taps[i] = tap{index: int(whole), weight: uint64(part * 256)}
	}
	return taps
}

func pyramidLayer(p *pyramid.Pyramid, corner image.Point, palette *Palette) Layer {
	if p == nil {
		return nil
	}
	var packed [256]uint32
	for v, colour := range palette {
		packed[v] = pack(colour)
	}
	return func(c *Canvas) {
		place := p.Base().Bounds().Add(corner)
		area := c.cover(place).Intersect(c.Rect)
		if area.Empty() {
			return
		}
		level, halvings := p.For(c.Zoom)
		zoom, taps := math.Ldexp(c.Zoom, halvings), nearestTaps
		if c.Zoom < 1 {
			taps = smoothTaps
		}
		offset := area.Min.Sub(c.ToScreen(place).Min)
		columns, rows := taps(offset.X, area.Dx(), zoom, level.Width), taps(offset.Y, area.Dy(), zoom, level.Height)
		inBands(area, func(top, bottom int) {
			scaler := newScaler(level, columns, &packed)
			for y := top; y < bottom; y++ {
				dst, row := c.row(area, y), rows[y-area.Min.Y]
				if y > top && row == rows[y-area.Min.Y-1] && !level.HasAlpha() {
					copy(dst, c.row(area, y-1))
					continue
				}
				scaler.scale(dst, row)
				if level.HasAlpha() {
					layOnChequers(dst, area.Min.X, y)
				}
			}
		})
	}
}

func layOnChequers(row []byte, left, y int) {
	for x := range len(row) / 4 {
		if pixel := binary.LittleEndian.Uint32(row[4*x:]); pixel < opaque {
			under := uint32(chequerLight)
			if ((left+x)^y)&chequerSide != 0 {
				under = chequerDark
			}
			binary.LittleEndian.PutUint32(row[4*x:], over(pixel, under))
		}
	}
}

// scaler makes screen rows from one level of a pyramid, first blending two rows and then neighbours in the blend.
type scaler struct {
	level       *raster.Image
	columns     []tap
	palette     *[256]uint32
	crisp       bool   // no column blends two samples
	first, end  int    // the columns of the level that are needed
	line, lower []byte // with room to read past the last pixel
}

func newScaler(level *raster.Image, columns []tap, palette *[256]uint32) *scaler {
	s := &scaler{level: level, columns: columns, palette: palette}
	s.first, s.end = columns[0].index, min(columns[len(columns)-1].index+2, level.Width)
	s.crisp = !slices.ContainsFunc(columns, func(t tap) bool { return t.weight > 0 })
	size := 4*(s.end-s.first) + 16
	s.line, s.lower = make([]byte, size), make([]byte, size)
	return s
}

func (s *scaler) scale(dst []byte, row tap) {
	length := s.load(s.line, row.index)
	if row.weight > 0 {
		s.load(s.lower, row.index+1)
		blendBytes(s.line[:length+8], s.lower, row.weight)
	}
	switch {
	case s.level.HasAlpha():
		scaleColours(dst, s.line, s.columns, 4, 0)
	case s.level.Channels == 3 && s.crisp:
		pickColours(dst, s.line, s.columns)
	case s.level.Channels == 3:
		scaleColours(dst, s.line, s.columns, 3, opaque)
	default:
		for x, column := range s.columns {
			pair := s.line[column.index-s.first:]
			value := (uint64(pair[0])*(256-column.weight) + uint64(pair[1])*column.weight) >> 8
			binary.LittleEndian.PutUint32(dst[4*x:], s.palette[byte(value)])
		}
	}
}

// load copies the needed part of row y, as packed pixels if it has alpha, and returns its length.
func (s *scaler) load(dst []byte, y int) int {
	channels := s.level.Channels
	src := s.level.Row(y)[s.first*channels : s.end*channels]
	if !s.level.HasAlpha() {
		return copy(dst, src)
	}
	next := channels / 4 // grey repeats its one channel
	for x := range s.end - s.first {
		p := src[x*channels:]
		binary.LittleEndian.PutUint32(dst[4*x:], premultiply(p[0], p[next], p[2*next], p[channels-1]))
	}
	return 4 * (s.end - s.first)
}

func blendBytes(upper, lower []byte, weight uint64) {
	for ; len(upper) >= 8 && len(lower) >= 8; upper, lower = upper[8:], lower[8:] {
		a, b := binary.LittleEndian.Uint64(upper), binary.LittleEndian.Uint64(lower)
		even := (a&evenBytes*(256-weight) + b&evenBytes*weight) >> 8 & evenBytes
		odd := (a>>8&evenBytes*(256-weight) + b>>8&evenBytes*weight) &^ evenBytes
		binary.LittleEndian.PutUint64(upper, even|odd)
	}
}

func pickColours(dst, line []byte, columns []tap) {
	first := columns[0].index
	for x, column := range columns {
		at := (column.index - first) * 3
		binary.LittleEndian.PutUint32(dst[4*x:4*x+4], binary.LittleEndian.Uint32(line[at:at+4])|opaque)
	}
}

func scaleColours(dst, line []byte, columns []tap, pixelBytes int, alpha uint32) {
	first, shift := columns[0].index, uint(8*pixelBytes)&63
	for x, column := range columns {
		at := (column.index - first) * pixelBytes
		pair := binary.LittleEndian.Uint64(line[at : at+8])
		binary.LittleEndian.PutUint32(dst[4*x:4*x+4], mix(uint32(pair), uint32(pair>>shift), column.weight)|alpha)
	}
}
