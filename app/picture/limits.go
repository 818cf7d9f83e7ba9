package picture

import (
	"fmt"

	"nrp-studio/codec"
)

const (
	maxSide   = codec.MaxSide
	maxPixels = codec.MaxPixels

	maxFileBytes     int64 = 4 << 30
	maxMetadataBytes       = 16 << 20

	// Greatest ratios of unpacked to packed bytes.
	deflateRatio = 1032 // a match of 258 bytes in two bits
	lzwRatio     = 2731 // a string of 4096 bytes in twelve bits

	// Some formats can describe a plain picture of any size in a few bytes. Up to freePixels their word is taken;
	// a larger picture must bring a byte for every plainRatio pixels.
	freePixels = 1 << 22
	plainRatio = 1 << 16
)

var errFileTooLarge = fmt.Errorf("%w: the limit for a file is %d GiB", ErrTooLarge, maxFileBytes>>30)

// checkSize refuses a size beyond the limits, or beyond capacity: the most pixels that the file's bytes could hold.
func checkSize(width, height int, capacity int64) error {
	pixels := int64(width) * int64(height)
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("its size is %dx%d", width, height)
	case width > maxSide || height > maxSide || pixels > maxPixels:
		return fmt.Errorf("%w: %dx%d, and the limits are %d a side and %d megapixels", ErrTooLarge, width, height, maxSide, maxPixels/1_000_000)
	case pixels > capacity:
		return fmt.Errorf("%w, or its header is wrong: too few bytes for %dx%d pixels", errCutShort, width, height)
	}
	return nil
}

// CheckCanvas refuses the size of an animation that is beyond the limits, or beyond belief for a file so short.
func CheckCanvas(width, height int, fileBytes int64) error {
	return checkSize(width, height, plainCapacity(int(min(fileBytes, maxPixels))))
}

// capacity is the number of pixels in size bytes that unpack to at most ratio times as many.
func capacity(size, ratio, pixelBits int) int64 {
	return int64(size) * int64(ratio) * 8 / int64(max(pixelBits, 1))
}

func plainCapacity(size int) int64 { return max(freePixels, int64(size)*plainRatio) }
