package weighted

import (
	"slices"
	"unsafe"

	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

// margin is the room around a plane for the filter's windows and the kernels' slack.
const margin = kernel.Slack

// plane is one channel of a tile, as samples.
type plane struct {
	samples []int16
	stride  int
	top     int // rows before the picture: the margin, and as many again until the filter moves the picture up
}

func roundUp(v, unit int) int { return (v + unit - 1) &^ (unit - 1) }

// resized returns s with length n and undefined contents.
func resized[T int16 | int32 | float32](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (p *plane) resize(width, height int) {
	p.stride, p.top = roundUp(width, superblockSide)+2*margin, 2*margin
	p.samples = resized(p.samples, p.stride*(roundUp(height, superblockSide)+3*margin))
}

// reserve gives planes room for a whole tile in one piece of huge pages, which is quicker to fault in.
func reserve(planes ...*plane) {
	const area, hugePage = (TileSize + 2*margin) * (TileSize + 3*margin), 2 << 20
	memory := raster.Allocate(roundUp(2*area*len(planes), hugePage) + hugePage)
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%hugePage:]
	samples := unsafe.Slice((*int16)(unsafe.Pointer(&memory[0])), area*len(planes))
	for i, p := range planes {
		p.samples = samples[i*area:][:0:area]
	}
}

func (p *plane) index(x, y int) int { return (y+p.top)*p.stride + x + margin }

// from returns the samples that start at (x, y).
func (p *plane) from(x, y int) []int16 { return p.samples[p.index(x, y):] }

// extend repeats the picture's outermost samples over the rest of the plane.
func (p *plane) extend(width, height int) {
	row := func(y int) []int16 { return p.from(-margin, y)[:p.stride] }
	for y := range height {
		line := row(y)
		fill(line[:margin], line[margin])
		fill(line[margin+width:], line[margin+width-1])
	}
	for y := -margin; y < 0; y++ {
		copy(row(y), row(0))
	}
	for y := height; y < roundUp(height, superblockSide)+margin; y++ {
		copy(row(y), row(height-1))
	}
}

func fill[T int16 | int32](s []T, v T) {
	for ; len(s) >= 4; s = s[4:] {
		s[0], s[1], s[2], s[3] = v, v, v, v
	}
	for i := range s {
		s[i] = v
	}
}
