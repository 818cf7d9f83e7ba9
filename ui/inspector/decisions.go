package inspector

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/bits"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

// decision sorts transform blocks by one thing that the encoder chose for them. Its classes count from 1.
type decision struct {
	title   string
	classOf func(b inspect.Block, empty bool) survey.Class
	key     func(class survey.Class) legend.Key // without a colour where the classes are amounts
	text    func(b inspect.Block) string        // printed in a block that has room; may be nil
	arrows  bool
}

// asPixels is the class of the blocks that the lossless coder holds, in every decision.
const asPixels survey.Class = 0xff

func keysInOrder(keys ...legend.Key) func(survey.Class) legend.Key {
	return func(class survey.Class) legend.Key { return keys[class-1] }
}

func blockSizes() decision {
	octave := func(side int) int { return bits.Len(uint(side)) - 1 }
	return decision{
		title: lang.L("Block size"),
		classOf: func(b inspect.Block, _ bool) survey.Class { // by area, then by width
			return survey.Class((octave(b.Rect.Dx())+octave(b.Rect.Dy()))<<3 | octave(b.Rect.Dx()))
		},
		key: func(class survey.Class) legend.Key {
			return legend.Key{Label: fmt.Sprintf("%d×%d", 1<<(class&7), 1<<(class>>3-class&7))}
		},
	}
}

func directions() decision {
	return decision{
		title: lang.L("Prediction direction"), arrows: true,
		classOf: func(b inspect.Block, _ bool) survey.Class {
			switch b.Prediction {
			case inspect.Angular: // to the nearest 45 degrees, either way along the line
				return 3 + survey.Class(int(math.Round(b.Angle/45))&3)
			case inspect.Smooth:
				return 1
			}
			return 2
		},
		key: keysInOrder(
			legend.Key{Colour: color.NRGBA{R: 0xc8, G: 0xc8, B: 0xc8, A: 0xff}, Label: lang.L("smooth")},
			legend.Key{Colour: legend.Grey, Label: lang.L("flat")},
			legend.Key{Colour: legend.Blue, Label: lang.L("vertical") + " |"}, legend.Key{Colour: legend.Green, Label: lang.L("rising") + " /"},
			legend.Key{Colour: legend.Orange, Label: lang.L("horizontal") + " —"},
			legend.Key{Colour: legend.Pink, Label: lang.L("falling") + ` \`},
		),
	}
}

func transforms() decision {
	return decision{
		title: lang.L("Transform"),
		classOf: func(b inspect.Block, empty bool) survey.Class {
			switch {
			case empty:
				return 3
			case b.Transform == inspect.DST:
				return 2
			}
			return 1
		},
		key: keysInOrder(
			legend.Key{Colour: legend.Blue, Label: lang.L("DCT, cosines")}, legend.Key{Colour: legend.Orange, Label: lang.L("DST, sines")},
			legend.Key{Colour: legend.Grey, Label: lang.L("prediction alone")},
		),
	}
}

func steps() decision {
	const toOctave, finest = 4, 0.125
	return decision{
		title: lang.L("Step"),
		classOf: func(b inspect.Block, _ bool) survey.Class {
			return 1 + survey.Class(math.Round(toOctave*math.Log2(max(b.Step/finest, 1))))
		},
		key: func(class survey.Class) legend.Key {
			bound := func(side float64) string { return label.Step(finest * math.Exp2((float64(class-1)+side)/toOctave)) }
			return legend.Key{Label: bound(-0.5) + "–" + bound(0.5)}
		},
		text: func(b inspect.Block) string { return label.Step(b.Step) },
	}
}

func coders() decision {
	return decision{
		title:   lang.L("Transform or pixels"),
		classOf: func(inspect.Block, bool) survey.Class { return 1 },
		key:     keysInOrder(legend.Key{Colour: legend.Blue, Label: lang.L("by the transform")}),
	}
}

func (d decision) classify(b inspect.Block, empty bool) survey.Class {
	if b.Exact {
		return asPixels
	}
	return d.classOf(b, empty)
}

// shareChart lists the classes that a map has, with their shares of the picture and of the blocks' bits.
type shareChart struct {
	title string
	rows  []shareRow
}

type shareRow struct {
	legend.Key
	class      survey.Class
	area, bits float64
}

func (d decision) chart(m *survey.ClassMap) shareChart {
	chart, total := shareChart{title: d.title}, survey.Share{}
	for class, share := range m.Shares {
		if class == 0 || share.Pixels == 0 {
			continue
		}
		total.Pixels, total.Bits = total.Pixels+share.Pixels, total.Bits+share.Bits
		row := shareRow{class: survey.Class(class), area: float64(share.Pixels), bits: share.Bits}
		if row.class == asPixels {
			row.Key = legend.Key{Colour: coverColour, Label: lang.L("as pixels")}
		} else {
			row.Key = d.key(row.class)
		}
		chart.rows = append(chart.rows, row)
	}
	for i := range chart.rows {
		row := &chart.rows[i]
		row.area, row.bits = row.area/float64(total.Pixels), row.bits/max(total.Bits, 1e-9)
		if row.Colour.A == 0 { // the least amount is the brightest, as it costs the most bits
			row.Colour = legend.Viridis.At(1 - 0.9*float64(i)/float64(max(len(chart.rows)-1, 1)))
		}
	}
	return chart
}

func (c shareChart) keys() (keys []legend.Key) {
	for _, row := range c.rows {
		keys = append(keys, row.Key)
	}
	return keys
}

func (c shareChart) draw(p *sketch.Pen) {
	if cramped(p) {
		return
	}
	const nameWidth, figureWidth = 124, 52
	area := p.Area().Inset(10, 6)
	p.Text(area.CutTop(20), c.title, p.Heading())
	heads := area.CutTop(18)
	p.Text(heads.CutRight(figureWidth), lang.L("of bits"), p.Caption().At(sketch.Right))
	p.Text(heads, lang.L("share of the picture"), p.Caption().At(sketch.Right))
	p.Fill(area.CutTop(1), p.Rule)
	pitch, most := min(area.H/float64(max(len(c.rows), 1)), 26), 0.0
	for _, row := range c.rows {
		most = max(most, row.area)
	}
	style := p.Body()
	style.Size = min(style.Size, pitch)
	for _, row := range c.rows {
		line := area.CutTop(pitch)
		name := line.CutLeft(nameWidth)
		p.Key(&name, row.Colour, "")
		p.Text(name, row.Label, style)
		p.Text(line.CutRight(figureWidth), percent(row.bits), style.In(p.Muted).At(sketch.Right))
		p.Text(line.CutRight(figureWidth), percent(row.area), style.At(sketch.Right))
		p.Fill(line.Inset(0, pitch*0.2).Part(0, row.area/most), row.Colour)
	}
}

// describe says all that was decided for a block.
func describe(b inspect.Block) string {
	if b.Exact {
		return lang.L("as pixels")
	}
	return fmt.Sprintf(lang.L("%d×%d · %s · step %s"), b.Rect.Dx(), b.Rect.Dy(), label.Prediction(b.Decisions), label.Step(b.Step))
}

// layer colours each block by its class, with the picture showing through, and adds what blocks have room for.
func (d decision) layer(m *survey.ClassMap, chart shareChart, r bitsRequest) viewport.Layer {
	var colours [256]color.NRGBA
	for _, row := range chart.rows {
		colours[row.class] = row.Colour
	}
	classes := viewport.Sampled(func(x, y int) color.NRGBA {
		if !image.Pt(x, y).In(m.Classes.Bounds()) || m.Classes.Row(y)[x] == 0 {
			return color.NRGBA{}
		}
		return overGrey(colours[m.Classes.Row(y)[x]], r.result.Shown.Base(), x, y)
	})
	return viewport.Stack(viewport.Picture(r.result.Shown), classes, func(c *viewport.Canvas) {
		if c.Zoom < 1 {
			return
		}
		for b := range r.result.Survey.BlocksIn(c.Visible(), r.channel) {
			if b.Exact || float64(min(b.Rect.Dx(), b.Rect.Dy()))*c.Zoom < 8 {
				continue
			}
			c.GridCell(b.Rect)
			if d.text != nil {
				c.Label(b.Rect, d.text(b))
			}
			if d.arrows && b.Prediction == inspect.Angular {
				drawDirection(c, b)
			}
		}
	})
}

// drawDirection draws the line that a block's prediction follows, with a dot at the end that it comes from.
func drawDirection(c *viewport.Canvas, b inspect.Block) {
	cell := c.ToScreen(b.Rect)
	sin, cos := math.Sincos(b.Angle * math.Pi / 180)
	reach, middle, inside := min(cell.Dx(), cell.Dy())*35/100, cell.Min.Add(cell.Size().Div(2)), c.Area()
	for along := -reach; along <= reach; along++ {
		at := middle.Add(image.Pt(int(math.Round(sin*float64(along))), -int(math.Round(cos*float64(along)))))
		dot := image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
		if along == reach && reach > 4 {
			dot = dot.Inset(-1)
		}
		c.FillScreen(dot.Intersect(inside), legend.Greys.At(0))
	}
}
