package background

import (
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/codec/internal/steps"
	"nrp-studio/internal/raster"
)

// DecodeFrame implements method.FrameCoder.
func (Coder) DecodeFrame(tile, previous *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	if previous == nil {
		return lossless.Coder{}.DecodeTile(tile, data, keyFrameParams(p), probe)
	}
	tile.CopyFrom(previous)
	in := bitio.NewReader(data)
	var c changes
	var applied method.Changes
	if probe != nil {
		applied = method.NewChanges(tile)
	}
	for channel := range tile.Channels {
		if c.log = nil; probe != nil && probe.Detail != nil && probe.Channel == channel {
			c.log = new(steps.Log)
		}
		if !c.read(&in, tile.Bounds().Size(), arrayRows(p)) || !c.apply(tile, channel, p.ThresholdOf(tile.Format, channel), applied) {
			return method.ErrCorrupt
		}
		if probe != nil {
			c.report(probe, tile.Bounds(), channel, arrayRows(p))
		}
	}
	if in.Overrun() || !in.AtEnd() {
		return method.ErrCorrupt
	}
	if probe != nil {
		reportPadding(probe, int64(8*len(data))-in.Position())
		probe.ReportChanges(applied)
	}
	return nil
}

// changes is what the file says about one channel of a tile.
type changes struct {
	width, height int
	masked        []int32 // positions, row by row
	differences   []int
	signs         runs
	arrays        []array
	log           *steps.Log

	start, maskEnd, arraysEnd, end int64 // in bits
}

type array struct {
	base      int
	firstWord int64
}

func (c *changes) read(in *bitio.Reader, size image.Point, rows int) bool {
	*c = changes{
		width: size.X, height: size.Y, log: c.log, start: in.Position(),
		masked: c.masked[:0], differences: c.differences[:0], arrays: c.arrays[:0],
	}
	mask, ok := readRuns(in, size.X*size.Y, maskAlphabets, c.log)
	if !ok {
		return false
	}
	mask.ones(func(position int) { c.masked = append(c.masked, int32(position)) })
	c.maskEnd = in.Position()
	if !c.readArrays(in, rows) {
		return false
	}
	if c.arraysEnd = in.Position(); len(c.masked) > 0 {
		c.signs, ok = readRuns(in, len(c.masked), signAlphabets, c.log)
	}
	c.end = in.Position()
	return ok
}

func (c *changes) readArrays(in *bitio.Reader, rows int) bool {
	count := len(c.masked)
	padded := (count + rows - 1) / rows * rows
	c.differences = slices.Grow(c.differences, padded)[:padded]
	for digits := range slices.Chunk(c.differences, arrayColumns*rows) {
		base := int(c.log.Read(in, inspect.StepBase, 0, largestBits, 1))
		c.arrays = append(c.arrays, array{base, in.Position()})
		if !positional.ReadColumns(in, digits, slices.Repeat([]int{base}, rows), c.log) {
			return false
		}
		c.log.NextArray()
	}
	filler := c.differences[count:]
	c.differences = c.differences[:count]
	return !slices.Contains(c.differences, 0) && !slices.ContainsFunc(filler, func(digit int) bool { return digit != 0 })
}

func (c *changes) place(i int) image.Point {
	return image.Pt(int(c.masked[i])%c.width, int(c.masked[i])/c.width)
}

// apply reports whether every sample stays in range. It records the changes in applied, unless that is nil.
func (c *changes) apply(tile *raster.Image, channel, threshold int, applied method.Changes) bool {
	falls := make([]bool, len(c.masked))
	c.signs.ones(func(i int) { falls[i] = true })
	for i, difference := range c.differences {
		at, change := c.place(i), difference+threshold
		if falls[i] {
			change = -change
		}
		value := int(tile.Sample(at.X, at.Y, channel)) + change
		if value < 0 || value > 255 {
			return false
		}
		c.log.Add(inspect.Step{Kind: inspect.StepChange, Index: i, Before: value - change, After: value})
		tile.SetSample(at.X, at.Y, channel, uint16(value))
		if applied != nil {
			applied.Set(at, channel, change)
		}
	}
	return true
}
