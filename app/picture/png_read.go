package picture

import (
	"context"
	"image/png"
	"slices"

	"nrp-studio/app/internal/demux"
)

func (p *Picture) readPNG(ctx context.Context, f *demux.File, s demux.Subframe, coded []byte) error {
	if f.Chunks.Body("CgBI") != nil {
		return &UnsupportedError{"Apple's CgBI variant of PNG"}
	}
	const hasColour = 2
	header := f.Chunks.Body("IHDR")
	depth, colourType := int(header[8]), header[9]
	channels := [8]int{0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[colourType&7]
	if err := checkSize(s.Rect.Dx(), s.Rect.Dy(), capacity(len(coded), deflateRatio, depth*channels)); err != nil {
		return err
	}
	pieces, err := f.PNGOf(s, coded)
	if err != nil {
		return err
	}
	ends := slices.ContainsFunc(f.Chunks, func(c demux.Chunk) bool { return c.Kind == "IEND" })
	decoded, err := png.Decode(stream(ctx, pieces...))
	if err != nil && !ends {
		return errCutShort
	} else if err != nil {
		return err
	}
	p.Pixels = adopt(decoded, colourType&hasColour == 0)
	if !ends {
		p.note(NoEndMarker)
	}
	p.readPNGColour(f.Chunks)
	return nil
}
