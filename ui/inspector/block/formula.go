package block

import (
	"regexp"

	"nrp-studio/ui/inspector/sketch"
)

// A formula is text in which _{...} is a subscript and ^{...} a superscript.
// The text font has no mathematical signs, so those come from the monospaced one.
var formulaParts = regexp.MustCompile(`[_^]\{[^}]*\}|[\x{304}\x{2190}-\x{22ff}]|[^_^\x{304}\x{2190}-\x{22ff}]+`)

var mathematicalSign = regexp.MustCompile(`[\x{2190}-\x{22ff}]`)

type formulaPiece struct {
	text  string
	style sketch.Style
	rise  float64
}

func formulaPieces(formula string, s sketch.Style) (pieces []formulaPiece) {
	for _, part := range formulaParts.FindAllString(formula, -1) {
		if rise, isScript := map[byte]float64{'_': -0.3, '^': 0.36}[part[0]]; isScript {
			small := s
			small.Size *= 0.74
			for _, piece := range formulaPieces(part[2:len(part)-1], small) {
				pieces = append(pieces, formulaPiece{piece.text, piece.style, rise * s.Size})
			}
			continue
		}
		piece := formulaPiece{text: part, style: s}
		if mathematicalSign.MatchString(part) {
			piece.style.Face = sketch.Mono
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

func formulaWidth(p *sketch.Pen, formula string, s sketch.Style) (width float64) {
	for _, piece := range formulaPieces(formula, s) {
		width += p.Width(piece.text, piece.style)
	}
	return width
}

// writeFormula writes at the left of line, smaller if it must, and takes the room that it used off line.
func writeFormula(p *sketch.Pen, line *sketch.Box, formula string, s sketch.Style) {
	for s.Size > 6 && formulaWidth(p, formula, s) > line.W {
		s.Size -= 0.5
	}
	for _, piece := range formulaPieces(formula, s) {
		place := line.CutLeft(p.Width(piece.text, piece.style))
		if place.Y -= piece.rise; piece.text == "\u0304" { // a bar over the letter before
			place.X -= 0.3 * s.Size
		}
		p.Text(place, piece.text, piece.style)
	}
}
