package viewport

import (
	"image"
	"math"
)

const (
	maxZoom = 128
	// minSide keeps a very long, thin picture in sight when it is fitted.
	minSide = 3
)

// Frame says where a picture lies on a screen. Screen coordinates are device pixels.
type Frame struct {
	Zoom    float64     // screen pixels for one pixel of the picture
	Origin  image.Point // where the picture's corner lies on the screen
	Picture image.Point // the picture's size
	Screen  image.Point // the screen's size
}

// ToScreen returns the screen pixels that show r.
func (f Frame) ToScreen(r image.Rectangle) image.Rectangle {
	edge := func(v int) int { return int(math.Ceil(float64(v)*f.Zoom - 0.5)) }
	return image.Rect(edge(r.Min.X), edge(r.Min.Y), edge(r.Max.X), edge(r.Max.Y)).Add(f.Origin)
}

// ToPicture returns the pixel under a point of the screen. It may lie outside the picture.
func (f Frame) ToPicture(p image.Point) image.Point {
	return image.Pt(f.pixelAt(p.X-f.Origin.X), f.pixelAt(p.Y-f.Origin.Y))
}

func (f Frame) pixelAt(offset int) int { return int(math.Floor((float64(offset) + 0.5) / f.Zoom)) }

// Visible is the part of the picture that is on the screen.
func (f Frame) Visible() image.Rectangle {
	if f.Zoom == 0 {
		return image.Rectangle{}
	}
	edge := func(v int) float64 { return float64(v) / f.Zoom }
	from, to := f.Origin.Mul(-1), f.Screen.Sub(f.Origin)
	return image.Rect(int(edge(from.X)), int(edge(from.Y)), int(math.Ceil(edge(to.X))), int(math.Ceil(edge(to.Y)))).
		Intersect(image.Rectangle{Max: f.Picture})
}

// Area is the part of the screen that the picture covers.
func (f Frame) Area() image.Rectangle { return f.cover(image.Rectangle{Max: f.Picture}) }

func (f Frame) cover(r image.Rectangle) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	s := f.ToScreen(r)
	if f.Zoom < 1 {
		s.Max = image.Pt(max(s.Max.X, s.Min.X+min(minSide, r.Dx())), max(s.Max.Y, s.Min.Y+min(minSide, r.Dy())))
	}
	return s.Intersect(image.Rectangle{Max: f.Screen})
}

// camera is a zoom and the point of the picture in the middle of the screen.
type camera struct {
	picture image.Point
	zoom    float64 // 0 fits the picture to each screen
	x, y    float64
	free    bool // any point of the picture may be in the middle, even at its edge
}

// fitZoom enlarges by whole numbers only, so that all pixels have one size.
func (c camera) fitZoom(screen image.Point) float64 {
	zoom := min(float64(max(screen.X, 1))/float64(max(c.picture.X, 1)), float64(max(screen.Y, 1))/float64(max(c.picture.Y, 1)))
	if zoom > 1 {
		return min(math.Floor(zoom), maxZoom)
	}
	return zoom
}

// settled returns the camera with an explicit zoom and without needless space beside the picture.
func (c camera) settled(screen image.Point) camera {
	if c.zoom == 0 {
		c.zoom = c.fitZoom(screen)
	}
	hold := func(centre float64, picture, screen int) float64 {
		half := min(float64(screen)/c.zoom, float64(picture)) / 2
		if c.free {
			half = 0
		}
		return min(max(centre, half), float64(picture)-half)
	}
	c.x, c.y = hold(c.x, c.picture.X, screen.X), hold(c.y, c.picture.Y, screen.Y)
	return c
}

func (c camera) frame(screen image.Point) Frame {
	c = c.settled(screen)
	corner := func(centre float64, screen int) int { return int(math.Floor(float64(screen)/2 - centre*c.zoom + 0.5)) }
	return Frame{Zoom: c.zoom, Origin: image.Pt(corner(c.x, screen.X), corner(c.y, screen.Y)), Picture: c.picture, Screen: screen}
}

func (c camera) aimed(r image.Rectangle, zoom float64) camera {
	return camera{picture: c.picture, zoom: zoom, x: float64(r.Min.X+r.Max.X) / 2, y: float64(r.Min.Y+r.Max.Y) / 2}
}

// zoomed keeps the point of the picture under anchor in its place.
func (c camera) zoomed(zoom float64, anchor, screen image.Point) camera {
	c = c.settled(screen)
	zoom = min(max(zoom, min(c.fitZoom(screen), 1)), maxZoom)
	shift := 1/c.zoom - 1/zoom
	c.x += (float64(anchor.X) - float64(screen.X)/2) * shift
	c.y += (float64(anchor.Y) - float64(screen.Y)/2) * shift
	c.zoom, c.free = zoom, c.free && zoom >= c.zoom
	if zoom < 1 && zoom == c.fitZoom(screen) {
		c.zoom = 0
	}
	return c
}

func (c camera) panned(dx, dy float64, screen image.Point) camera {
	if c.zoom == 0 {
		return c
	}
	c = c.settled(screen)
	c.x -= dx / c.zoom
	c.y -= dy / c.zoom
	return c
}

// nextZoom steps through the powers of two and the halves between them, so that 100% is never passed over.
func nextZoom(zoom float64, in bool) float64 {
	const slack = 1.01
	below := 1.0 / (1 << 16)
	for power := below; ; power *= 2 {
		for _, stop := range []float64{power, 1.5 * power} {
			switch {
			case in && stop > zoom*slack:
				return stop
			case !in && stop*slack >= zoom:
				return below
			}
			below = stop
		}
	}
}
