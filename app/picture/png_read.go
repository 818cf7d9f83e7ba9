package picture

import (
	"bytes"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"

	"nrp-studio/app/picture/internal/colour"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	pngEnd       = "\x00\x00\x00\x00IEND\xae\x42\x60\x82"
	chunkFrame   = 12 // a chunk's length, type and checksum
)

// pngFile is a file's chunks, sorted for us and for the library.
type pngFile struct {
	bodies     map[string][]byte // of the first sound chunk of each type
	forDecoder [][]byte          // whole chunks
	codedBytes int
}

func (p *Picture) readPNG(ctx context.Context, data []byte) error {
	f, err := parsePNG(data)
	if err != nil {
		return err
	}
	header := f.bodies["IHDR"]
	if len(header) != 13 {
		return errors.New("its header is missing or altered")
	}
	const hasColour = 2
	depth, colourType := int(header[8]), header[9]
	channels := [8]int{0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[colourType&7]
	width, height := int(bigEndian.Uint32(header)), int(bigEndian.Uint32(header[4:]))
	if err := checkSize(width, height, capacity(f.codedBytes, deflateRatio, depth*channels)); err != nil {
		return err
	}
	_, ends := f.bodies["IEND"]
	decoded, err := png.Decode(stream(ctx, f.forDecoder...))
	if err != nil && !ends {
		return errCutShort
	} else if err != nil {
		return err
	}
	p.Pixels = adopt(decoded, colourType&hasColour == 0)
	if !ends {
		p.note(NoEndMarker)
	}
	if animation := f.bodies["acTL"]; len(animation) == 8 {
		p.Frames = max(1, int(bigEndian.Uint32(animation)))
	}
	p.readPNGColour(f.bodies)
	p.setEXIF(f.bodies["eXIf"])
	return nil
}

func parsePNG(data []byte) (*pngFile, error) {
	f := &pngFile{bodies: map[string][]byte{}, forDecoder: [][]byte{data[:len(pngSignature)]}}
	for rest := data[len(pngSignature):]; len(rest) >= chunkFrame && f.bodies["IEND"] == nil; {
		size := int64(bigEndian.Uint32(rest))
		if size > int64(len(rest)-chunkFrame) {
			break
		}
		chunk, body := rest[:size+chunkFrame], rest[8:][:size]
		rest = rest[len(chunk):]
		switch kind := string(chunk[4:8]); kind {
		case "CgBI":
			return nil, &UnsupportedError{"Apple's CgBI variant of PNG"}
		case "IDAT":
			f.codedBytes += len(body)
			f.forDecoder = append(f.forDecoder, chunk)
		case "IHDR", "PLTE", "tRNS", "IEND", "acTL", "eXIf", "cICP", "iCCP", "sRGB", "gAMA", "cHRM":
			if crc32.ChecksumIEEE(chunk[4:8+size]) != bigEndian.Uint32(chunk[8+size:]) {
				return nil, fmt.Errorf("the checksum of its %s chunk is wrong", kind)
			}
			if f.bodies[kind] == nil {
				f.keep(kind, chunk, body)
			}
		}
	}
	f.forDecoder = append(f.forDecoder, []byte(pngEnd))
	return f, nil
}

func (f *pngFile) keep(kind string, chunk, body []byte) {
	f.bodies[kind] = body
	// The library refuses a palette that is a mere suggestion, and tRNS beside alpha. Other readers skip them.
	const indexed, hasAlpha = 3, 4
	header := f.bodies["IHDR"]
	if len(header) == 13 && (kind == "IHDR" || kind == "PLTE" && header[9] == indexed || kind == "tRNS" && header[9]&hasAlpha == 0) {
		f.forDecoder = append(f.forDecoder, chunk)
	}
}

// readPNGColour takes the profile, or failing that makes one from the chunks that describe the colour space.
func (p *Picture) readPNGColour(bodies map[string][]byte) {
	switch codes := bodies["cICP"]; {
	case bodies["iCCP"] != nil:
		if p.Profile = inflateProfile(bodies["iCCP"]); p.Profile == nil {
			p.note(ProfileUnusable)
		}
	case len(codes) == 4:
		p.setSpace(colour.FromCodePoints(int(codes[0]), int(codes[1])))
	case bodies["sRGB"] == nil && len(bodies["gAMA"]) == 4:
		number := func(raw []byte) float64 { return float64(bigEndian.Uint32(raw)) / 100000 }
		space := colour.SRGB()
		// Writers put 1/2.2 when they mean sRGB.
		if gamma := number(bodies["gAMA"]); gamma > 0 && (gamma < 0.44 || gamma > 0.47) {
			space.Curve = colour.Gamma(1 / gamma)
		}
		if points := bodies["cHRM"]; len(points) == 32 {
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
