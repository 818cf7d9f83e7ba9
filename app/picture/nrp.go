package picture

import (
	"bytes"
	"context"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

const nrpSignature = "\x89NRP"

func (p *Picture) readNRP(ctx context.Context, data []byte) error {
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	m, _, err := file.Decode(ctx, nil)
	if err != nil {
		return err
	}
	if *p = *Restored(raster.From(m), file.Info()); file.Info().JPEG != nil {
		p.repacked = file
	}
	return nil
}

// RepackedJPEG returns the JPEG in the .nrp file that the picture was read from, or nil if there is none.
func (p *Picture) RepackedJPEG(ctx context.Context) ([]byte, error) {
	if p.repacked == nil {
		return nil, nil
	}
	var file bytes.Buffer
	err := p.repacked.WriteJPEG(ctx, &file, nil)
	return file.Bytes(), err
}

// Restored returns the picture of a .nrp file, whose pixels are upright. Without them it has their size and format alone.
func Restored(pixels *raster.Image, info codec.Info) *Picture {
	if pixels == nil {
		pixels = &raster.Image{Format: raster.Format{Channels: info.Channels, Depth: info.Depth}, Width: info.Width, Height: info.Height}
	}
	p := &Picture{Pixels: pixels, Format: NRP, Bytes: info.Size, Frames: info.Frames}
	if info.JPEG == nil {
		p.Profile, p.EXIF, p.Extras = info.Profile, info.EXIF, info.Extras
	} else {
		p.describeRepacked(info.JPEG.Outline)
	}
	p.reviewMetadata()
	return p
}
