package inspector

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/job"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

var edgeColour = color.NRGBA{R: 0x1c, G: 0x44, B: 0x70, A: 0xff}

func (n numbers) ofCoefficients() bool { return n.source.Pixels == nil }

func (n numbers) palette() *viewport.Palette {
	palette := legend.Greys.Palette(0, 0xff)
	for shade := 0; n.ofCoefficients() && shade < len(palette); shade++ {
		palette[shade] = legend.Greys.At(math.Sqrt(float64(shade) / 0xff)) // or a reduced view would lose the few ones
	}
	return palette
}

// grid draws the edges of blocks, or of the bands of frequencies, behind the ones.
func (n numbers) grid(c *viewport.Canvas) {
	const leastSide = 6 // on the screen
	switch {
	case n.source.ByFrequency:
		across, down := n.result.Survey.Bands()
		for i := range across.Count * down.Count {
			x, y := i%across.Count, i/across.Count
			drawEdges(c, image.Rect(across.Start(x), down.Start(y), across.Start(x+1), down.Start(y+1)), leastSide)
		}
	case n.ofCoefficients() && c.Zoom >= 0.5:
		for block := range n.result.Survey.BlocksIn(c.Visible(), n.source.Channel) {
			if !block.Exact {
				drawEdges(c, block.Rect, leastSide)
			}
		}
	}
}

// drawEdges only lightens, as the first row and column of a block hold most of its ones.
func drawEdges(c *viewport.Canvas, r image.Rectangle, leastSide int) {
	cell, inside := c.ToScreen(r), c.Area().Intersect(c.Rect)
	if max(cell.Dx(), cell.Dy()) < leastSide {
		return
	}
	top, left := cell, cell
	top.Max.Y, left.Max.X = top.Min.Y+1, left.Min.X+1
	for _, line := range [...]image.Rectangle{top.Intersect(inside), left.Intersect(inside)} {
		for i := range line.Dx() * line.Dy() {
			pixel := c.Pix[c.PixOffset(line.Min.X+i%line.Dx(), line.Min.Y+i/line.Dx()):]
			pixel[0], pixel[1], pixel[2] = max(pixel[0], edgeColour.R), max(pixel[1], edgeColour.G), max(pixel[2], edgeColour.B)
		}
	}
}

func (n numbers) cover(task job.Task) (cover, error) {
	if !n.ofCoefficients() || n.source.ByFrequency {
		return nil, nil
	}
	return newCover(task, n.result)
}

// locator leads from a map that is grouped by frequency to the picture. It is nil for any other.
func (n numbers) locator() func(image.Point) image.Point {
	if !n.source.ByFrequency {
		return nil
	}
	across, down := n.result.Survey.Bands()
	return func(at image.Point) image.Point {
		_, at.X = across.Locate(at.X)
		_, at.Y = down.Locate(at.Y)
		return at
	}
}

func (v *planesView) setLegend(r planesRequest, plane int, channel string, hidden cover) {
	title, zero, one, edges := lang.L("%s of the %s pixels"), "0", "1", ""
	switch {
	case r.source.ByFrequency:
		title, edges = lang.L("%s of the %s coefficients, by frequency"), lang.L("between frequencies")
	case r.ofCoefficients():
		title, edges = lang.L("%s of the %s coefficients, each block's in its place"), lang.L("between blocks")
	}
	if plane == survey.Signs {
		zero, one = lang.L("0, positive or zero"), lang.L("1, negative")
	}
	keys := []legend.Key{{Colour: legend.Greys.At(0), Label: zero}, {Colour: legend.Greys.At(1), Label: one}}
	if r.mode == onePlane || r.ofCoefficients() {
		keys = append(keys, legend.Key{Colour: legend.Grey, Label: lang.L("both, when zoomed out")})
	}
	if edges != "" {
		keys = append(keys, legend.Key{Colour: edgeColour, Label: edges})
	}
	v.legend.SetKeys(fmt.Sprintf(title, label.Plane(plane), channel), hidden.keys(keys...)...)
}

func (v *planesView) mapPlane(task job.Task, r planesRequest, channel string) (show func(), err error) {
	bits, err := r.result.Survey.PlaneMap(task, r.source, r.plane)
	if err != nil {
		return nil, err
	}
	hidden, err := r.cover(task)
	layer := hidden.over(viewport.Mapped(pyramid.New(bits), r.palette()), r.grid)
	return func() {
		v.showOne(r.locator(), layer)
		v.setLegend(r, r.plane, channel, hidden)
		if r.source.ByFrequency {
			across, down := r.result.Survey.Bands()
			v.read = func(at image.Point) string {
				x, _ := across.Locate(at.X)
				y, _ := down.Locate(at.Y)
				return fmt.Sprintf(lang.L("Frequency %d, %d"), x, y)
			}
		}
	}, err
}

func (v *planesView) mapAllPlanes(task job.Task, r planesRequest, all []survey.Summary, channel string, progress survey.Progress) (
	show func(), err error,
) {
	var levels *raster.Image
	if r.ofCoefficients() {
		if levels, err = r.result.Survey.LevelMap(task, r.source); err != nil {
			return nil, err
		}
	}
	hidden, err := r.cover(task)
	if err != nil {
		return nil, err
	}
	maps := make([]captioned, len(all))
	for i, s := range all {
		maps[i].caption = fmt.Sprintf(lang.L("%s · %s ones"), label.Plane(s.Plane), percent(s.Ones))
		if !r.ofCoefficients() {
			maps[i].layer = pickedBits(r.source.Pixels, r.source.Channel, s.Plane)
			continue
		}
		bits, err := r.result.Survey.PlaneMap(task, r.source, s.Plane)
		if err != nil {
			return nil, err
		}
		if s.Plane == survey.Signs {
			s.Plane = survey.SignBit
		}
		maps[i].layer = hidden.over(farOrNear(bits, r.palette(), pickedBits(levels, 0, s.Plane)), r.grid)
		progress(float64(i+1) / float64(len(all)))
	}
	return func() {
		v.picture.SetLayers()
		v.picture.Hide()
		v.side.Hide()
		v.sheet.set(maps, r.locator())
		v.setLegend(r, survey.AllPlanes, channel, hidden)
	}, nil
}

// pickedBits paints one plane of a picture without any memory of its own.
func pickedBits(m *raster.Image, channel, plane int) viewport.Layer {
	shades := [2]color.NRGBA{legend.Greys.At(0), legend.Greys.At(1)}
	return viewport.Sampled(func(x, y int) color.NRGBA {
		if x >= m.Width || y >= m.Height {
			return color.NRGBA{}
		}
		return shades[m.Sample(x, y, channel)>>plane&1]
	})
}

// farOrNear keeps only a reduced copy of a large map, for a sheet holds a dozen. Closer than that, near paints.
func farOrNear(bits *raster.Image, palette *viewport.Palette, near viewport.Layer) viewport.Layer {
	const mostPixels = 2 << 20
	reduced, halvings := pyramid.New(bits).For(min(math.Sqrt(mostPixels/float64(4*bits.Width*bits.Height)), 1))
	far, size := viewport.Mapped(pyramid.New(reduced), palette), reduced.Bounds().Size()
	return func(c *viewport.Canvas) {
		small := *c
		if small.Zoom, small.Picture = math.Ldexp(c.Zoom, halvings), size; small.Zoom > 1 {
			near(c)
		} else {
			far(&small)
		}
	}
}
