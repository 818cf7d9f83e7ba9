package picture

import (
	"context"
	"io"
	"slices"

	"nrp-studio/app/picture/internal/ifd"
)

// writeTIFF writes one uncompressed strip.
func writeTIFF(_ context.Context, w io.Writer, p *Picture) error {
	m, d := p.Pixels, tiffMetadata(p)
	d.Set(tagWidth, ifd.Long, m.Width)
	d.Set(tagHeight, ifd.Long, m.Height)
	d.Set(tagBits, ifd.Short, slices.Repeat([]int{m.Depth}, m.Channels)...)
	d.Set(tagCompression, ifd.Short, tiffUncompressed)
	d.Set(tagPhotometric, ifd.Short, tiffGrey+m.Colours()/3)
	d.Set(tagSamples, ifd.Short, m.Channels)
	d.Set(tagStripRows, ifd.Long, m.Height)
	d.Set(tagStripBytes, ifd.Long, m.Width*m.Height*m.PixelBytes())
	if m.HasAlpha() {
		d.Set(tagExtraSamples, ifd.Short, tiffAlpha)
	}
	d.Set(tagStripOffsets, ifd.Long, 0)
	d.Set(tagStripOffsets, ifd.Long, len(d.Marshal()))
	if _, err := w.Write(d.Marshal()); err != nil {
		return err
	}
	if m.Depth == 16 && d.Order == littleEndian {
		m = m.Clone()
		swapPairs(m.Pix)
	}
	return writeRows(w, m)
}
