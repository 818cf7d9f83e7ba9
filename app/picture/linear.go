package picture

import "nrp-studio/internal/raster"

// Linear returns a function from the samples of a format, widened to 16 bits, to linear sRGB, or nil unless d Converts them.
// Grey is given three times. Colours outside the gamut of sRGB lie outside 0 to 1.
func (d *Display) Linear(f raster.Format) func(r, g, b uint16) (red, green, blue float32) {
	if !d.Converts(f) {
		return nil
	}
	return d.transform.Linear()
}
