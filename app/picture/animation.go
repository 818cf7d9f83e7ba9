package picture

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"nrp-studio/app/internal/demux"
	"nrp-studio/internal/raster"
)

// Animation reads the frames of a GIF, PNG or WebP one at a time. The libraries hold them all at once.
type Animation struct {
	file    *demux.File
	blank   Picture // what all frames share
	canvas  *raster.Image
	dispose func()
	given   int
}

// OpenAnimation starts on a file, which must stay open.
func OpenAnimation(file io.ReaderAt, size int64) (*Animation, error) {
	f, err := demux.Open(file, size)
	if err == nil {
		err = CheckCanvas(f.Canvas.X, f.Canvas.Y, size)
	}
	if err != nil {
		return nil, Format(f.Format).explain(err)
	}
	canvas := raster.New(f.Canvas.X, f.Canvas.Y, raster.Format{Channels: 4, Depth: 8})
	return &Animation{file: f, blank: Picture{Format: Format(f.Format), Bytes: size}, canvas: canvas, dispose: func() {}}, nil
}

// Plays is how often the animation plays; 0 is for ever.
func (a *Animation) Plays() int { return a.file.Plays }

// Next returns the next frame and how long it lasts, or io.EOF. It has 8 bits a sample, in the fewest channels that hold it.
func (a *Animation) Next(ctx context.Context) (*Picture, time.Duration, error) {
	if a.file.First+a.given >= len(a.file.Subframes) {
		return nil, 0, cmp.Or(a.file.Fault, io.EOF)
	}
	p, s := a.blank, a.file.Subframes[a.file.First+a.given]
	a.given++
	if err := cmp.Or(s.Fault, p.readSubframe(ctx, a.file, s)); err != nil {
		return nil, 0, cmp.Or(ctx.Err(), fmt.Errorf("frame %d: %w", a.given, p.Format.explain(err)))
	}
	if p.Pixels.Depth > 8 {
		p.note(FramesHave8Bits)
	}
	a.lay(s, p.Pixels.Convert(a.canvas.Format))
	p.Pixels = narrowCopy(a.canvas, p.Profile != nil && p.Pixels.Colours() == 3)
	if p.describe(a.file); a.given == 1 { // the notes would be the same for every frame
		p.settle()
	}
	return &p, s.Duration, nil
}

// lay puts a subframe on the canvas, which crops it.
func (a *Animation) lay(s demux.Subframe, pixels *raster.Image) {
	a.dispose()
	area := a.canvas.View(s.Rect)
	switch s.Disposal {
	case demux.Keep:
		a.dispose = func() {}
	case demux.Clear:
		a.dispose = func() { area.CopyFrom(raster.New(area.Width, area.Height, area.Format)) }
	case demux.Undo:
		before := area.Clone()
		a.dispose = func() { area.CopyFrom(before) }
	}
	if !s.Blend {
		area.CopyFrom(pixels)
		return
	}
	for y := range area.Height {
		for to, from := area.Row(y), pixels.Row(y); len(to) > 0; to, from = to[4:], from[4:] {
			blendOver((*[4]byte)(to), (*[4]byte)(from))
		}
	}
}

func blendOver(under, over *[4]byte) {
	switch over[3] {
	case 0:
	case 0xff:
		*under = *over
	default:
		upper, lower := 255*int(over[3]), (255-int(over[3]))*int(under[3])
		total := upper + lower
		for i := range 3 {
			under[i] = byte((upper*int(over[i]) + lower*int(under[i]) + total/2) / total)
		}
		under[3] = byte((total + 127) / 255)
	}
}

// narrowCopy returns an RGBA picture in the fewest channels that hold it, but not grey if it must have colour.
func narrowCopy(m *raster.Image, needsColour bool) *raster.Image {
	colour, alpha, format := byte(0), byte(0xff), raster.Grey8
	for pix := m.Pix; len(pix) >= 4; pix = pix[4:] {
		colour |= pix[0] ^ pix[1] | (pix[1] ^ pix[2])
		alpha &= pix[3]
	}
	if needsColour || colour != 0 {
		format = raster.RGB8
	}
	if alpha != 0xff {
		format.Channels++
	}
	if format == m.Format {
		return m.Clone()
	}
	return m.Convert(format)
}
