// Package background codes frames from a fixed camera as published: a mask of the samples that changed by more
// than the threshold, their differences in one-base positional arrays, and their signs.
// docs/format/background.md describes the data.
package background

import (
	"slices"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/internal/raster"
)

const (
	arrayColumns = 16
	largestBits  = 8 // of the field that holds an array's largest value
)

func arrayRows(p method.Params) int { return p.WordLength / 8 }

func keyFrameParams(p method.Params) method.Params { return method.Params{WordLength: p.WordLength} }

// Coder implements method.FrameCoder.
type Coder struct{}

// EncodeFrame implements method.FrameCoder.
func (Coder) EncodeFrame(dst []byte, decoded, source, previous *raster.Image, p method.Params) []byte {
	if previous == nil {
		decoded.CopyFrom(source)
		return lossless.Coder{}.EncodeTile(dst, source, keyFrameParams(p))
	}
	decoded.CopyFrom(previous)
	w := bitio.NewWriter(dst)
	for channel := range source.Channels {
		mask, differences, signs := update(decoded, source, channel, p.ThresholdOf(source.Format, channel))
		mask.write(&w, source.Width*source.Height, maskAlphabets)
		if len(differences) == 0 {
			continue
		}
		for array := range slices.Chunk(differences, arrayColumns*arrayRows(p)) {
			largest := slices.Max(array)
			w.Write(uint64(largest), largestBits)
			positional.WriteColumns(&w, array, slices.Repeat([]int{largest + 1}, arrayRows(p)))
		}
		signs.write(&w, len(differences), signAlphabets)
	}
	return w.Finish()
}

// update gives decoded each sample of source that is further from it than the threshold, and lists those changes.
func update(decoded, source *raster.Image, channel, threshold int) (mask runs, differences []int, signs runs) {
	mask, signs = newRuns(), newRuns()
	for y := range source.Height {
		old, now := decoded.Row(y), source.Row(y)
		for at := channel; at < len(now); at += source.Channels {
			change := int(now[at]) - int(old[at])
			excess := max(change, -change) - threshold
			if mask = mask.add(excess > 0); excess > 0 {
				differences, signs, old[at] = append(differences, excess), signs.add(change < 0), now[at]
			}
		}
	}
	return mask, differences, signs
}
