package mixed

import (
	"cmp"
	"math"
	"slices"

	"nrp-studio/internal/raster"
)

// contrastClasses say how much error an edge hides: a pixel whose contrast reaches floor gets that share of the tolerance.
var contrastClasses = [...]struct {
	floor uint8
	share float64
}{{0, 0.1}, {8, 0.25}, {24, 0.5}, {72, 1}}

const (
	flatPixels = 200 // a colour that fills so many is a background or an ink, and is kept exactly

	// These bound the time. A tile beyond them is no drawing, and keeps colours that it need not.
	maxShades  = 1 << 15
	maxPalette = 512
)

// tolerance is how far the colour of a pixel at a strong edge may move. It was fitted to the screenshots for tuning,
// so that a quality scores about as it does through the transform.
func tolerance(quality int) float64 {
	below := float64(100 - quality)
	return 14 * math.Exp2((below-25)/36) * min(below/20, 1)
}

// shade is a colour as it occurs in one class of contrast.
type shade struct {
	colour rgb
	class  uint8
}

func (a *analysis) shadeAt(i int) shade {
	s := shade{colour: a.colours[i]}
	for int(s.class)+1 < len(contrastClasses) && a.contrast[i] >= contrastClasses[s.class+1].floor {
		s.class++
	}
	return s
}

type use struct {
	shade
	pixels, flat int
}

// reduced returns the tile with fewer colours. Alpha stays.
func (a *analysis) reduced(tile *raster.Image, quality int) *raster.Image {
	m := tile.Clone()
	a.paint(m, quality, func(_, _ int) bool { return true })
	return m
}

// overlay returns the cells that are drawn, with fewer colours, and with a last channel that is 255 in them.
func (a *analysis) overlay(tile *raster.Image, quality int) *raster.Image {
	m := raster.New(a.width, a.height, raster.Format{Channels: tile.Colours() + 1, Depth: 8})
	a.paint(m, quality, a.isDrawn)
	a.eachRun(a.isDrawn, func(x, y, length int) {
		for i := range length {
			m.Row(y)[(x+i+1)*m.Channels-1] = 255
		}
	})
	return m
}

// eachRun visits the stretches of one colour and contrast within the wanted cells.
func (a *analysis) eachRun(wanted func(x, y int) bool, visit func(x, y, length int)) {
	for y := range a.height {
		colours, contrast := a.colours[y*a.width:][:a.width], a.contrast[y*a.width:][:a.width]
		for x := 0; x < a.width; {
			end := x + 1
			for end%cellSide != 0 && end < a.width && colours[end] == colours[x] && contrast[end] == contrast[x] {
				end++
			}
			if wanted(x, y) {
				visit(x, y, end-x)
			}
			x = end
		}
	}
}

// paint gives each wanted pixel the colour that stands for its shade. As that depends on the shade alone, a glyph that
// repeats in the source repeats in the result.
func (a *analysis) paint(m *raster.Image, quality int, wanted func(x, y int) bool) {
	var uses []use
	index := map[shade]int{}
	a.eachRun(wanted, func(x, y, length int) {
		s := a.shadeAt(y*a.width + x)
		i, known := index[s]
		if !known {
			i, index[s], uses = len(uses), len(uses), append(uses, use{shade: s})
		}
		uses[i].pixels += length
		if a.contrast[y*a.width+x] == 0 {
			uses[i].flat += length
		}
	})
	var stands map[shade]rgb
	if len(uses) <= maxShades {
		stands = choosePalette(uses, tolerance(quality))
	}
	a.eachRun(wanted, func(x, y, length int) {
		s := a.shadeAt(y*a.width + x)
		colour, moved := stands[s]
		if !moved {
			colour = s.colour
		}
		for i := range length {
			copy(m.Row(y)[(x+i)*m.Channels:], colour[:m.Colours()])
		}
	})
}

// choosePalette starts from the flat colours. Then each class, from the strongest edges down, adds what it needs, so
// that edges use few colours however many the quiet parts take.
func choosePalette(uses []use, tolerance float64) map[shade]rgb {
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Or(cmp.Compare(b.class, a.class), cmp.Compare(b.pixels, a.pixels)) })
	var palette []rgb
	for _, u := range uses {
		if u.flat >= flatPixels && len(palette) < maxPalette {
			palette = append(palette, u.colour)
		}
	}
	stands := make(map[shade]rgb, len(uses))
	for len(uses) > 0 {
		end := 1
		for end < len(uses) && uses[end].class == uses[0].class {
			end++
		}
		radius := tolerance * contrastClasses[uses[0].class].share
		reach := int(radius * radius)
		palette = extend(palette, uses[:end], reach)
		for _, u := range uses[:end] {
			if i, d := nearest(palette, u.colour); d <= 2*reach && u.flat < flatPixels {
				stands[u.shade] = palette[i]
			}
		}
		uses = uses[end:]
	}
	return stands
}

// extend adds colours until each use has one within reach, and moves the new ones to the middle of their uses (k-means).
func extend(palette []rgb, uses []use, reach int) []rgb {
	const rounds = 3
	fixed := len(palette)
	for _, u := range uses {
		if _, d := nearest(palette, u.colour); d > reach && len(palette) < maxPalette {
			palette = append(palette, u.colour)
		}
	}
	for range rounds {
		sums, pixels := make([][3]int, len(palette)), make([]int, len(palette))
		for _, u := range uses {
			if i, d := nearest(palette, u.colour); d <= 2*reach {
				for c, v := range u.colour {
					sums[i][c] += int(v) * u.pixels
				}
				pixels[i] += u.pixels
			}
		}
		for i := fixed; i < len(palette); i++ {
			for c := 0; c < 3 && pixels[i] > 0; c++ {
				palette[i][c] = uint8((sums[i][c] + pixels[i]/2) / pixels[i])
			}
		}
	}
	return palette
}

func (c rgb) isGrey() bool { return c[0] == c[1] && c[1] == c[2] }

// nearest returns the entry with the least squared distance, in which brightness counts most. Grey stays grey.
func nearest(palette []rgb, c rgb) (index, least int) {
	least = math.MaxInt
	for i, entry := range palette {
		r, g, b := int(entry[0])-int(c[0]), int(entry[1])-int(c[1]), int(entry[2])-int(c[2])
		luma := 3*r + 6*g + b
		if d := (luma*luma + 25*(r-g)*(r-g) + 10*(b-g)*(b-g) + 99) / 100; d < least && entry.isGrey() == c.isGrey() {
			index, least = i, d
		}
	}
	return index, least
}
