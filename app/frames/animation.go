package frames

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"time"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// The libraries that read animations hold every frame at once. A cutter instead takes the file apart into
// still pictures, one at a time, which package picture decodes and an animation lays on its canvas.
type cutter interface {
	// cut returns the next patch, or io.EOF.
	cut() (patch, error)
	// layout is complete once the first patch has been cut.
	layout() layout
}

type layout struct {
	size  image.Point
	count int // 0 if unknown
	plays int
}

// patch is what one frame changes on the canvas.
type patch struct {
	still    []byte // a whole picture file
	rect     image.Rectangle
	duration time.Duration
	blend    bool // it lies over the canvas and does not replace it
	after    disposal
}

// disposal is what happens to a patch once it has been shown. The values are those of animated PNG.
type disposal uint8

const (
	keepPatch disposal = iota
	clearPatch
	undoPatch
)

func newCutter(r io.Reader) (cutter, error) {
	in := bufio.NewReader(r)
	head, _ := in.Peek(picture.SniffLength) // a short file gives what it has
	switch picture.Sniff(head) {
	case picture.GIF:
		return newGIFCutter(in)
	case picture.PNG:
		return newAPNGCutter(in)
	case picture.WebP:
		return newWebPCutter(in)
	default:
		return nil, errNotAnimated
	}
}

// appendRead appends exactly n bytes. It allocates as they arrive, so a false length costs nothing.
func appendRead(dst []byte, r io.Reader, n int) ([]byte, error) {
	for n > 0 {
		start, part := len(dst), min(n, 1<<20)
		dst = append(dst, make([]byte, part)...)
		if _, err := io.ReadFull(r, dst[start:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errCutShort
		} else if err != nil {
			return nil, err
		}
		n -= part
	}
	return dst, nil
}

var (
	errCutShort = errors.New("the file is cut short")
	canvasRGBA  = raster.Format{Channels: 4, Depth: 8}
)

// animation is the source for an animated GIF, PNG or WebP.
type animation struct {
	io.Closer
	cutter  cutter
	bytes   int64
	canvas  *raster.Image
	dispose func()
	given   int
}

func openAnimation(path string) (*animation, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a := &animation{Closer: file, bytes: sizeOf(path)}
	if a.cutter, err = newCutter(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return a, nil
}

func (a *animation) next(ctx context.Context) (sourceFrame, error) {
	p, err := a.cutter.cut()
	plan := a.cutter.layout()
	if errors.Is(err, io.EOF) && a.given < plan.count {
		err = errCutShort
	}
	if err != nil {
		return sourceFrame{}, err
	}
	if a.canvas == nil {
		if err := picture.CheckCanvas(plan.size.X, plan.size.Y, a.bytes); err != nil {
			return sourceFrame{}, err
		}
		a.canvas = raster.New(plan.size.X, plan.size.Y, canvasRGBA)
	}
	still, err := picture.Decode(ctx, p.still)
	if err != nil {
		return sourceFrame{}, fmt.Errorf("frame %d: %w", a.given+1, err)
	}
	if still.Pixels.Bounds().Size() != p.rect.Size() {
		return sourceFrame{}, fmt.Errorf("frame %d is not the size that it claims", a.given+1)
	}
	a.lay(p, still.Pixels.Convert(canvasRGBA))
	a.given++
	format := narrowestFormat(a.canvas)
	if still.Profile != nil {
		format = widerOf(format, raster.Format{Channels: still.Pixels.Colours(), Depth: 8})
	}
	pixels := a.canvas.Convert(format)
	if pixels == a.canvas {
		pixels = pixels.Clone()
	}
	return sourceFrame{
		Frame: Frame{Pixels: pixels, Duration: p.duration}, profile: still.Profile,
		count: plan.count, plays: plan.plays, reduced: still.Pixels.Depth > 8,
	}, nil
}

func (a *animation) lay(p patch, pixels *raster.Image) {
	if a.dispose != nil {
		a.dispose()
	}
	area := a.canvas.View(p.rect)
	switch p.after {
	case keepPatch:
		a.dispose = nil
	case clearPatch:
		a.dispose = func() { paste(area, raster.New(area.Width, area.Height, canvasRGBA), false) }
	case undoPatch:
		before := area.Clone()
		a.dispose = func() { paste(area, before, false) }
	}
	paste(area, pixels, p.blend)
}

// paste lays the top left of src on the whole of dst. Both are RGBA.
func paste(dst, src *raster.Image, blend bool) {
	for y := range dst.Height {
		to, from := dst.Row(y), src.Row(y)
		if !blend {
			copy(to, from)
			continue
		}
		for x := 0; x < len(to); x += 4 {
			blendOver((*[4]byte)(to[x:]), (*[4]byte)(from[x:]))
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

// narrowestFormat returns the fewest channels that hold an RGBA picture.
func narrowestFormat(m *raster.Image) raster.Format {
	colour, alpha := byte(0), byte(0xff)
	for pix := m.Pix; len(pix) >= 4; pix = pix[4:] {
		colour |= pix[0] ^ pix[1] | (pix[1] ^ pix[2])
		alpha &= pix[3]
	}
	return formatWith(colour != 0, alpha != 0xff)
}

// isAnimated reports whether r holds an animation of more than one frame.
func isAnimated(head []byte, rest io.Reader) bool {
	c, err := newCutter(io.MultiReader(bytes.NewReader(head), rest))
	if err != nil {
		return false
	}
	if count := c.layout().count; count > 0 {
		return count > 1
	}
	_, first := c.cut()
	_, second := c.cut()
	return first == nil && second == nil
}
