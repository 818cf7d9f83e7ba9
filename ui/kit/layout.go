package kit

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Gap is the usual space between controls.
const Gap = 8

// Row puts objects side by side.
func Row(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(Gap), objects...)
}

// Column puts objects under each other, gap apart.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Inset leaves space around an object.
func Inset(horizontal, vertical float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), object)
}

// Sized gives an object a width, whatever it asks for.
func Sized(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(fixedWidth(width), object)
}

type fixedWidth float32

func (w fixedWidth) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(float32(w), objects[0].MinSize().Height)
}

func (fixedWidth) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// Edges holds the objects around the centre of a Frame. Any may be nil.
type Edges struct {
	Top, Bottom, Left, Right fyne.CanvasObject
}

// Frame is Fyne's border layout without gaps.
func Frame(edges Edges, centre fyne.CanvasObject) *fyne.Container {
	frame := container.New(edges, centre)
	for _, edge := range []fyne.CanvasObject{edges.Top, edges.Left, edges.Right, edges.Bottom} {
		if edge != nil {
			frame.Objects = append(frame.Objects, edge)
		}
	}
	// The order of the objects is that of the Tab key: reading order.
	before := 0
	for _, edge := range []fyne.CanvasObject{edges.Top, edges.Left} {
		if edge != nil {
			frame.Objects[before], frame.Objects[before+1] = edge, centre
			before++
		}
	}
	return frame
}

func minSize(object fyne.CanvasObject) fyne.Size {
	if object == nil || !object.Visible() {
		return fyne.Size{}
	}
	// Whole units, as a raster that starts or ends between pixels is drawn with a row missing or doubled.
	size := object.MinSize()
	return fyne.NewSize(float32(math.Ceil(float64(size.Width))), float32(math.Ceil(float64(size.Height))))
}

func (e Edges) centre(objects []fyne.CanvasObject) fyne.CanvasObject {
	for _, object := range objects {
		if object != e.Top && object != e.Bottom && object != e.Left && object != e.Right {
			return object
		}
	}
	return nil
}

// MinSize implements fyne.Layout.
func (e Edges) MinSize(objects []fyne.CanvasObject) fyne.Size {
	top, bottom, left, right := minSize(e.Top), minSize(e.Bottom), minSize(e.Left), minSize(e.Right)
	centre := minSize(e.centre(objects))
	return fyne.NewSize(max(top.Width, bottom.Width, left.Width+centre.Width+right.Width),
		top.Height+bottom.Height+max(left.Height, centre.Height, right.Height))
}

// Layout implements fyne.Layout.
func (e Edges) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	top, bottom, left, right := minSize(e.Top).Height, minSize(e.Bottom).Height, minSize(e.Left).Width, minSize(e.Right).Width
	middle := size.Height - top - bottom
	Place(e.Top, 0, 0, size.Width, top)
	Place(e.Bottom, 0, size.Height-bottom, size.Width, bottom)
	Place(e.Left, 0, top, left, middle)
	Place(e.Right, size.Width-right, top, right, middle)
	Place(e.centre(objects), left, top, size.Width-left-right, middle)
}

// Place moves and resizes an object, unless it is nil.
func Place(object fyne.CanvasObject, x, y, width, height float32) {
	if object != nil {
		object.Move(fyne.NewPos(x, y))
		object.Resize(fyne.NewSize(width, height))
	}
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible == object.Visible():
	case visible:
		object.Show()
		object.Refresh()
	default:
		object.Hide()
	}
}

// SetEnabled enables or disables a control.
func SetEnabled(control fyne.Disableable, enabled bool) {
	switch {
	case enabled != control.Disabled():
	case enabled:
		control.Enable()
	default:
		control.Disable()
	}
}

// Surface is a rectangle in a colour of the theme.
type Surface struct {
	widget.BaseWidget
	Colour fyne.ThemeColorName
	Radius float32
}

// NewSurface returns a surface with square corners.
func NewSurface(colour fyne.ThemeColorName) *Surface {
	s := &Surface{Colour: colour}
	s.ExtendBaseWidget(s)
	return s
}

// On puts an object on a surface.
func On(colour fyne.ThemeColorName, object fyne.CanvasObject) *fyne.Container {
	return container.NewStack(NewSurface(colour), object)
}

// CreateRenderer implements fyne.Widget.
func (s *Surface) CreateRenderer() fyne.WidgetRenderer {
	rectangle := &canvas.Rectangle{}
	r := &surfaceRenderer{WidgetRenderer: widget.NewSimpleRenderer(rectangle), surface: s, rectangle: rectangle}
	r.Refresh()
	return r
}

type surfaceRenderer struct {
	fyne.WidgetRenderer
	surface   *Surface
	rectangle *canvas.Rectangle
}

func (r *surfaceRenderer) Refresh() {
	r.rectangle.FillColor, r.rectangle.CornerRadius = Colour(r.surface.Colour), r.surface.Radius
	r.rectangle.Refresh()
}

// SidebarWidth is the width of the settings beside the picture.
const SidebarWidth = 272

// Fill makes object the only thing in a slot, or empties the slot if object is nil.
func Fill(slot *fyne.Container, object fyne.CanvasObject) {
	slot.Objects = nil
	if object != nil {
		slot.Objects = []fyne.CanvasObject{object}
	}
	slot.Refresh()
}

// Arrange lays containers out again, and those inside them, after something in them has changed its size or
// visibility. Unlike Refresh, it repaints nothing that has not moved.
func Arrange(containers ...*fyne.Container) {
	for _, c := range containers {
		if c.Layout != nil {
			c.Layout.Layout(c.Objects, c.Size())
		}
		for _, object := range c.Objects {
			if scroll, ok := object.(*container.Scroll); ok {
				object = scroll.Content
				if size := object.MinSize().Max(scroll.Size()); size != object.Size() {
					object.Resize(size)
					scroll.Refresh()
				}
			}
			if inner, ok := object.(*fyne.Container); ok {
				Arrange(inner)
			}
		}
	}
}

// Density is the number of device pixels in one of Fyne's units, on a canvas that may be nil.
// Canvas.Scale would leave out the Retina factor.
func Density(on fyne.Canvas) float64 {
	if on == nil {
		return 1
	}
	const far = 1000
	x, _ := on.PixelCoordinateForPosition(fyne.NewPos(far, 0))
	return float64(x) / far
}
