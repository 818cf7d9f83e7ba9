package sketch

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

// Actions are what a part of a drawing does. Any may be nil. The drawing is painted again after each.
type Actions struct {
	Hover  func(at Point)
	Tap    func(at Point)
	Drag   func(at Point) // also once the pointer has left the part
	Scroll func(steps int)
}

type region struct {
	Box
	Actions
}

// On makes a box answer the pointer until the next painting. Later boxes lie over earlier ones.
func (p *Pen) On(b Box, actions Actions) { p.regions = append(p.regions, region{b, actions}) }

// Under reports whether the pointer is in a box, and has the drawing painted again as it moves there.
func (p *Pen) Under(b Box) bool {
	p.On(b, Actions{Hover: func(Point) {}})
	return p.pointer != nil && b.Contains(*p.pointer)
}

// Drawing is a widget that is painted by a function.
type Drawing struct {
	widget.BaseWidget
	OnLeave func() // the pointer is over nothing that answers it

	raster   *canvas.Raster
	regions  []region
	pointer  *Point
	dragging func(Point)
	scrolled float32
}

// NewDrawing returns a drawing of at least the given size.
func NewDrawing(size fyne.Size, paint func(*Pen)) *Drawing {
	d := &Drawing{}
	d.start(size, paint)
	d.ExtendBaseWidget(d)
	return d
}

func (d *Drawing) start(size fyne.Size, paint func(*Pen)) {
	d.raster = canvas.NewRaster(func(width, height int) image.Image {
		pen := NewPen(width, height, float64(max(width, 1))/float64(max(d.Size().Width, 1)))
		pen.pointer = d.pointer
		paint(pen)
		d.regions = pen.regions
		return pen.Sheet
	})
	d.raster.ScaleMode = canvas.ImageScalePixels
	d.raster.SetMinSize(size)
}

// SetMinSize changes the least size.
func (d *Drawing) SetMinSize(size fyne.Size) {
	d.raster.SetMinSize(size)
	d.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (d *Drawing) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.raster) }

func pointAt(p fyne.Position) Point { return Point{float64(p.X), float64(p.Y)} }

// find returns the action of the topmost region under a position that has one.
func find[T any](d *Drawing, at fyne.Position, action func(Actions) func(T)) func(T) {
	for _, r := range slices.Backward(d.regions) {
		if act := action(r.Actions); act != nil && r.Contains(pointAt(at)) {
			return func(argument T) {
				act(argument)
				d.raster.Refresh()
			}
		}
	}
	return nil
}

// MouseIn implements desktop.Hoverable.
func (d *Drawing) MouseIn(e *desktop.MouseEvent) { d.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (d *Drawing) MouseMoved(e *desktop.MouseEvent) {
	if hover := find(d, e.Position, func(a Actions) func(Point) { return a.Hover }); hover != nil {
		at := pointAt(e.Position)
		d.pointer = &at
		hover(at)
	} else {
		d.MouseOut()
	}
}

// MouseOut implements desktop.Hoverable.
func (d *Drawing) MouseOut() {
	if d.pointer != nil {
		d.pointer = nil
		d.raster.Refresh()
	}
	if d.OnLeave != nil {
		d.OnLeave()
	}
}

// Tapped implements fyne.Tappable.
func (d *Drawing) Tapped(e *fyne.PointEvent) {
	if tap := find(d, e.Position, func(a Actions) func(Point) { return a.Tap }); tap != nil {
		tap(pointAt(e.Position))
	}
}

// Dragged implements fyne.Draggable.
func (d *Drawing) Dragged(e *fyne.DragEvent) {
	if d.dragging == nil {
		d.dragging = find(d, e.Position.Subtract(e.Dragged), func(a Actions) func(Point) { return a.Drag })
	}
	if d.dragging == nil {
		d.dragging = func(Point) {}
	}
	d.dragging(pointAt(e.Position))
}

// DragEnd implements fyne.Draggable.
func (d *Drawing) DragEnd() { d.dragging = nil }

// Scrolled implements fyne.Scrollable. One event makes one step at most, as fast wheels report huge distances.
func (d *Drawing) Scrolled(e *fyne.ScrollEvent) {
	const notch = 10
	if d.scrolled -= e.Scrolled.DY + e.Scrolled.DX; max(d.scrolled, -d.scrolled) < notch {
		return
	}
	if scroll := find(d, e.Position, func(a Actions) func(int) { return a.Scroll }); scroll != nil {
		scroll(int(math.Copysign(1, float64(d.scrolled))))
	}
	d.scrolled = 0
}

// Control is a drawing that takes the focus, by Tab or by a click.
type Control struct {
	Drawing
	onKey   func(fyne.KeyName) bool
	focused bool
}

// NewControl returns a control. The keys that onKey does not handle go to the window.
func NewControl(size fyne.Size, paint func(*Pen), onKey func(fyne.KeyName) (handled bool)) *Control {
	c := &Control{onKey: onKey}
	c.start(size, func(p *Pen) {
		paint(p)
		if c.focused {
			p.Frame(p.Area(), 1, Faded(p.Accent, 0.7))
		}
	})
	c.ExtendBaseWidget(c)
	return c
}

// Tapped implements fyne.Tappable.
func (c *Control) Tapped(e *fyne.PointEvent) {
	if on := fyne.CurrentApp().Driver().CanvasForObject(c); on != nil {
		on.Focus(c)
	}
	c.Drawing.Tapped(e)
}

// FocusGained implements fyne.Focusable.
func (c *Control) FocusGained() { c.focused = true; c.Refresh() }

// FocusLost implements fyne.Focusable.
func (c *Control) FocusLost() { c.focused = false; c.Refresh() }

// TypedRune implements fyne.Focusable.
func (*Control) TypedRune(rune) {}

// TypedKey implements fyne.Focusable.
func (c *Control) TypedKey(e *fyne.KeyEvent) {
	if c.onKey(e.Name) {
		c.Refresh()
	} else {
		kit.PassKey(c, e)
	}
}
