package picture

import (
	"bytes"
	"compress/zlib"
	"context"
	"image/png"
	"io"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/colour"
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
	ends := f.Chunks.Body("IEND") != nil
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

// readPNGColour takes the profile, or failing that makes one from the chunks that describe the colour space.
func (p *Picture) readPNGColour(chunks demux.Chunks) {
	switch codes := chunks.Body("cICP"); {
	case chunks.Body("iCCP") != nil:
		if p.Profile = inflateProfile(chunks.Body("iCCP")); p.Profile == nil {
			p.note(ProfileUnusable)
		}
	case len(codes) == 4:
		p.setSpace(colour.FromCodePoints(int(codes[0]), int(codes[1])))
	case chunks.Body("sRGB") == nil && len(chunks.Body("gAMA")) == 4:
		number := func(raw []byte) float64 { return float64(bigEndian.Uint32(raw)) / 100000 }
		space := colour.SRGB()
		// Writers put 1/2.2 when they mean sRGB.
		if gamma := number(chunks.Body("gAMA")); gamma > 0 && (gamma < 0.44 || gamma > 0.47) {
			space.Curve = colour.Gamma(1 / gamma)
		}
		if points := chunks.Body("cHRM"); len(points) == 32 {
			for i := range space.Primaries {
				space.Primaries[i] = [2]float64{number(points[8*i:]), number(points[8*i+4:])}
			}
		}
		p.setSpace(space)
	}
}

func inflateProfile(chunk []byte) []byte {
	_, packed, _ := bytes.Cut(chunk, []byte{0, 0}) // the end of the name, and the method
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	profile, err := io.ReadAll(io.LimitReader(r, maxMetadataBytes+1))
	if err != nil || len(profile) == 0 || len(profile) > maxMetadataBytes {
		return nil
	}
	return profile
}
