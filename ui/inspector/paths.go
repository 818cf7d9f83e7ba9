package inspector

import (
	"image"
	"image/color"
	"strconv"

	"nrp-studio/app/survey"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

// pathZoom is the zoom from which a cell has room for its piece of the scan path.
const pathZoom = 6

var (
	runColours = [2]color.NRGBA{legend.Sky, legend.Orange} // by bit
	tailColour = color.NRGBA{R: 0x58, G: 0x5e, B: 0x68, A: 0xff}
)

// pathsLayer draws each block's scan path through a plane, cut into its runs, over the dimmed picture.
func pathsLayer(n numbers, plane int) viewport.Layer {
	return viewport.Stack(viewport.Picture(n.result.Shown), func(c *viewport.Canvas) {
		c.FillScreen(c.Area(), color.NRGBA{A: 0xc8})
		n.result.Survey.EachPath(c.Visible(), n.source, plane, func(path survey.Path) {
			drawPath(c, path)
			c.GridCell(path.Rect)
		})
	})
}

func drawPath(c *viewport.Canvas, path survey.Path) {
	cells, inside := path.Scan, c.Area().Intersect(c.Rect)
	side := image.Pt(path.Rect.Dx()/path.Size.X, path.Rect.Dy()/path.Size.Y)
	for i, length := range path.Lengths {
		bit := (path.First + i) % 2
		colour, tail := runColours[bit], bit == 0 && i == len(path.Lengths)-1
		if tail { // it fills most of a block, and says least
			colour = tailColour
		}
		for step, cell := range cells[:length] {
			corner := path.Rect.Min.Add(image.Pt(cell%path.Size.X*side.X, cell/path.Size.X*side.Y))
			pixels := image.Rectangle{Min: corner, Max: corner.Add(side)}
			box := c.ToScreen(pixels)
			switch {
			case !box.Overlaps(inside):
			case step == 0 && c.LabelFits(min(side.X, side.Y), len(strconv.Itoa(length))):
				c.FillScreen(box.Inset(1).Intersect(inside), colour)
				c.Label(pixels, strconv.Itoa(length))
			case tail:
				drawStroke(c, box, inside, 1, colour)
			default:
				c.FillScreen(box.Intersect(inside), sketch.Faded(colour, 0.22))
				drawStroke(c, box, inside, max(box.Dx()/4, 2), colour)
			}
		}
		cells = cells[length:]
	}
}

// drawStroke crosses a cell from its top right corner to its bottom left one, as the scan does.
func drawStroke(c *viewport.Canvas, cell, inside image.Rectangle, width int, colour color.NRGBA) {
	for y := cell.Min.Y; y < cell.Max.Y; y++ {
		x := cell.Max.X - 1 - (y-cell.Min.Y)*cell.Dx()/cell.Dy() - width/2
		c.FillScreen(image.Rect(x, y, x+width, y+1).Intersect(inside), colour)
	}
}
