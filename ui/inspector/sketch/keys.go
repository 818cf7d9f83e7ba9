package sketch

import (
	"image/color"

	"nrp-studio/ui/legend"
)

const swatchSide, keyGap, keyHeight = 8, 8, 14

// Key draws a swatch and its name at the left of line, and takes the room that it used off line.
func (p *Pen) Key(line *Box, colour color.NRGBA, name string) {
	swatch := line.CutLeft(swatchSide)
	p.Fill(swatch.Centred(Box{W: swatchSide, H: swatchSide}), colour)
	line.CutLeft(3)
	p.Write(line, name, p.Caption(), keyGap)
}

// Keys draws keys at the bottom of area, in as many lines as they need, and takes those off area.
func (p *Pen) Keys(area *Box, keys []legend.Key) {
	var lines [][]legend.Key
	room := 0.0
	for _, key := range keys {
		width := swatchSide + 3 + p.Width(key.Label, p.Caption())
		if width > room || lines == nil {
			lines, room = append(lines, nil), area.W
		}
		lines[len(lines)-1], room = append(lines[len(lines)-1], key), room-width-keyGap
	}
	strip := area.CutBottom(keyHeight * float64(len(lines)))
	for _, keys := range lines {
		line := strip.CutTop(keyHeight)
		for _, key := range keys {
			p.Key(&line, key.Colour, key.Label)
		}
	}
}
