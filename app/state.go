// Package app is what the window does, without its widgets: the open document, its settings and its result.
package app

import (
	"image"

	"nrp-studio/app/pyramid"
	"nrp-studio/internal/raster"
)

// Pixels is a picture as it is stored and as it is shown.
type Pixels struct {
	Stored *raster.Image    // in the picture's own depth and colour space
	Shown  *pyramid.Pyramid // 8-bit sRGB
}

// Document is an opened picture or .nrp file. It is never changed once made.
type Document struct {
	Name     string
	Size     image.Point
	Original *Pixels // nil for a .nrp file until its original is attached
}

// Result is a .nrp file and what decoding it gives. It is never changed once made.
type Result struct {
	Pixels
	Data []byte
}

// State is what there is to show. Workers may keep what it points to; a pointer that is the same means no change.
type State struct {
	Document *Document // nil until something is open
	Result   *Result   // nil until the document's first result; the former one while Busy
	Busy     bool      // a result for newer settings is on its way
}
