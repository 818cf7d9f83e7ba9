// Package viewport draws a picture of any size, with overlays, under a zoom and pan that all views share.
//
// A Scene holds the camera. Each of its Viewports paints its Layers into one buffer of its own size.
package viewport

import "image"

// Scene is the zoom, pan and overlay that its viewports share. It belongs to the window's thread.
type Scene struct {
	Overlay Layer                             // painted on every viewport, over its own layers
	OnHover func(at image.Point, inside bool) // the pointer moved to a pixel, or left the picture
	OnTap   func(at image.Point)              // a pixel was clicked
	OnMove  func()                            // called before the watchers

	camera    camera
	screen    image.Point // of the viewport that was last laid out or painted
	magnify   int
	viewports []*Viewport
	watchers  []func()
}

// NewScene returns a scene that has no picture yet.
func NewScene() *Scene { return &Scene{magnify: 1, screen: image.Pt(1, 1)} }

// SetPictureSize fits a picture of a new size. The same size keeps zoom and pan.
func (s *Scene) SetPictureSize(size image.Point) {
	if size != s.camera.picture {
		s.move(camera{picture: size})
	}
}

// Frame says where the picture lies in the viewport that is in sight.
func (s *Scene) Frame() Frame { return s.camera.frame(s.screen) }

// Watch calls changed after every change of Frame.
func (s *Scene) Watch(changed func()) { s.watchers = append(s.watchers, changed) }

// Fit shows the whole picture, now and after the window is resized.
func (s *Scene) Fit() { s.move(camera{picture: s.camera.picture}) }

// SetZoom zooms about the middle. At 1, a pixel of the picture is a pixel of the device.
func (s *Scene) SetZoom(zoom float64) { s.move(s.camera.zoomed(zoom, s.screen.Div(2), s.screen)) }

// ZoomIn enlarges by one step.
func (s *Scene) ZoomIn() { s.SetZoom(nextZoom(s.Frame().Zoom, true)) }

// ZoomOut reduces by one step.
func (s *Scene) ZoomOut() { s.SetZoom(nextZoom(s.Frame().Zoom, false)) }

// Pan moves the view by shares of its width and height.
func (s *Scene) Pan(right, down float64) {
	s.move(s.camera.panned(-right*float64(s.screen.X), -down*float64(s.screen.Y), s.screen))
}

// LookAt puts the middle of r in the middle of the view, at zoom.
func (s *Scene) LookAt(r image.Rectangle, zoom float64) { s.move(s.camera.aimed(r, zoom)) }

// Centre is LookAt, except that it leaves space beside the picture if r lies near its edge.
func (s *Scene) Centre(r image.Rectangle, zoom float64) {
	to := s.camera.aimed(r, zoom)
	to.free = true
	s.move(to)
}

// Reveal pans to r if some of it is out of sight.
func (s *Scene) Reveal(r image.Rectangle) {
	frame := s.Frame()
	if !r.Intersect(image.Rectangle{Max: frame.Picture}).In(frame.Visible()) {
		s.LookAt(r, frame.Zoom)
	}
}

// Refresh repaints the viewports.
func (s *Scene) Refresh() {
	for _, v := range s.viewports {
		v.raster.Refresh()
	}
}

// Magnified runs paint, during which the viewports show their usual view on factor times the pixels.
func (s *Scene) Magnified(factor int, paint func()) {
	s.magnify = factor
	paint()
	s.magnify = 1
}

func (s *Scene) move(to camera) {
	s.camera = to
	s.Refresh()
	s.notify()
}

func (s *Scene) setScreen(screen image.Point) {
	if screen != s.screen && screen.X > 0 && screen.Y > 0 {
		s.screen = screen
		s.notify()
	}
}

func (s *Scene) notify() {
	if s.OnMove != nil {
		s.OnMove()
	}
	for _, changed := range s.watchers {
		changed()
	}
}
