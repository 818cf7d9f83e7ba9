package picture

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"

	"nrp-studio/app/internal/wasmavif"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

// The decoder has 4 GiB of address space.
const maxAVIFPixels = 1 << 27

func (p *Picture) readAVIF(ctx context.Context, data []byte) error {
	f, err := heif.Parse(data)
	if err != nil {
		return err
	}
	primary := f.Primary
	if primary == nil {
		return &UnsupportedError{"an AVIF sequence without a still picture"}
	}
	if err := checkAVIFSize(f, len(data)); err != nil {
		return err
	}
	if f.Frames > 0 { // the decoder gets the first frame alone, whose size has been checked
		still := heif.File{Brands: []byte("avif\x00\x00\x00\x00avifmif1miaf"), Primary: primary}
		still.Items = slices.DeleteFunc(slices.Clone(f.Items), func(item *heif.Item) bool { return item.Type != "av01" })
		data = still.Marshal()
	}
	m, err := wasmavif.Decode(ctx, data)
	if err != nil {
		return err
	}
	opaque := m.Standard().(interface{ Opaque() bool }).Opaque()
	if !opaque {
		unpremultiply(m)
	}
	const monochrome = 0x10
	config := primary.Property("av1C", "")
	p.Pixels = cropAVIF(narrow(m, len(config) > 2 && config[2]&monochrome != 0, opaque), primary.Property("clap", ""))
	p.Frames = max(1, f.Frames)
	p.describeHEIF(f)
	return nil
}

// checkAVIFSize compares the declared size with the coded ones, which the decoder would stretch to fit.
func checkAVIFSize(f *heif.File, fileBytes int) error {
	var coded int64
	stored := 0
	for _, item := range f.Items {
		if item.Type != "av01" {
			continue
		}
		stored += len(item.Data)
		width, height, known := item.CodedSize()
		if !known {
			coded += plainCapacity(fileBytes)
			continue
		}
		if err := checkSize(width, height, plainCapacity(fileBytes)); err != nil {
			return err
		}
		coded += int64(width) * int64(height)
	}
	if f.Frames > 0 && stored > fileBytes {
		return errors.New("its items overlap")
	}
	width, height := f.Primary.Size()
	if err := checkSize(width, height, min(coded, plainCapacity(fileBytes))); err != nil {
		return err
	}
	if width*height > maxAVIFPixels {
		return &UnsupportedError{"AVIF of more than 134 megapixels"}
	}
	return nil
}

// cropAVIF applies a clean aperture: fractions for the width, the height and the offset of the centre.
func cropAVIF(m *raster.Image, aperture []byte) *raster.Image {
	if len(aperture) != 32 {
		return m
	}
	value := func(i int) float64 {
		return float64(int32(bigEndian.Uint32(aperture[8*i:]))) / float64(max(1, bigEndian.Uint32(aperture[8*i+4:])))
	}
	corner := image.Pt(int(math.Round(value(2)+(float64(m.Width)-value(0))/2)), int(math.Round(value(3)+(float64(m.Height)-value(1))/2)))
	r := image.Rectangle{corner, corner.Add(image.Pt(int(value(0)), int(value(1))))}
	if r.Empty() || !r.In(m.Bounds()) {
		return m
	}
	return m.View(r).Clone()
}
