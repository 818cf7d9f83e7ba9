package viewport

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

// wheelNotch is the scroll distance that makes one step of zoom; a touchpad sends less at a time.
const wheelNotch = 10

// Viewport is a widget that shows layers through its scene's camera. The wheel zooms and a drag pans.
type Viewport struct {
	widget.BaseWidget
	OnHover func(at image.Point, inside bool) // called besides the scene's

	// Locate, if set, gives the picture's pixel that a pixel of a rearranged map stands for. Such a map has no overlay.
	Locate func(at image.Point) image.Point

	scene    *Scene
	layers   []Layer
	raster   *canvas.Raster
	buffer   []byte
	scrolled float32
}

// NewViewport returns an empty viewport on the scene.
func (s *Scene) NewViewport() *Viewport {
	v := &Viewport{scene: s}
	v.raster = canvas.NewRaster(v.paint)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.raster.SetMinSize(fyne.NewSquareSize(48))
	v.ExtendBaseWidget(v)
	s.viewports = append(s.viewports, v)
	return v
}

// SetLayers replaces what is painted, bottom first, and repaints. Nil layers are skipped.
// With no layers, the viewport lets go of its memory.
func (v *Viewport) SetLayers(layers ...Layer) {
	v.layers = layers
	if len(layers) == 0 {
		v.buffer = nil
	}
	v.raster.Refresh()
}

// Resize implements fyne.Widget. The scene learns of the new size at once, not only at the next painting.
func (v *Viewport) Resize(size fyne.Size) {
	if size != v.Size() && len(v.layers) > 0 {
		v.scene.setScreen(v.toDevice(size))
	}
	v.BaseWidget.Resize(size)
}

// CreateRenderer implements fyne.Widget.
func (v *Viewport) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }

func (v *Viewport) paint(width, height int) image.Image {
	if v.scene.magnify == 1 {
		width, height = v.covered(width, height)
	}
	if need := 4 * width * height; need > cap(v.buffer) {
		v.buffer = make([]byte, need)
	}
	screen, factor := image.Pt(width, height), v.scene.magnify
	if factor == 1 {
		v.scene.setScreen(screen)
	}
	frame := v.scene.camera.frame(screen.Div(factor))
	frame.Zoom, frame.Origin, frame.Screen = frame.Zoom*float64(factor), frame.Origin.Mul(factor), screen

	c := &Canvas{Frame: frame, RGBA: &image.RGBA{Pix: v.buffer[:4*width*height], Stride: 4 * width, Rect: image.Rectangle{Max: screen}}}
	backdrop := color.NRGBAModel.Convert(kit.Colour(kit.ColourBackdrop)).(color.NRGBA)
	c.FillScreen(c.Rect, backdrop)
	if len(v.layers) > 0 {
		Stack(v.layers...)(c)
		if v.Locate == nil {
			Stack(v.scene.Overlay)(c)
		}
	}
	return c.RGBA
}

// covered corrects the size that Fyne asks for. It rounds a raster's size for the texture but both its edges for
// the screen, so off the pixel grid the two may differ by one, and a line through the middle would be lost or doubled.
func (v *Viewport) covered(width, height int) (int, int) {
	if _, onScreen := fyne.CurrentApp().Driver().(desktop.Driver); !onScreen {
		return width, height
	}
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(v)
	size := v.toDevice(at.Add(v.Size())).Sub(v.toDevice(at))
	if !size.In(image.Rect(max(width-1, 1), max(height-1, 1), width+2, height+2)) {
		return width, height
	}
	return size.X, size.Y
}

func (v *Viewport) density() float64 {
	return kit.Density(fyne.CurrentApp().Driver().CanvasForObject(v))
}

func (v *Viewport) toDevice(p fyne.Vector2) image.Point {
	x, y := p.Components()
	density := v.density()
	return image.Pt(int(math.Round(float64(x)*density)), int(math.Round(float64(y)*density)))
}

func (v *Viewport) pixelUnder(p fyne.Position) (at image.Point, inside bool) {
	frame := v.scene.camera.frame(v.toDevice(v.Size()))
	at = frame.ToPicture(v.toDevice(p))
	return at, at.In(image.Rectangle{Max: frame.Picture})
}

// Scrolled implements fyne.Scrollable. One event makes one step at most, as fast wheels report huge distances.
func (v *Viewport) Scrolled(e *fyne.ScrollEvent) {
	v.scrolled += e.Scrolled.DY
	if max(v.scrolled, -v.scrolled) < wheelNotch {
		return
	}
	camera, screen := v.scene.camera, v.toDevice(v.Size())
	zoom := nextZoom(camera.frame(screen).Zoom, v.scrolled > 0)
	v.scrolled = 0
	v.scene.move(camera.zoomed(zoom, v.toDevice(e.Position), screen))
	v.hover(v.pixelUnder(e.Position))
}

// Dragged implements fyne.Draggable.
func (v *Viewport) Dragged(e *fyne.DragEvent) {
	density := v.density()
	v.scene.move(v.scene.camera.panned(float64(e.Dragged.DX)*density, float64(e.Dragged.DY)*density, v.toDevice(v.Size())))
}

// DragEnd implements fyne.Draggable.
func (*Viewport) DragEnd() {}

// Tapped implements fyne.Tappable.
func (v *Viewport) Tapped(e *fyne.PointEvent) {
	if at, inside := v.pixelUnder(e.Position); inside && v.scene.OnTap != nil {
		v.scene.OnTap(v.locate(at, inside))
	}
}

// Cursor implements desktop.Cursorable.
func (*Viewport) Cursor() desktop.Cursor { return desktop.CrosshairCursor }

// MouseIn implements desktop.Hoverable.
func (v *Viewport) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (v *Viewport) MouseMoved(e *desktop.MouseEvent) { v.hover(v.pixelUnder(e.Position)) }

// MouseOut implements desktop.Hoverable.
func (v *Viewport) MouseOut() { v.hover(image.Point{}, false) }

func (v *Viewport) hover(at image.Point, inside bool) {
	if v.scene.OnHover != nil {
		v.scene.OnHover(v.locate(at, inside), inside)
	}
	if v.OnHover != nil {
		v.OnHover(at, inside)
	}
}

func (v *Viewport) locate(at image.Point, inside bool) image.Point {
	if v.Locate == nil || !inside {
		return at
	}
	return v.Locate(at)
}
