package compare

import (
	"image"

	"nrp-studio/app"
	"nrp-studio/app/pyramid"
	"nrp-studio/ui/wording"
)

// DescribePixel implements view.PixelDescriber, with the two sides that are chosen.
func (v *compareView) DescribePixel(at image.Point) string {
	return wording.Readings(at, v.left.reading(at), v.right.reading(at))
}

func (s *side) reading(at image.Point) wording.Reading {
	r := wording.Reading{Name: s.title.Text}
	switch {
	case s.source == original:
		r.Pixels = s.state.Document.Original
	case s.source == pinned:
		r.Pixels = &s.state.Pinned.Pixels
	case s.source == current && s.caption != nil:
		r.Pixels = &s.state.Result.Pixels
	case s.source == current:
		return wording.ResultReading(s.state, at)
	case s.rival != nil:
		r.Pixels, r.Corner = shownAlone(s.rival.Shown), s.rival.Part.Min
	}
	return r
}

// shownAlone stands for a picture of which only the sRGB form is kept.
func shownAlone(shown *pyramid.Pyramid) *app.Pixels {
	return &app.Pixels{Stored: shown.Base(), Shown: shown}
}
