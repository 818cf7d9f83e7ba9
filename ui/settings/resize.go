package settings

import (
	"fmt"
	"image"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
)

// newResize is the box that s fits pictures in. An empty field is none.
func newResize(s *compress.Settings, changed func()) extra {
	box, shown := newEntry(), image.Point{}
	box.SetPlaceHolder(lang.L("e.g. 1600x1200"))
	f := newField(lang.L("Resize to fit"), box, "")
	parse := func() (image.Point, error) {
		if strings.TrimSpace(box.Text) == "" {
			return image.Point{}, nil
		}
		return compress.ParseBox(box.Text)
	}
	f.explain(lang.L("Keeps the shape, and never enlarges."))
	box.OnChanged = func(string) {
		if typed, err := parse(); err == nil && typed != shown {
			s.Box, shown = typed, typed
			changed()
		}
	}
	box.left = func() {
		if _, err := parse(); err != nil {
			box.SetText(boxText(shown))
		}
	}
	return extra{f.Container, func() (bool, string) {
		if s.Box != shown { // what is being typed is left as it is spelled
			shown = s.Box
			box.SetText(boxText(shown))
		}
		return true, when(shown != image.Point{}, fmt.Sprintf(lang.L("Resized to fit %s"), boxText(shown)))
	}}
}

func boxText(box image.Point) string {
	side := func(length int) string { return when(length > 0, strconv.Itoa(length)) }
	return when(box != image.Point{}, side(box.X)+"x"+side(box.Y))
}
