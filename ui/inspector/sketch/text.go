package sketch

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Face is a kind of letters.
type Face int

// The faces.
const (
	Regular Face = iota
	Bold
	Mono
)

// Align is the share of the spare room that lies to the left of a text.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Middle Align = 0.5
	Right  Align = 1
)

// Style says how to write.
type Style struct {
	Size   float64
	Colour color.NRGBA
	Face   Face
	Align  Align
}

// In returns the style in another colour.
func (s Style) In(colour color.NRGBA) Style { s.Colour = colour; return s }

// At returns the style with another alignment.
func (s Style) At(align Align) Style { s.Align = align; return s }

// Heading is the style of titles.
func (p *Pen) Heading() Style { return Style{Size: 12, Colour: p.Ink, Face: Bold} }

// Body is the style of figures and sentences.
func (p *Pen) Body() Style { return Style{Size: 11, Colour: p.Ink} }

// Caption is the style of labels.
func (p *Pen) Caption() Style { return Style{Size: 10, Colour: p.Muted} }

// smallestText is the size under which a number is left out.
const smallestText = 7.5

// Width is the room that text takes.
func (p *Pen) Width(text string, s Style) float64 {
	face, width := p.typeface(s), 0.0
	for _, r := range text {
		width += face.glyph(r, 0).advance
	}
	return width / p.scale
}

// Text writes one line, halfway down b. A line that is too long ends in an ellipsis.
func (p *Pen) Text(b Box, text string, s Style) {
	for runes := []rune(text); p.Width(text, s) > b.W+0.5; text = string(runes) + "…" {
		if len(runes) <= 1 {
			return
		}
		runes = runes[:len(runes)-1]
	}
	const halfCapital = 0.36
	face, ink := p.typeface(s), image.NewUniform(s.Colour)
	x, baseline := (b.X+(b.W-p.Width(text, s))*float64(s.Align))*p.scale, p.pixel(b.Centre().Y+s.Size*halfCapital)
	x = math.Round(x)
	for _, r := range text {
		whole := math.Floor(x)
		g := face.glyph(r, int((x-whole)*phases))
		draw.DrawMask(p.Sheet, g.mask.Rect.Add(image.Pt(int(whole), baseline)), ink, image.Point{}, g.mask, g.mask.Rect.Min, draw.Over)
		x += g.advance
	}
}

// Write writes text at the left of b, and takes the room that it used, and gap more, off b.
func (p *Pen) Write(b *Box, text string, s Style, gap float64) {
	p.Text(b.CutLeft(min(p.Width(text, s), b.W)), text, s)
	b.CutLeft(gap)
}

// Shrunk returns s at the largest size, up to its own, at which text fits b, and whether that can still be read.
func (p *Pen) Shrunk(b Box, text string, s Style) (shrunk Style, legible bool) {
	if width := p.Width(text, s); width > b.W {
		s.Size *= b.W / width
	}
	s.Size = math.Floor(2*min(s.Size, b.H*0.9)) / 2
	return s, s.Size >= smallestText
}

// Number writes text in the middle of a cell of colour ground, if it can be made to fit.
func (p *Pen) Number(cell Box, text string, size float64, ground color.NRGBA) {
	if s, legible := p.Shrunk(cell.Inset(0.5, 0), text, Style{Size: size, Colour: InkOn(ground), Align: Middle}); legible {
		p.Text(cell, text, s)
	}
}

// phases is how many places within a pixel a letter may start at.
const phases = 4

type glyph struct {
	mask    *image.Alpha
	advance float64
}

// typeface keeps the letters of one face at one size, as outlines are slow to fill.
type typeface struct {
	font.Face
	glyphs map[[2]int]glyph
}

type typefaceKey struct {
	face     Face
	quarters int // of a pixel in the size
}

var (
	typefaces = map[typefaceKey]*typeface{}
	fonts     = sync.OnceValue(func() (parsed [3]*opentype.Font) {
		for face, file := range [...]fyne.Resource{theme.DefaultTextFont(), theme.DefaultTextBoldFont(), theme.DefaultTextMonospaceFont()} {
			var err error
			if parsed[face], err = opentype.Parse(file.Content()); err != nil {
				panic(err) // the fonts are compiled in
			}
		}
		return parsed
	})
)

func (p *Pen) typeface(s Style) *typeface {
	key := typefaceKey{s.Face, max(4, int(4*s.Size*p.scale+0.5))}
	if typefaces[key] == nil {
		face, err := opentype.NewFace(fonts()[s.Face], &opentype.FaceOptions{Size: float64(key.quarters) / 4, DPI: 72})
		if err != nil {
			panic(err) // as above
		}
		typefaces[key] = &typeface{Face: face, glyphs: map[[2]int]glyph{}}
	}
	return typefaces[key]
}

func (t *typeface) glyph(r rune, phase int) glyph {
	key := [2]int{int(r), phase}
	g, known := t.glyphs[key]
	if !known {
		bounds, mask, corner, advance, _ := t.Glyph(fixed.Point26_6{X: fixed.Int26_6(phase * 64 / phases)}, r)
		g = glyph{mask: image.NewAlpha(bounds), advance: float64(advance) / 64}
		if mask != nil {
			draw.Draw(g.mask, bounds, mask, corner, draw.Src)
		}
		t.glyphs[key] = g
	}
	return g
}
