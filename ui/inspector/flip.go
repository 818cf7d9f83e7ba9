package inspector

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/bitflip"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

var (
	flipColour = viewport.DamageColour
	slipColour = legend.Green
	veil       = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xa8}
)

// flipper flips bits in the File view's own copy of a file. The result, which Save writes, is never touched.
type flipper struct {
	flips    []int64 // in the order of the clicks; a bit that is there twice is as it was
	outcome  *bitflip.Outcome
	decoding *job.Job

	bits     [8]*kit.Button
	undo     *kit.Button
	flipping *fyne.Container
	report   *sketch.Drawing
}

func (v *fileView) startFlipper(jobs *job.Pool) {
	v.decoding = jobs.NewJob()
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(2))
	for i := range v.bits {
		v.bits[i] = kit.NewButton("0", nil, func() {
			if v.result != nil {
				v.setFlips(append(v.flips, 8*v.hex.cursor+int64(i)))
			}
		})
		buttons.Add(v.bits[i])
	}
	v.undo = kit.NewFlatButton(lang.L("Undo"), theme.ContentUndoIcon(), v.undoFlip)
	v.flipping = kit.Row(kit.NewText(lang.L("Flip a bit:")), buttons, v.undo)
	v.report = sketch.NewDrawing(fyne.NewSize(210, 0), v.drawOutcome)
	v.report.Hide()
}

func (v *fileView) undoFlip() {
	if len(v.flips) > 0 {
		v.setFlips(v.flips[:len(v.flips)-1])
	}
}

// flipped lists the bits that differ from the file.
func (f *flipper) flipped() (bits []int64) {
	for _, bit := range f.flips {
		if i := slices.Index(bits, bit); i >= 0 {
			bits = slices.Delete(bits, i, i+1)
		} else {
			bits = append(bits, bit)
		}
	}
	return bits
}

func (v *fileView) showBits() {
	for i, button := range v.bits {
		shift := 7 - i
		button.Importance = widget.MediumImportance
		if v.hex.changed(v.hex.cursor)>>shift&1 == 1 {
			button.Importance = widget.DangerImportance
		}
		button.SetText(strconv.Itoa(int(v.hex.data[v.hex.cursor] >> shift & 1)))
	}
	kit.SetEnabled(v.undo, len(v.flips) > 0)
}

// setFlips shows the file with these flips, or as it is.
func (v *fileView) setFlips(flips []int64) {
	v.flips, v.outcome = flips, nil
	result, bits := v.result, v.flipped()
	v.decoding.Cancel()
	v.meter.SetShare(0)
	if v.hex.data, v.hex.sound = result.Data, nil; len(bits) > 0 {
		v.hex.data, v.hex.sound = bitflip.Flipped(result.Data, bits), result.Data
		v.decoding.Start(func(task job.Task) { v.decodeFlipped(task, result, bits) })
	} else {
		v.picture.SetLayers(viewport.Picture(result.Shown), func(c *viewport.Canvas) { c.Outline(v.tile, partColour) })
	}
	kit.SetVisible(v.treePane, len(bits) == 0)
	kit.SetVisible(v.kept.Container, len(bits) == 0 && len(v.kept.lines) > 0)
	kit.SetVisible(v.report, len(bits) > 0)
	v.hexPane.SetMinSize(fyne.NewSize(v.hex.width(), 0))
	v.setLegend(len(bits) > 0)
	v.report.Refresh()
	v.refresh()
	kit.Arrange(v.figure)
}

func (v *fileView) decodeFlipped(task job.Task, result *app.Result, bits []int64) {
	sound := bitflip.Sound{Data: result.Data, File: result.File, Decoded: result.Stored}
	outcome, err := sound.Try(task, bits, func(share float64) { task.Update(func() { v.meter.SetShare(share) }) })
	if err != nil {
		return // it was cancelled
	}
	layer := viewport.Stack(viewport.Picture(result.Shown), func(c *viewport.Canvas) {
		c.Fill(result.Stored.Bounds(), veil)
		c.Hatch(result.Stored.Bounds(), flipColour)
	})
	if outcome.Refusal == nil {
		layer = outcomeLayer(outcome)
	}
	task.Post(func() {
		v.outcome = outcome
		v.meter.SetShare(0)
		v.picture.SetLayers(layer)
		v.report.Refresh()
		visible := v.Scene.Frame().Visible()
		if slices.ContainsFunc(outcome.Harmed, func(r image.Rectangle) bool { return !r.Overlaps(visible) }) {
			v.Scene.Fit()
		}
	})
}

// outcomeLayer paints the misread picture, with all but the harmed blocks veiled. It belongs on a worker.
func outcomeLayer(o *bitflip.Outcome) viewport.Layer {
	shown := app.NewPixels(o.Picture, picture.NewDisplay(o.Info.Profile)).Shown
	if len(o.Harmed) == 0 {
		return viewport.Picture(shown)
	}
	harmed := raster.New(o.Picture.Width, o.Picture.Height, raster.Grey8)
	for _, block := range o.Harmed {
		part := harmed.View(block)
		for y := range part.Height {
			copy(part.Row(y), slices.Repeat([]byte{1}, part.Width))
		}
	}
	return viewport.Stack(viewport.Picture(shown), viewport.Sampled(func(x, y int) color.NRGBA {
		return [2]color.NRGBA{veil}[harmed.Pix[y*harmed.Stride+x]]
	}), func(c *viewport.Canvas) {
		for _, slip := range o.Slips {
			c.Outline(slip.Rect.Inset(-int(math.Ceil(5/c.Zoom))), slipColour) // clear of the selection's outline
		}
	})
}

func (v *fileView) drawOutcome(p *sketch.Pen) {
	area := p.Area().Inset(10, 6)
	p.Text(area.CutTop(20), fmt.Sprintf(lang.L("Flipped bits: %d"), len(v.flipped())), p.Heading())
	for _, sentence := range v.outcomeSentences() {
		p.Paragraph(&area, sentence, p.Body())
		area.CutTop(5)
	}
	p.Paragraph(&area, lang.L("Only this view has the flips. Save writes the sound file."), p.Body().In(p.Muted))
}

func (v *fileView) outcomeSentences() (sentences []string) {
	o := v.outcome
	switch {
	case o == nil:
		return []string{lang.L("Decoding…")}
	case o.Refusal != nil:
		return []string{lang.L("Even with the checksums set aside, the decoder cannot start."), wording.Cause(o.Refusal)}
	case o.Pixels == 0:
		sentences = append(sentences, lang.L("No pixel changes."))
	default:
		sentences = append(sentences, fmt.Sprintf(lang.L("This harms %s of the picture's blocks, and changes %s of its pixels."),
			kit.Count(int64(len(o.Harmed))), kit.Count(int64(o.Pixels))))
	}
	if header := headerText(o.Info); header != headerText(v.result.File.Info()) {
		sentences = append(sentences, fmt.Sprintf(lang.L("The header now says: %s."), header))
	}
	switch {
	case len(o.Slips) > 0:
		sentences = append(sentences, v.slipText(o.Slips[0]))
	case o.Tiles > 0:
		sentences = append(sentences, fmt.Sprintf(lang.L("Tiles in which the decoder met data that no encoder writes: %d."), o.Tiles))
	case o.Pixels > 0:
		sentences = append(sentences, lang.L("The decoder kept its place: it took wrong numbers from the right bits, and noticed nothing."))
	}
	if o.Noticed {
		sentences = append(sentences, lang.L("The checksums are ignored here. In a real file they would catch this."))
	}
	return sentences
}

func (v *fileView) slipText(slip bitflip.Slip) string {
	block := fmt.Sprintf("%d, %d", slip.Rect.Min.X, slip.Rect.Min.Y)
	if slip.Channel != inspect.AllChannels {
		block += " (" + label.Coded(v.result)[slip.Channel] + ")"
	}
	text := fmt.Sprintf(lang.L("The decoder lost its place in the block at %s, which starts in byte %s."),
		block, kit.Count(slip.Span.Offset/8))
	switch {
	case slip.Ending == bitflip.Recovered:
		return text + " " + fmt.Sprintf(lang.L("It found it again. Blocks misread: %s."), kit.Count(int64(slip.After)))
	case slip.Ending == bitflip.RanOn:
		return text + " " + lang.L("It misread the rest of the tile.")
	case slip.After > 0:
		text += " " + fmt.Sprintf(lang.L("Blocks misread: %s."), kit.Count(int64(slip.After)))
	}
	return text + " " + lang.L("It stopped at data that no encoder writes, so the rest of the tile is lost.")
}

func headerText(info codec.Info) string {
	return wording.Dimensions(image.Pt(info.Width, info.Height)) + wording.Dot + wording.Options(info.Options)
}
