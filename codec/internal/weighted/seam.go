package weighted

import (
	"image"

	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// seamReach is how many pixels on each side of a seam may change.
const seamReach = 4

// SmoothSeam spreads a small step between two tiles into a ramp. The filter cannot, as it sees one tile.
// A large step, or one among detail, belongs to the picture and stays.
func (Coder) SmoothSeam(picture *raster.Image, tile image.Rectangle, left bool, p method.Params) {
	across, along, length, depth := picture.Stride, picture.Channels, tile.Dx(), tile.Dy()
	if left {
		across, along, length, depth = along, across, depth, length
	}
	limit := (100 - p.Quality) / 5
	if depth < seamReach || limit == 0 {
		return
	}
	start := tile.Min.Y*picture.Stride + tile.Min.X*picture.Channels - seamReach*across
	for i := range length {
		for channel := range picture.Colours() {
			smoothLine(picture.Pix[start+i*along+channel:], across, limit)
		}
	}
}

// smoothLine works on the samples that cross a seam, which lie stride apart.
func smoothLine(line []byte, stride, limit int) {
	var v [2 * seamReach]int
	for i := range v {
		v[i] = int(line[i*stride])
	}
	distance := func(a, b int) int { return max(a-b, b-a) }
	detail := distance(v[0], v[2]) + distance(v[2], v[3]) + distance(v[4], v[5]) + distance(v[5], v[7])
	// Twice the step, less what the slopes on both sides explain.
	step := 2*(v[4]-v[3]) - (v[3] - v[2]) - (v[5] - v[4])
	if detail > limit || distance(step, 0) > 2*limit {
		return
	}
	for i := range seamReach {
		change := (distance(step, 0)*(2*i+1) + 15) / 32
		if step < 0 {
			change = -change
		}
		line[i*stride] = byte(min(max(v[i]+change, 0), 255))
		line[(7-i)*stride] = byte(min(max(v[7-i]-change, 0), 255))
	}
}
