package wording

import (
	"fmt"
	"image"
	"time"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
)

// Dimensions writes a width and a height.
func Dimensions(size image.Point) string { return fmt.Sprintf("%d × %d", size.X, size.Y) }

// Wait writes how long some work is expected to take.
func Wait(d time.Duration) string {
	if d < 90*time.Second {
		return fmt.Sprintf(lang.L("This takes about %.0f s"), d.Round(5*time.Second).Seconds())
	}
	return fmt.Sprintf(lang.L("This takes about %.0f min"), d.Minutes())
}

// Fitting says what it cost an export to meet its size, if that is worth knowing.
func Fitting(r compress.Report) string {
	switch {
	case r.Poor && !r.Shrunk:
		return fmt.Sprintf(lang.L("Only quality %d fits, which looks poor. Fewer pixels would look better."), r.Quality)
	case r.Shrunk:
		return fmt.Sprintf(lang.L("Reduced to %s. With all its pixels it would look worse at this size."), Dimensions(r.Size))
	}
	return ""
}
