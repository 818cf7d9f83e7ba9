package view

import (
	"image"
	"image/color"

	"nrp-studio/ui/viewport"
)

// Selection is the pixel that the user has picked, and the channel that the views look at.
// It is a pixel, not a block, so that it outlives a change of block size.
type Selection struct {
	at       image.Point
	active   bool
	channel  int
	block    image.Rectangle
	lit      image.Rectangle
	watchers []func()
}

// At returns the picked pixel, if there is one.
func (s *Selection) At() (at image.Point, active bool) { return s.at, s.active }

// Channel is the channel that the views look at. It may be one that the present picture lacks.
func (s *Selection) Channel() int { return s.channel }

// Block is the block around the picked pixel, or that pixel alone until SetBlock has named it.
func (s *Selection) Block() image.Rectangle { return s.block }

// Watch calls changed after every change.
func (s *Selection) Watch(changed func()) { s.watchers = append(s.watchers, changed) }

// Select picks a pixel.
func (s *Selection) Select(at image.Point) {
	if !s.active || !at.In(s.block) {
		s.block = image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
	}
	s.at, s.active = at, true
	s.notify()
}

// SetBlock names the block that the decoder found around the picked pixel.
func (s *Selection) SetBlock(block image.Rectangle) {
	if s.active && block != s.block && s.at.In(block) {
		s.block = block
		s.notify()
	}
}

// Light marks the pixels that the block panel points at, or none.
func (s *Selection) Light(pixels image.Rectangle) {
	if pixels != s.lit {
		s.lit = pixels
		s.notify()
	}
}

// SetChannel changes the channel.
func (s *Selection) SetChannel(channel int) {
	if channel != s.channel {
		s.channel = channel
		s.notify()
	}
}

// Clear picks nothing.
func (s *Selection) Clear() {
	if s.active {
		s.active, s.block = false, image.Rectangle{}
		s.notify()
	}
}

// Step picks the next block in a direction such as (1, 0), unless that lies outside a picture of this size.
func (s *Selection) Step(direction, picture image.Point) {
	past := func(at, low, high, direction int) int {
		switch {
		case direction < 0:
			return low - 1
		case direction > 0:
			return high
		}
		return at
	}
	next := image.Pt(past(s.at.X, s.block.Min.X, s.block.Max.X, direction.X), past(s.at.Y, s.block.Min.Y, s.block.Max.Y, direction.Y))
	if s.active && next.In(image.Rectangle{Max: picture}) {
		s.Select(next)
	}
}

// Paint is the layer that outlines the selection.
func (s *Selection) Paint(c *viewport.Canvas) {
	if s.active {
		c.Outline(s.block, viewport.SelectionColour)
		c.Outline(s.lit, color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff})
	}
}

func (s *Selection) notify() {
	for _, changed := range s.watchers {
		changed()
	}
}
