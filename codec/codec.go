// Package codec reads and writes .nrp pictures, in the manner of image/png.
// Importing it registers the format with package image.
package codec

import (
	"bytes"
	"context"
	"image"
	"io"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// The limits of a picture or frame.
const (
	MaxSide   = container.MaxSide
	MaxPixels = container.MaxPixels
)

// Errors about a file wrap one of these.
var (
	ErrDamaged     = container.ErrDamaged     // truncated or altered
	ErrUnsupported = container.ErrUnsupported // not a .nrp file, or from a newer version
	ErrTooLarge    = container.ErrTooLarge    // beyond MaxSide or MaxPixels
)

func init() { image.RegisterFormat("nrp", container.Signature, Decode, DecodeConfig) }

// Decode reads a picture, or the first frame of a sequence, as an *image.Gray, Gray16, NRGBA or NRGBA64.
func Decode(r io.Reader) (image.Image, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	file, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	picture, _, err := file.Decode(context.Background(), nil)
	if err != nil {
		return nil, err
	}
	return Standard(picture), nil
}

// Standard returns a decoded picture or frame as an *image.Gray, Gray16, NRGBA or NRGBA64, whose Pix is far quicker
// to read than At. The two may share their pixels.
func Standard(picture image.Image) image.Image { return raster.From(picture).Standard() }

// DecodeConfig reads the size and colour model from the header alone.
func DecodeConfig(r io.Reader) (image.Config, error) {
	const longestHeader = 64
	data, err := io.ReadAll(io.LimitReader(r, longestHeader))
	if err != nil {
		return image.Config{}, err
	}
	h, err := container.ReadHeader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return image.Config{}, err
	}
	return image.Config{ColorModel: h.Format.Model(), Width: h.Width, Height: h.Height}, nil
}
