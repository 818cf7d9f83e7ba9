package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/hex"
	"fmt"
	"hash/adler32"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/codec"
	"nrp-studio/internal/colour"
)

const (
	pngXMPKey = "XML:com.adobe.xmp"
	// rawProfileKey starts the key of a text in which ImageMagick, GIMP and ExifTool keep other metadata as hexadecimal digits.
	rawProfileKey = "Raw profile type "
)

// readPNGColour follows the first usable of cICP, iCCP, sRGB, and gAMA with cHRM, as the third edition of PNG ranks them.
func (p *Picture) readPNGColour(chunks demux.Chunks) {
	var profile []byte
	if chunk := chunks.Body("iCCP"); chunk != nil {
		_, packed, _ := bytes.Cut(chunk, []byte{0, 0}) // the end of the name, and the method
		if profile, _ = inflate(packed, maxMetadataBytes); len(profile) == 0 {
			p.note(ProfileUnusable)
		}
	}
	codes := unspecifiedCodePoints
	if body := chunks.Body("cICP"); len(body) == 4 && body[2] == 0 { // PNG has no other matrix
		if codes = (codec.CodePoints{Primaries: body[0], Transfer: body[1]}); body[3] == 0 {
			widenRange(p.Pixels)
			p.note(RangeWidened)
		}
	}
	switch {
	case colour.Knows(int(codes.Primaries), int(codes.Transfer)), codes != unspecifiedCodePoints && len(profile) == 0:
		p.SetCodePoints(codes)
		if len(profile) > 0 && colour.Agree(profile, p.Profile) {
			p.Profile = profile
		} else if len(profile) > 0 {
			p.note(ProfileOutranked)
		}
	case len(profile) > 0:
		p.Profile = profile
	case chunks.Body("sRGB") != nil:
		p.colourStated = true
	default:
		p.readPNGCalibration(chunks.Body("gAMA"), chunks.Body("cHRM"))
	}
}

func (p *Picture) readPNGCalibration(gamma, points []byte) {
	number := func(raw []byte) float64 { return float64(bigEndian.Uint32(raw)) / 100000 }
	space := colour.SRGB()
	// Writers put 1/2.2 when they mean sRGB.
	if len(gamma) == 4 && number(gamma) > 0 && (number(gamma) < 0.44 || number(gamma) > 0.47) {
		space.Curve = colour.Gamma(1 / number(gamma))
	}
	if len(points) == 32 {
		for i := range space.Primaries {
			space.Primaries[i] = [2]float64{number(points[8*i:]), number(points[8*i+4:])}
		}
	}
	if gamma != nil || points != nil {
		p.setSpace(space)
	}
}

// inflate unpacks at most limit bytes. beyond says that there were more.
func inflate(packed []byte, limit int) (data []byte, beyond bool) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, false
	}
	if data, err = io.ReadAll(io.LimitReader(r, int64(limit)+1)); err != nil || len(data) > limit {
		return nil, err == nil
	}
	return data, false
}

func (p *Picture) readPNGMetadata(chunks demux.Chunks) {
	if body := chunks.Body("pHYs"); len(body) == 9 {
		x, y := float64(bigEndian.Uint32(body)), float64(bigEndian.Uint32(body[4:]))
		if body[8] == 1 {
			p.offerResolution(perMetre(x, y))
		} else {
			p.offerResolution(codec.Resolution{X: x, Y: y, Relative: true})
		}
	}
	p.setEXIF(chunks.Body("eXIf", "exIf"))
	room := 4 * maxMetadataBytes // for all that texts unpack to
	for _, c := range chunks {
		switch {
		case c.Damaged && c.Kind == "tRNS":
			p.note(TransparencyDamaged)
		case c.Damaged:
			p.note(MetadataDamaged)
		case c.Kind == "tEXt", c.Kind == "zTXt", c.Kind == "iTXt":
			p.readPNGText(c, &room)
		case c.Kind == "gmAP", c.Kind == "gdAT":
			p.note(GainMapLeftOut)
		case c.Kind == "mDCV", c.Kind == "cLLI", c.Kind == "mDCv", c.Kind == "cLLi":
			p.note(LightLevelsLeftOut)
		case !slices.Contains(pngKnown, c.Kind):
			p.note(OtherDataLeftOut)
		}
	}
}

// pngKnown lists the chunks that are read, and those that only tell how or when the file was coded.
var pngKnown = strings.Fields(`IHDR PLTE tRNS IEND acTL cICP iCCP sRGB gAMA cHRM pHYs eXIf exIf
	bKGD hIST sBIT sPLT tIME iDOT vpAg caNv orNT`)

func (p *Picture) readPNGText(c demux.Chunk, room *int) {
	key, value, _ := bytes.Cut(c.Body, []byte{0})
	t, packed, decode := codec.Text{Key: fromLatin1(key)}, false, fromLatin1
	switch {
	case c.Kind == "zTXt" && len(value) > 0:
		packed, value = true, value[1:]
	case c.Kind == "iTXt" && len(value) > 2:
		fields := append(bytes.SplitN(value[2:], []byte{0}, 3), nil, nil)
		packed, t.Language, t.TranslatedKey, value, decode = value[0] == 1, asUTF8(fields[0]), asUTF8(fields[1]), fields[2], asUTF8
	}
	if packed {
		var beyond bool
		if value, beyond = inflate(value, *room); beyond {
			*room = 0
			p.note(MetadataTooLarge)
			return
		} else if value == nil {
			p.note(MetadataDamaged)
			return
		}
		*room -= len(value)
	}
	if kind, raw := strings.CutPrefix(t.Key, rawProfileKey); raw {
		p.readRawProfile(strings.ToLower(kind), value)
	} else if t.Key == pngXMPKey {
		p.setXMP(value)
	} else {
		t.Value = strings.ReplaceAll(decode(bytes.TrimRight(value, "\x00")), "\x00", " ")
		p.addText(t)
	}
}

// readRawProfile reads a name, a length and the digits, each on lines of their own.
func (p *Picture) readRawProfile(kind string, text []byte) {
	_, rest, _ := bytes.Cut(bytes.TrimPrefix(text, []byte("\n")), []byte("\n"))
	_, digits, _ := bytes.Cut(rest, []byte("\n"))
	data, err := hex.AppendDecode(nil, bytes.Map(func(r rune) rune {
		if r <= ' ' {
			return -1
		}
		return r
	}, digits))
	switch {
	case err != nil || len(data) == 0:
		p.note(MetadataDamaged)
	case kind == "xmp", has(data, 0, xmpPrefix):
		p.setXMP(bytes.TrimPrefix(data, []byte(xmpPrefix)))
	case kind == "exif", kind == "app1":
		p.setEXIF(data)
	case kind == "iptc", kind == "8bim":
		p.setIPTC(bytes.TrimPrefix(data, []byte(photoshopPrefix)))
	case (kind == "icc" || kind == "icm") && p.Profile == nil && !p.colourStated:
		p.Profile = data
	case kind != "icc" && kind != "icm":
		p.note(OtherDataLeftOut)
	}
}

func appendPNGMetadata(file []byte, p *Picture) []byte {
	add := func(kind string, parts ...[]byte) { file = demux.AppendPNGChunk(file, kind, slices.Concat(parts...)) }
	if c := p.CodePoints; c.IsSet() {
		add("cICP", []byte{c.Primaries, c.Transfer, 0, 1})
	}
	if len(p.Profile) > 0 {
		add("iCCP", []byte("ICC profile\x00\x00"), zlibOf(p.Profile))
	}
	if r := p.Resolution; r.IsSet() {
		x, y := wholeNumbers(r, inchesPerMetre, math.MaxInt32)
		unit := []byte{1}
		if r.Relative {
			unit[0] = 0
		}
		add("pHYs", bigEndian.AppendUint64(nil, uint64(x)<<32|uint64(y)), unit)
	}
	if len(p.EXIF) > 0 {
		add("eXIf", p.EXIF)
	}
	if len(p.XMP) > 0 {
		add("iTXt", []byte(pngXMPKey+"\x00\x00\x00\x00\x00"), p.XMP)
	}
	if len(p.IPTC) > 0 {
		add("zTXt", []byte(rawProfileKey+"iptc\x00\x00"), zlibOf(rawProfile("iptc", iptc.AsResource(p.IPTC))))
	}
	for _, t := range p.Texts {
		key, _ := toLatin1(t.Key)
		switch value, plain := toLatin1(t.Value); {
		case !isPNGText(t):
		case plain && t.Language+t.TranslatedKey == "":
			add("tEXt", key, []byte{0}, value)
		default:
			add("iTXt", key, []byte("\x00\x00\x00"+t.Language+"\x00"+t.TranslatedKey+"\x00"+t.Value))
		}
	}
	return file
}

func isPNGText(t codec.Text) bool {
	const longestKey = 79
	key, ok := toLatin1(t.Key)
	return ok && 0 < len(key) && len(key) <= longestKey
}

func toLatin1(text string) (out []byte, ok bool) {
	for _, r := range text {
		if r > unicode.MaxLatin1 {
			return nil, false
		}
		out = append(out, byte(r))
	}
	return out, true
}

func rawProfile(name string, data []byte) []byte {
	const lineBytes = 36
	text := fmt.Appendf(nil, "\n%s\n%8d\n", name, len(data))
	for line := range slices.Chunk(data, lineBytes) {
		text = append(hex.AppendEncode(text, line), '\n')
	}
	return text
}

func zlibOf(data []byte) []byte {
	return bigEndian.AppendUint32(deflate([]byte(zlibHeader), data, true), adler32.Checksum(data))
}
