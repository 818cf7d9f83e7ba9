package viewport

import (
	"image"
	"image/color"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

// smallestCell is the side, in screen pixels, under which grid lines would hide the picture.
const smallestCell = 4

var (
	black     = color.NRGBA{A: 0xff}
	white     = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	gridLight = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0x70}
	gridDark  = color.NRGBA{A: 0x70}
)

// The colours of marks on the picture.
var (
	SelectionColour = color.NRGBA{R: 0xff, G: 0xd4, A: 0xff}
	DamageColour    = color.NRGBA{R: 0xd5, G: 0x5e, A: 0xff}
)

// onScreen returns the screen pixels of the part of r that is in the picture.
func (c *Canvas) onScreen(r image.Rectangle) image.Rectangle {
	return c.ToScreen(r.Intersect(image.Rectangle{Max: c.Picture}))
}

// Fill blends a colour over a rectangle of the picture.
func (c *Canvas) Fill(r image.Rectangle, colour color.NRGBA) { c.FillScreen(c.onScreen(r), colour) }

// Outline draws a line around a rectangle of the picture, edged in black so that it shows on any ground.
func (c *Canvas) Outline(r image.Rectangle, colour color.NRGBA) {
	if r.Overlaps(image.Rectangle{Max: c.Picture}) {
		s := c.onScreen(r)
		c.border(s.Inset(-3), 3, black)
		c.border(s.Inset(-2), 2, colour)
	}
}

func (c *Canvas) border(s image.Rectangle, width int, colour color.NRGBA) {
	c.FillScreen(image.Rect(s.Min.X, s.Min.Y, s.Max.X, s.Min.Y+width), colour)
	c.FillScreen(image.Rect(s.Min.X, s.Max.Y-width, s.Max.X, s.Max.Y), colour)
	c.FillScreen(image.Rect(s.Min.X, s.Min.Y, s.Min.X+width, s.Max.Y), colour)
	c.FillScreen(image.Rect(s.Max.X-width, s.Min.Y, s.Max.X, s.Max.Y), colour)
}

// GridCell draws the top and left edges of a block, unless the block is too small to be seen.
func (c *Canvas) GridCell(r image.Rectangle) {
	if float64(max(r.Dx(), r.Dy()))*c.Zoom < smallestCell {
		return
	}
	s := c.onScreen(r)
	if !s.Overlaps(c.Rect) {
		return
	}
	line := gridLight
	if c.isLightAt(s.Intersect(c.Rect)) {
		line = gridDark
	}
	c.FillScreen(image.Rect(s.Min.X, s.Min.Y, s.Max.X, s.Min.Y+1), line)
	c.FillScreen(image.Rect(s.Min.X, s.Min.Y+1, s.Min.X+1, s.Max.Y), line)
}

// Hatch marks a rectangle of the picture with slanted stripes.
func (c *Canvas) Hatch(r image.Rectangle, colour color.NRGBA) {
	const period, stripe = 16, 3
	s := c.onScreen(r).Intersect(c.Rect)
	for y := s.Min.Y; y < s.Max.Y; y++ {
		for x := s.Min.X - (s.Min.X+y)%period; x < s.Max.X; x += period {
			c.FillScreen(image.Rect(x, y, x+stripe, y+1).Intersect(s), colour)
		}
	}
	c.border(c.onScreen(r), 1, colour)
}

// LabelFits reports whether a square of side pixels of the picture has room for so many characters.
func (c *Canvas) LabelFits(side, characters int) bool {
	face := basicfont.Face7x13
	return float64(side)*c.Zoom >= float64(max(face.Advance*characters, face.Height)+2)
}

// Label prints a number in the middle of a rectangle of the picture, in black or white, if it fits.
func (c *Canvas) Label(r image.Rectangle, number string) {
	face, s := basicfont.Face7x13, c.onScreen(r)
	width := face.Advance * len(number)
	if width+2 > s.Dx() || face.Height+2 > s.Dy() || !s.Overlaps(c.Rect) {
		return
	}
	ink := white
	if c.isLightAt(s.Intersect(c.Rect)) {
		ink = black
	}
	dot := fixed.P(s.Min.X+(s.Dx()-width+1)/2, s.Min.Y+(s.Dy()-face.Height)/2+face.Ascent)
	(&font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: face, Dot: dot}).DrawString(number)
}

func (c *Canvas) isLightAt(s image.Rectangle) bool {
	p := c.RGBAAt((s.Min.X+s.Max.X)/2, (s.Min.Y+s.Max.Y)/2)
	return 3*int(p.R)+6*int(p.G)+int(p.B) > 1400
}
