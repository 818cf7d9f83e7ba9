package inspector

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

const (
	bytesInRow  = 16
	hexLine     = 17
	offsetWidth = 62
	byteWidth   = 20
	letterWidth = 6.5
)

var (
	partColour      = legend.Sky
	frameworkColour = legend.Pink
)

// hexPane shows the bytes of a file. Only the rows in sight are drawn.
type hexPane struct {
	data        []byte
	sound       []byte // what data was before bits were flipped; nil if none are
	tree        *tree
	cursor      int64
	part, block inspect.Span
	caption     string // about the block
	scroll      sketch.Scroll
	onMove      func() // the user has moved the cursor
}

// width leaves out the letters while bits are flipped, which gives the picture their room.
func (h *hexPane) width() float32 {
	const digits = 8 + offsetWidth + bytesInRow*byteWidth + 14
	if h.sound != nil {
		return digits
	}
	return digits + bytesInRow*letterWidth + 8
}

// changed returns the flipped bits of a byte.
func (h *hexPane) changed(offset int64) byte {
	if h.sound == nil {
		return 0
	}
	return h.data[offset] ^ h.sound[offset]
}

func (h *hexPane) rows() int { return (len(h.data) + bytesInRow - 1) / bytesInRow }

func (h *hexPane) jump(offset int64) {
	h.cursor = min(max(offset, 0), int64(len(h.data))-1)
	h.scroll.Reveal(int(h.cursor / bytesInRow))
}

func (h *hexPane) move(offset int64) {
	h.jump(offset)
	h.onMove()
}

func (h *hexPane) draw(p *sketch.Pen) {
	area, muted := p.Area().Inset(0, 6), sketch.Style{Size: 10.5, Colour: p.Muted, Face: sketch.Mono, Align: sketch.Middle}
	area.CutLeft(8)
	if h.caption != "" && area.H >= 6*hexLine { // or the bytes need its room
		p.Text(area.CutBottom(hexLine), h.caption, p.Body())
	}
	heading := area.CutTop(20)
	heading.CutLeft(offsetWidth)
	for column := range bytesInRow {
		p.Text(heading.CutLeft(byteWidth), fmt.Sprintf("%X", column), muted)
	}
	list := area
	first, end := h.scroll.Fit(h.rows(), int(area.H/hexLine))
	track := area.CutRight(12)
	for row := first; row < end; row++ {
		line, start := area.CutTop(hexLine), int64(row)*bytesInRow
		p.Text(line.CutLeft(offsetWidth), fmt.Sprintf("%08X", start), muted.At(sketch.Left))
		digits, letters := line.CutLeft(bytesInRow*byteWidth), line.CutRight(bytesInRow*letterWidth)
		for offset := start; offset < min(start+bytesInRow, int64(len(h.data))); offset++ {
			letter, column := "·", int(offset-start)
			if value := h.data[offset]; value >= ' ' && value <= '~' {
				letter = string(rune(value))
			}
			h.drawByte(p, digits.Cell(column, 0, bytesInRow, 1), offset, fmt.Sprintf("%02X", h.data[offset]), muted.In(p.Ink))
			if h.sound == nil {
				h.drawByte(p, letters.Cell(column, 0, bytesInRow, 1), offset, letter, muted)
			}
		}
	}
	p.ScrollBar(&h.scroll, list, sketch.Box{X: track.X + 4, Y: track.Y, W: 5, H: track.H}, 3)
}

func (h *hexPane) drawByte(p *sketch.Pen, cell sketch.Box, offset int64, text string, style sketch.Style) {
	// light tints the share of the cell whose bits lie in span.
	light := func(span inspect.Span, colour color.NRGBA) {
		from, to := max(span.Offset-8*offset, 0), min(span.Offset+span.Length-8*offset, 8)
		if from < to {
			p.Fill(cell.Part(float64(from)/8, float64(to)/8), colour)
		}
	}
	light(h.part, p.Tint(partColour, 0.16))
	light(h.block, p.Tint(viewport.SelectionColour, 0.45))
	if h.tree.at(offset).Kind != inspect.ChunkData {
		p.Fill(sketch.Box{X: cell.X, Y: cell.Bottom() - 2, W: cell.W, H: 2}, frameworkColour)
	}
	if h.changed(offset) != 0 {
		p.Fill(cell, flipColour)
		style.Colour = sketch.InkOn(flipColour)
	}
	if offset == h.cursor {
		p.Frame(cell, 1, p.Ink)
	}
	p.Text(cell, text, style)
	p.On(cell, sketch.Actions{Tap: func(sketch.Point) { h.move(offset) }})
}

func (h *hexPane) handleKey(key fyne.KeyName) bool {
	switch rows := listStep(key, h.scroll, h.rows()); {
	case h.data == nil:
		return false
	case rows != 0:
		h.move(h.cursor + int64(rows)*bytesInRow)
	case key == fyne.KeyLeft:
		h.move(h.cursor - 1)
	case key == fyne.KeyRight:
		h.move(h.cursor + 1)
	default:
		return false
	}
	return true
}
