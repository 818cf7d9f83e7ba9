// Package bitflip finds out what the decoder makes of a still picture's file with some bits flipped and its checksums
// set aside. It works on a copy in memory.
package bitflip

import (
	"bytes"
	"context"
	"image"
	"slices"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Sound is a file as it is.
type Sound struct {
	Data    []byte
	File    *codec.File
	Decoded *raster.Image
}

// Outcome is what became of it.
type Outcome struct {
	Noticed bool  // a decoder that minds the checksums refuses the file
	Refusal error // why there is no picture even without them; then the rest is empty

	Info    codec.Info
	Picture *raster.Image     // of the sound picture's size and format
	Harmed  []image.Rectangle // the blocks of the sound file in which a pixel has changed
	Pixels  int               // how many have
	Tiles   int               // how many tiles the decoder found invalid
	Slips   []Slip            // at most one for each tile that holds a flipped bit, in the order of the file
}

// Slip is where the decoder lost its place: the first block of a tile that it did not read from its own bits.
type Slip struct {
	inspect.Block // as the sound file has it

	Ending Ending
	After  int // how many more blocks the decoder read before that ending
}

// Ending is how a slip ended.
type Ending int

// The endings.
const (
	Stopped   Ending = iota // the decoder met data that no encoder writes
	RanOn                   // it misread the rest of the tile
	Recovered               // it fell into step again
)

// Flipped returns a copy of data with some bits flipped. Bit 0 is the highest of the first byte.
func Flipped(data []byte, bits []int64) []byte {
	data = bytes.Clone(data)
	for _, bit := range bits {
		data[bit/8] ^= 0x80 >> (bit % 8)
	}
	return data
}

// Try decodes the file with some bits flipped. Its only error is that of ctx.
func (s Sound) Try(ctx context.Context, bits []int64, progress func(share float64)) (*Outcome, error) {
	data := Flipped(s.Data, bits)
	source, size := bytes.NewReader(data), int64(len(data))
	checked, err := codec.Open(source, size)
	o := &Outcome{Noticed: err != nil || checked.Verify(ctx) != nil}

	file, err := codec.OpenUnchecked(source, size)
	if o.Refusal = err; err != nil {
		return o, ctx.Err()
	}
	options := &codec.DecodeOptions{Salvage: true, Progress: func(done, total int) { progress(float64(done) / float64(total)) }}
	decoded, damage, err := file.Decode(ctx, options)
	if o.Refusal = err; err != nil {
		return o, ctx.Err()
	}
	o.Info, o.Picture = file.Info(), fitted(raster.From(decoded), s.Decoded)
	o.Tiles = len(slices.DeleteFunc(damage, func(d codec.Damage) bool { return d.Rect.Empty() }))

	tiles, _ := s.File.Tiles() // a file without an index has none to compare
	for i := 0; i < len(tiles) && ctx.Err() == nil; i++ {
		span := tiles[i].Span
		hit := slices.ContainsFunc(bits, func(bit int64) bool { return bit >= span.Offset && bit < span.Offset+span.Length })
		changed := changedPixels(s.Decoded, o.Picture, tiles[i].Rect)
		if o.Pixels += changed; !hit && changed == 0 {
			continue
		}
		sound, err := s.File.Survey(i)
		if err != nil { // it was damaged to begin with
			continue
		}
		o.addHarmed(s.Decoded, sound.Blocks)
		if hit {
			o.addSlip(file, i, sound.Blocks)
		}
	}
	return o, ctx.Err()
}

// fitted gives m the size and format of like, which a flip in the header may have changed.
func fitted(m, like *raster.Image) *raster.Image {
	if m = m.Convert(like.Format); m.Bounds() == like.Bounds() {
		return m
	}
	out := raster.New(like.Width, like.Height, like.Format)
	out.View(m.Bounds()).CopyFrom(m.View(like.Bounds()))
	return out
}

func changedPixels(a, b *raster.Image, rect image.Rectangle) (count int) {
	if !rect.Overlaps(a.Bounds()) {
		return 0
	}
	a, b = a.View(rect), b.View(rect)
	size := a.PixelBytes()
	for y := range a.Height {
		was, is := a.Row(y), b.Row(y)
		if bytes.Equal(was, is) {
			continue
		}
		for at := 0; at < len(was); at += size {
			if !bytes.Equal(was[at:at+size], is[at:at+size]) {
				count++
			}
		}
	}
	return count
}

// addHarmed goes by the blocks of the first channel, which cover the tile once. Exact ones may lie over them.
func (o *Outcome) addHarmed(sound *raster.Image, blocks []inspect.Block) {
	allExact := !slices.ContainsFunc(blocks, func(b inspect.Block) bool { return !b.Exact })
	for _, block := range blocks {
		if block.Channel <= 0 && block.Exact == allExact && changedPixels(sound, o.Picture, block.Rect) > 0 {
			o.Harmed = append(o.Harmed, block.Rect)
		}
	}
}

func (o *Outcome) addSlip(flipped *codec.File, tile int, sound []inspect.Block) {
	survey, err := flipped.Survey(tile)
	if survey == nil || len(sound) == 0 {
		return
	}
	read := survey.Blocks
	same := func(a, b inspect.Block) bool { return a.Rect == b.Rect && a.Channel == b.Channel && a.Span == b.Span }
	first := 0
	for first < min(len(sound), len(read)) && same(sound[first], read[first]) {
		first++
	}
	if first == len(sound) {
		return
	}
	// Exact blocks, such as alpha, start at a place of their own, and say nothing of how a slip in the others ended.
	slip, rest := Slip{Block: sound[first]}, sound[first:]
	isOtherPart := func(b inspect.Block) bool {
		return b.Exact != slip.Exact
	}
	read, rest = slices.DeleteFunc(read[first:], isOtherPart), slices.DeleteFunc(slices.Clone(rest), isOtherPart)
	switch end := rest[len(rest)-1].Rect.Intersect(survey.Rect).Max.Sub(image.Pt(1, 1)); {
	case err == nil && len(read) > 0 && same(read[len(read)-1], rest[len(rest)-1]):
		slip.Ending = Recovered
		for len(read) > 0 && len(rest) > 0 && same(read[len(read)-1], rest[len(rest)-1]) {
			read, rest = read[:len(read)-1], rest[:len(rest)-1]
		}
	case err == nil || len(read) > 0 && end.In(read[len(read)-1].Rect):
		slip.Ending = RanOn
	}
	slip.After = len(read)
	o.Slips = append(o.Slips, slip)
}
