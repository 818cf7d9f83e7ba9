// Package label names planes and channels in the same way in every view.
package label

import (
	"fmt"
	"math"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Plane names a plane.
func Plane(plane int) string {
	switch plane {
	case survey.Signs:
		return lang.L("Signs")
	case survey.AllPlanes:
		return lang.L("All planes")
	}
	return fmt.Sprintf(lang.L("Plane %d"), plane)
}

// ShortPlane names a plane in a character or two.
func ShortPlane(plane int) string {
	if plane == survey.Signs {
		return "±"
	}
	return strconv.Itoa(plane)
}

// Channels names the channels that a method codes.
func Channels(f raster.Format, method codec.Method) []string {
	names := Samples(f)
	switch {
	case f.Colours() == 1:
	case method == codec.Weighted:
		copy(names, []string{"Y", "Co", "Cg"})
	case method.IsTransform():
		copy(names, []string{"Y", "U", "V"})
	}
	return names
}

// Coded names the channels that a result's file codes, which for a JPEG are its own components.
func Coded(r *app.Result) []string {
	j := r.JPEG()
	if j == nil || j.Whole {
		return Channels(r.Stored.Format, r.Options.Method)
	}
	names := make([]string, len(j.Components))
	for i, c := range j.Components {
		names[i] = c.Name
	}
	return names
}

// Samples names the channels of a picture as it is stored.
func Samples(f raster.Format) []string {
	names := []string{"R", "G", "B"}
	if f.Colours() == 1 {
		names = []string{lang.L("Grey")}
	}
	if f.HasAlpha() {
		names = append(names, lang.L("Alpha"))
	}
	return names
}

// Prediction names how a block is predicted.
func Prediction(d inspect.Decisions) string {
	switch d.Prediction {
	case inspect.Smooth:
		return lang.L("smooth")
	case inspect.Flat:
		return lang.L("flat")
	}
	return fmt.Sprintf(lang.L("direction %d"), d.Direction)
}

// Transform names a transform.
func Transform(t inspect.Transform) string {
	if t == inspect.DST {
		return "DST"
	}
	return "DCT"
}

// Step writes a quantiser's step in two digits or more.
func Step(step float64) string {
	if step < 9.95 {
		return strconv.FormatFloat(math.Round(10*step)/10, 'f', -1, 64)
	}
	return fmt.Sprintf("%.0f", step)
}
