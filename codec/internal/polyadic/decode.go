package polyadic

import (
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/codec/internal/steps"
	"nrp-studio/internal/raster"
)

type decoder struct {
	bitio.Reader
	tile    *raster.Image
	palette []byte // samples, entry by entry; empty if the tile has none
	arrays  []array
	places  []image.Rectangle // the pixels of each run of the group
	next    image.Point
}

// DecodeTile implements method.Coder.
func (Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	d := &decoder{Reader: bitio.NewReader(data), tile: tile}
	colourArrays := tile.Channels
	if d.Read(1) == 1 {
		colourArrays = 1
		d.palette = make([]byte, (int(d.Read(sampleBits))+1)*tile.Channels)
		for i := range d.palette {
			d.palette[i] = byte(d.Read(sampleBits))
		}
	}
	d.arrays = newArrays(p.WordLength, colourArrays)
	d.reportStart(probe, len(data))
	for d.next.Y < tile.Height {
		start := d.Position()
		if !d.readGroup(nil) || !d.paintGroup() {
			return method.ErrCorrupt
		}
		d.reportGroup(probe, start)
	}
	if !d.AtEnd() {
		return method.ErrCorrupt
	}
	return nil
}

func (d *decoder) readGroup(log *steps.Log) bool {
	log.Note(inspect.StepRows, len(d.arrays[0].bases))
	for _, a := range d.arrays {
		for row := range a.bases {
			a.bases[row] = int(log.Read(&d.Reader, inspect.StepBase, row, a.baseBits, 1))
		}
		if !positional.ReadColumns(&d.Reader, a.digits, a.bases, log) {
			return false
		}
		log.NextArray()
	}
	return !d.Overrun()
}

// paintGroup reports whether the group's runs fit the tile and its padding is zeros.
func (d *decoder) paintGroup() bool {
	d.places = d.places[:0]
	for i, digit := range d.arrays[0].digits {
		if d.next.Y == d.tile.Height {
			return !slices.ContainsFunc(d.arrays, func(a array) bool { return slices.Max(a.digits[i:]) > 0 })
		}
		place := image.Rectangle{Min: d.next, Max: d.next.Add(image.Pt(digit+1, 1))}
		if place.Max.X > d.tile.Width || !d.paintRun(i, place) {
			return false
		}
		d.places = append(d.places, place)
		if d.next.X = place.Max.X; d.next.X == d.tile.Width {
			d.next = image.Pt(0, place.Max.Y)
		}
	}
	return true
}

func (d *decoder) paintRun(i int, place image.Rectangle) bool {
	channels := d.tile.Channels
	pix := d.tile.Row(place.Min.Y)[place.Min.X*channels : place.Max.X*channels]
	if len(d.palette) > 0 {
		entry := d.arrays[1].digits[i] * channels
		if entry >= len(d.palette) {
			return false
		}
		copy(pix, d.palette[entry:entry+channels])
	} else {
		for channel := range channels {
			pix[channel] = byte(d.arrays[1+channel].digits[i])
		}
	}
	for done := channels; done < len(pix); done *= 2 {
		copy(pix[done:], pix[:done])
	}
	return true
}
