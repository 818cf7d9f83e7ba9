package inspector

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
)

const (
	thumbnailSide = 112
	cardLine      = 20 // the height of the line under a thumbnail
	cardMargin    = 4
)

// drawThumbnails draws a card for each plane, in as many columns as make the thumbnails largest.
func (v *planesView) drawThumbnails(p *sketch.Pen) {
	if cramped(p) {
		return
	}
	area := p.Area().Inset(6, 6)
	heading := area.CutTop(20).Inset(cardMargin, 0)
	p.Write(&heading, lang.L("All planes"), p.Heading(), 8)
	p.Text(heading, lang.L("with their share of ones"), p.Caption())
	if len(v.summaries) == 0 {
		return
	}
	shape := v.summaries[0].Thumbnail
	var columns int
	var best sketch.Box
	for try := 1; try <= 3; try++ {
		card := area.Cell(0, 0, try, (len(v.summaries)+try-1)/try)
		card.W, card.H = card.W-2*cardMargin, max(card.H-cardLine-cardMargin, 1)
		if fit := card.Fit(shape.Width, shape.Height); fit.W > best.W || columns == 0 {
			columns, best = try, fit
		}
	}
	height := best.H + cardLine + cardMargin
	for i, summary := range v.summaries {
		card := area.Cell(i%columns, 0, columns, 1)
		card.Y, card.H = card.Y+height*float64(i/columns), height
		v.drawCard(p, card, summary)
	}
}

func (v *planesView) drawCard(p *sketch.Pen, card sketch.Box, s survey.Summary) {
	off := isDropped(v.dropped, s.Plane)
	if s.Plane == v.plane {
		p.Fill(card, p.Tint(p.Accent, 0.2))
		p.Frame(card, 1, p.Accent)
	}
	p.On(card, sketch.Actions{Tap: func(sketch.Point) { v.open(s.Plane) }})
	card = card.Inset(cardMargin, 0)
	card.CutTop(cardMargin)
	line := card.CutBottom(cardLine)
	picture := card.Centred(card.Fit(s.Thumbnail.Width, s.Thumbnail.Height))
	p.Cells(picture, s.Thumbnail.Width, s.Thumbnail.Height, func(x, y int) color.NRGBA {
		shade := s.Thumbnail.Row(y)[x]
		grey := color.NRGBA{R: shade, G: shade, B: shade, A: 0xff}
		if off {
			return p.Tint(grey, 0.25)
		}
		return grey
	})
	p.Frame(picture, 1, p.Rule)

	if s.Plane != survey.Signs {
		place := line.CutLeft(16)
		p.On(place.Inset(-3, 0), sketch.Actions{Tap: func(sketch.Point) { v.toggle(s.Plane) }})
		drawTick(p, sketch.Box{X: place.X, Y: place.Centre().Y - 6, W: 12, H: 12}, !off)
	}
	name, style := label.Plane(s.Plane), p.Caption().At(sketch.Right)
	if p.Width(label.Plane(1), p.Body()) > card.W-18-p.Width("<0.01%", style) || len(v.summaries) > 11 {
		name, style.Align = label.ShortPlane(s.Plane), sketch.Left
	}
	p.Write(&line, name, p.Body(), 0)
	line.CutLeft(min(6, line.W-p.Width(percent(s.Ones), style)))
	p.Text(line, percent(s.Ones), style)
}

func drawTick(p *sketch.Pen, b sketch.Box, ticked bool) {
	if !ticked {
		p.Frame(b, 1, p.Muted)
		return
	}
	p.Fill(b, p.Accent)
	p.Line(1.6, p.Paper, sketch.Point{X: b.X + 2.5, Y: b.Y + 6}, sketch.Point{X: b.X + 5, Y: b.Y + 9}, sketch.Point{X: b.X + 9.5, Y: b.Y + 3})
}

// percent keeps a small share from reading as none.
func percent(share float64) string {
	switch share *= 100; {
	case share == 0:
		return "0%"
	case share < 0.005:
		return "<0.01%"
	case share < 1:
		return fmt.Sprintf("%.2f%%", share)
	}
	return fmt.Sprintf("%.1f%%", share)
}

func (v *planesView) handleThumbnailKey(key fyne.KeyName) bool {
	switch key {
	case fyne.KeyLeft, fyne.KeyUp:
		v.step(-1)
	case fyne.KeyRight, fyne.KeyDown:
		v.step(1)
	case fyne.KeySpace:
		v.toggle(v.plane)
	default:
		return false
	}
	return true
}
