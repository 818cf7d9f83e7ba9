package sequence

import (
	"image"
	"image/color"
	"image/draw"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/codec"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
)

// bars draws each frame's bytes and marks the frame in view. A click or a drag picks a frame.
type bars struct {
	widget.BaseWidget
	pick, hover func(index int) // hover gets -1 when the pointer leaves

	frames       []codec.FrameInfo
	count, index int
	top          int64 // the bytes of a bar of full height
	raster       *canvas.Raster
	buffer       *image.RGBA
}

func newBars(pick, hover func(index int)) *bars {
	b := &bars{pick: pick, hover: hover, count: 1, buffer: new(image.RGBA)}
	b.raster = canvas.NewRaster(b.paint)
	b.raster.ScaleMode = canvas.ImageScalePixels
	b.raster.SetMinSize(fyne.NewSize(120, 48))
	b.ExtendBaseWidget(b)
	return b
}

func (b *bars) set(frames []codec.FrameInfo, count, index int) {
	b.frames, b.count, b.index = frames, count, index
	// Key frames are many times the others, which would be too low to compare.
	var largest, largestChange int64
	for _, frame := range frames {
		largest = max(largest, frame.Bytes)
		if !frame.Key {
			largestChange = max(largestChange, frame.Bytes)
		}
	}
	if b.top = largest; largestChange > 0 {
		b.top = min(largest, largestChange*5/4)
	}
	b.raster.Refresh()
}

func (b *bars) paint(width, height int) image.Image {
	if bounds := image.Rect(0, 0, width, height); b.buffer.Rect != bounds {
		b.buffer = image.NewRGBA(bounds)
	}
	fill := func(r image.Rectangle, colour color.Color) {
		draw.Draw(b.buffer, r, image.NewUniform(colour), image.Point{}, draw.Src)
	}
	column := func(index int) image.Rectangle {
		left, right := index*width/b.count, (index+1)*width/b.count
		if right-left >= 4 {
			right-- // a gap
		}
		return image.Rect(left, 0, max(right, left+1), height)
	}
	fill(b.buffer.Rect, kit.Colour(kit.ColourBackdrop))
	for _, key := range []bool{false, true} { // where frames share a column, a key frame shows
		colour := legend.Sky
		if key {
			colour = legend.Orange
		}
		var drawn image.Rectangle
		for index, frame := range b.frames {
			bar := column(index)
			bar.Min.Y = height - max(1, int(frame.Bytes*int64(height)/max(b.top, 1)))
			if frame.Key == key && !bar.In(drawn) {
				fill(bar, colour)
				drawn = bar
			}
		}
	}
	current, ink := column(b.index), kit.Colour(theme.ColorNameForeground)
	middle, half := (current.Min.X+current.Max.X)/2, max(1, height/48)
	fill(image.Rect(middle-half, 0, middle+half, height), ink)
	for y := range 5 * half {
		fill(image.Rect(middle-6*half+y, y, middle+6*half-y, y+1), ink)
	}
	return b.buffer
}

func (b *bars) indexAt(p fyne.Position) int {
	return min(max(int(p.X/max(b.Size().Width, 1)*float32(b.count)), 0), b.count-1)
}

func (b *bars) Dragged(e *fyne.DragEvent) {
	index := b.indexAt(e.Position)
	b.hover(index)
	b.pick(index)
}

func (b *bars) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.raster) }
func (b *bars) Tapped(e *fyne.PointEvent)           { b.pick(b.indexAt(e.Position)) }
func (*bars) DragEnd()                              {}
func (*bars) Cursor() desktop.Cursor                { return desktop.PointerCursor }
func (b *bars) MouseIn(e *desktop.MouseEvent)       { b.MouseMoved(e) }
func (b *bars) MouseMoved(e *desktop.MouseEvent)    { b.hover(b.indexAt(e.Position)) }
func (b *bars) MouseOut()                           { b.hover(-1) }
