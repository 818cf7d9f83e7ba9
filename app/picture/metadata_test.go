package picture

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

func directory() *ifd.Directory { return &ifd.Directory{Order: littleEndian} }

func nest(d *ifd.Directory, tag ifd.Tag, sub *ifd.Directory) *ifd.Directory {
	d.Entries = append(d.Entries, ifd.Entry{Tag: tag, Type: ifd.Long, Value: make([]byte, 4), Sub: sub})
	return d
}

// packet wraps the attributes and the elements of one description.
func packet(attributes, elements string) []byte {
	return []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
		`<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:e="` + exifSpace + `" xmlns:tiff="` + tiffSpace +
		`" xmlns:a="` + areaSpace + `" xmlns:g="` + gainMapSpace + `" xmlns:o="urn:other" ` + attributes + `>` + elements +
		`</rdf:Description></rdf:RDF></x:xmpmeta>`)
}

const (
	xmpRights  = `<dc:rights><rdf:Alt><rdf:li xml:lang="x-default">Studio</rdf:li></rdf:Alt></dc:rights>`
	iptcRights = "\x1c\x02\x74\x00\x06Studio"
	thumbnail  = "\xff\xd8 a small picture"
	makerNote  = "offsets of a maker"
)

func described() *Picture {
	return &Picture{Pixels: quadrants(), EXIF: exifWith(bigEndian, upright), Extras: codec.Extras{
		XMP: packet("", xmpRights), IPTC: []byte(iptcRights), Resolution: codec.Resolution{X: 204, Y: 98},
		Texts: []codec.Text{{Key: "Author", Value: "Zoë"}, {Key: "Title", Language: "uk", TranslatedKey: "Назва", Value: "Кава"}},
	}}
}

// exported also makes the formats whose encoders lie outside the package, and .nrp.
func exported(t *testing.T, p *Picture, f Format) []byte {
	var file []byte
	switch f {
	case NRP:
		var out bytes.Buffer
		require.NoError(t, codec.Encode(&out, p.Pixels, new(p.Options(codec.Options{Method: codec.Lossless}))))
		return out.Bytes()
	case WebP:
		file = webpOf(t, p.Pixels, true)
	case AVIF:
		file = avifOf(t, p.Pixels)
	default:
		return encoded(t, p, f)
	}
	file, err := AddMetadata(file, p)
	require.NoError(t, err)
	return file
}

func TestMetadataIsKeptOrNamed(t *testing.T) {
	source := described()
	source.SetCodePoints(codec.CodePoints{Primaries: 9, Transfer: 16})
	for format, lost := range map[Format][]Note{
		NRP: nil, PNG: nil, TIFF: {HDRDropped, TextDropped}, JPEG: {HDRDropped, TextDropped},
		WebP: {HDRDropped, IPTCDropped, TextDropped}, AVIF: {IPTCDropped, TextDropped},
		BMP: {HDRDropped, EXIFDropped, XMPDropped, IPTCDropped, TextDropped},
		PPM: {ProfileDropped, HDRDropped, ResolutionDropped, EXIFDropped, XMPDropped, IPTCDropped, TextDropped},
	} {
		t.Run(string(format), func(t *testing.T) {
			if format != NRP {
				assert.Equal(t, lost, Losses(source, format))
			}
			p := decoded(t, exported(t, source, format))
			for note, kept := range map[Note]bool{
				HDRDropped: p.CodePoints == source.CodePoints && p.Has(HighDynamicRange), ProfileDropped: bytes.Equal(p.Profile, source.Profile),
				ResolutionDropped: p.Resolution == source.Resolution, EXIFDropped: slices.Contains(p.Details(), Detail{"EXIF", "Make", "Camera"}),
				XMPDropped: bytes.Equal(p.XMP, source.XMP), IPTCDropped: bytes.Equal(p.IPTC, source.IPTC),
				TextDropped: slices.Equal(p.Texts, source.Texts),
			} {
				assert.Equal(t, !slices.Contains(lost, note), kept, note.String())
			}
		})
	}
}

func TestOddResolutionsSurvive(t *testing.T) {
	for _, r := range []codec.Resolution{{X: 300, Y: 300}, {X: 112.5, Y: 112.5}, {X: 254000, Y: 254000}, {X: 1, Y: 2, Relative: true}} {
		for _, format := range []Format{JPEG, PNG, TIFF, WebP} {
			got := decoded(t, exported(t, &Picture{Pixels: quadrants(), Extras: codec.Extras{Resolution: r}}, format)).Resolution
			assert.InEpsilonSlice(t, []float64{r.X, r.Y}, []float64{got.X, got.Y}, 0.001, format)
			assert.Equal(t, r.Relative, got.Relative, format)
		}
	}
}

func TestLargeMetadataSpansJPEGSegments(t *testing.T) {
	p := described()
	p.XMP = packet(`o:Depth="`+strings.Repeat("0123456789", 15000)+`"`, xmpRights)
	p.IPTC, p.Texts = bytes.Repeat(p.IPTC, 7000), []codec.Text{{Key: commentKey, Value: "Кава"}}
	assert.Empty(t, Losses(p, JPEG))
	file := encoded(t, p, JPEG)
	assert.Contains(t, string(file[:1000]), xmpRights, "for programs that read no extension")
	got := decoded(t, file)
	assert.ElementsMatch(t, p.Details()[:4], got.Details()[:4])
	assert.Equal(t, p.IPTC, got.IPTC)
	assert.Equal(t, p.Texts, got.Texts)
	assert.Empty(t, got.Notes)
}

func TestMetadataInPNGText(t *testing.T) {
	raw := func(kind string, data []byte) string {
		return rawProfileKey + kind + "\x00\x00" + string(zipped(rawProfile(kind, data)))
	}
	p := decoded(t, pngOf(2, 1, [3]byte{8}, "\x00\x01\x02",
		"zTXt", raw("APP1", append([]byte(exifPrefix), exifWith(bigEndian, 6)...)), "zTXt", raw("xmp", packet("", xmpRights)),
		"zTXt", raw("8bim", iptc.AsResource([]byte(iptcRights))), "zTXt", "Note\x00\x00"+string(zipped([]byte("\xe9")))))
	assert.Equal(t, 2, p.Pixels.Height)
	assert.Equal(t, []Detail{
		{"EXIF", "Make", "Camera"}, {"XMP", "dc:rights", "Studio"}, {"IPTC", "CopyrightNotice", "Studio"}, {"Text", "Note", "é"},
	}, p.Details())
	assert.Empty(t, p.Notes)
}

func TestMetadataInGIF(t *testing.T) {
	file, ramp := gifOf(t), []byte{1}
	for i := range 256 {
		ramp = append(ramp, byte(255-i))
	}
	file[12] = 113
	const extensions = "!\xfe\x02hi\x00!\xff\x0bXMP DataXMP"
	p := decoded(t, slices.Concat(file[:len(file)-1], []byte(extensions), packet("", xmpRights), ramp, []byte("\x00;")))
	assert.Equal(t, []Detail{{"XMP", "dc:rights", "Studio"}, {"Text", commentKey, "hi"}}, p.Details())
	assert.Equal(t, "2:1", DescribeResolution(p.Resolution))
}

func TestCommentsInPNM(t *testing.T) {
	assert.Equal(t, []Detail{{"Text", commentKey, "one\ntwo"}}, decoded(t, []byte("P5 # one\n1 1\n#two\n255\n#")).Details())
}

func TestDamagedOptionalChunkGivesANote(t *testing.T) {
	for kind, want := range map[string]Note{
		"gAMA": MetadataDamaged, "iCCP": MetadataDamaged, "eXIf": MetadataDamaged, "tEXt": MetadataDamaged,
		"PLTE": MetadataDamaged, "tRNS": TransparencyDamaged,
	} {
		file := pngOf(1, 1, [3]byte{8}, "\x00\x80", kind, "\x00\x01\x86\xa0")
		file[bytes.Index(file, []byte(kind))+8]++
		p := decoded(t, file)
		assert.Equal(t, []Note{want}, p.Notes, kind)
		assertShows(t, p, 0, 0, grey(128), 0)
	}
}

// cameraEXIF builds a block with a maker note, a GPS directory, and at its end a thumbnail.
func cameraEXIF(o orientation) []byte {
	d, exif, gps, second := directory(), directory(), directory(), directory()
	d.SetBytes(33432, ifd.ASCII, []byte("Studio\x00"))
	d.Set(tagOrientation, ifd.Short, int(o))
	setResolution(d, codec.Resolution{X: 204, Y: 98})
	exif.SetBytes(37500, ifd.Undefined, []byte(makerNote))
	exif.Set(tagExifWidth, ifd.Long, 67)
	exif.Set(37396, ifd.Short, 10, 5, 8, 4)
	gps.SetBytes(2, ifd.Rational, []byte("degrees!minutes!seconds!"))
	block := nest(nest(d, ifd.ExifDirectory, exif), ifd.GPSDirectory, gps).Marshal()
	littleEndian.PutUint32(block[ifd.HeaderBytes+2+12*len(d.Entries):], uint32(len(block)))
	second.Set(513, ifd.Long, len(block)+2+2*12+4)
	second.Set(514, ifd.Long, len(thumbnail))
	return slices.Concat(block, second.Marshal()[ifd.HeaderBytes:], []byte(thumbnail))
}

func TestLocationIsFoundAndLeftOut(t *testing.T) {
	nested := directory()
	nested.SetBytes(tagXMP, ifd.Byte, packet(`e:GPSLatitude="degrees"`, ""))
	for name, change := range map[string]func(*Picture){
		"EXIF":          func(p *Picture) { p.EXIF = cameraEXIF(upright) },
		"XMP in EXIF":   func(p *Picture) { p.EXIF = nested.Marshal() },
		"XMP attribute": func(p *Picture) { p.XMP = packet(`e:GPSLatitude = 'degrees'`, xmpRights) },
		"XMP element":   func(p *Picture) { p.XMP = packet("", "<e:GPSLongitude>degrees</e:GPSLongitude>"+xmpRights) },
		"XMP structure": func(p *Picture) { p.XMP = packet("", xmpRights+`<o:LocationShown o:Name="degrees"/>`) },
		"a drone's":     func(p *Picture) { p.XMP = packet(`o:GpsLongtitude="degrees"`, xmpRights) },
		"IPTC":          func(p *Picture) { p.IPTC = []byte("\x1c\x02\x5a\x00\x07degrees" + iptcRights) },
		"text":          func(p *Picture) { p.Texts = []codec.Text{{Key: "exif:GPSLatitude", Value: "degrees"}} },
	} {
		t.Run(name, func(t *testing.T) {
			source := described()
			change(source)
			p := decoded(t, encoded(t, source, PNG))
			assert.Equal(t, []Note{HoldsLocation}, p.Notes)
			kept := p.Keeping(NoLocation)
			assert.Empty(t, kept.Notes)
			assert.NotContains(t, fmt.Sprintf("%s %s %s %s", kept.EXIF, kept.XMP, kept.IPTC, kept.Texts), "degrees")
			again := decoded(t, encoded(t, kept, JPEG))
			assert.Empty(t, again.Notes)
			assert.Subset(t, again.Details(), []Detail{{"XMP", "dc:rights", "Studio"}, {"IPTC", "CopyrightNotice", "Studio"}})
			assert.True(t, p.holdsLocation(), "the source is unchanged")
		})
	}
}

func TestLeavingOutTheLocationMovesNothingElse(t *testing.T) {
	exif := cameraEXIF(upright)
	kept := (&Picture{EXIF: exif}).Keeping(NoLocation).EXIF
	assert.Equal(t, bytes.Index(exif, []byte(makerNote)), bytes.Index(kept, []byte(makerNote)))
	assert.Equal(t, thumbnail, string(parseEXIF(kept).Thumbnail(kept)))
	assert.Equal(t, []Detail{{"EXIF", "Copyright", "Studio"}}, (&Picture{EXIF: kept}).Details())

	unreadable := (&Picture{EXIF: exif[1:], Extras: codec.Extras{XMP: []byte("<a GPSLatitude")}}).Keeping(NoLocation)
	assert.Equal(t, &Picture{Notes: []Note{UncheckedLeftOut}}, unreadable)
}

func TestStrippingKeepsColourAndResolution(t *testing.T) {
	p := described()
	p.SetCodePoints(codec.CodePoints{Primaries: 12, Transfer: 13})
	assert.Equal(t, codec.Options{Profile: p.Profile, Extras: codec.Extras{Resolution: p.Resolution, CodePoints: p.CodePoints}},
		p.Keeping(NoMetadata).Options(codec.Options{}))
}

func TestFieldsFollowATurnAndAResize(t *testing.T) {
	source := described()
	source.EXIF = cameraEXIF(6)
	source.XMP = packet(`tiff:Orientation="6" e:PixelXDimension="67"`, `<o:Area a:x="0.25" a:y="0.125" a:w="0.5" a:h="0.1"/>`+
		`<Thumbnails xmlns="http://ns.adobe.com/xap/1.0/">a small picture</Thumbnails>`)
	check := func(p *Picture, r codec.Resolution, subject ...int) {
		d := parseEXIF(p.EXIF)
		assert.Equal(t, []codec.Resolution{r, r}, []codec.Resolution{p.Resolution, resolutionIn(d)})
		assert.Equal(t, p.Pixels.Width, d.Sub(ifd.ExifDirectory).Int(tagExifWidth, 0))
		assert.Equal(t, subject, d.Sub(ifd.ExifDirectory).Ints(37396))
		assert.Equal(t, bytes.Index(source.EXIF, []byte(makerNote)), bytes.Index(p.EXIF, []byte(makerNote)))
		assert.Len(t, p.EXIF, len(source.EXIF)-len(thumbnail))
		want := fmt.Sprintf(`tiff:Orientation="1" e:PixelXDimension="%d"`, p.Pixels.Width)
		assert.Equal(t, string(packet(want, `<o:Area a:x="0.875" a:y="0.25" a:w="0.1" a:h="0.5"/>`)), string(p.XMP))
	}
	for _, format := range []Format{JPEG, PNG, WebP} {
		p := decoded(t, exported(t, source, format))
		check(p.resized(raster.New(90, 134, raster.RGB8)), codec.Resolution{X: 196, Y: 408}, 80, 20, 8, 16)
		check(p, codec.Resolution{X: 98, Y: 204}, 40, 10, 4, 8)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	const clip = "\x00\x00\x00\x18ftypmp42"
	plain, png := encoded(t, &Picture{Pixels: quadrants()}, JPEG), pngOf(1, 1, [3]byte{8}, "\x00\x80")
	with := func(marker byte, body string, trailer ...[]byte) []byte {
		return slices.Concat(appendJPEGSegment([]byte(jpegStart), marker, []byte(body)), plain[2:], slices.Concat(trailer...))
	}
	index := func(kinds ...uint32) string {
		d, list := directory(), make([]byte, 16)
		for _, kind := range kinds {
			list = append(littleEndian.AppendUint32(list, kind), make([]byte, 12)...)
		}
		d.SetBytes(0xb002, ifd.Undefined, list)
		return indexPrefix + string(d.Marshal())
	}
	gainMap := with(markerEXIF, xmpPrefix+string(packet(`g:Version="1.0"`, "")))
	webp := slices.Concat(webpOf(t, quadrants(), true), []byte("C2PA\x02\x00\x00\x00ok"))
	for name, c := range map[string]struct {
		file []byte
		want []Note
	}{
		"gain map":       {with(markerICC, index(0), gainMap), []Note{JPEGGainMapLeftOut}},
		"and a clip":     {slices.Concat(gainMap, plain, []byte(clip)), []Note{JPEGGainMapLeftOut, JPEGClipLeftOut}},
		"and a depth":    {with(markerICC, index(0, 0), gainMap, plain), []Note{JPEGGainMapLeftOut, JPEGPicturesLeftOut}},
		"stereo":         {with(markerICC, index(0x020002), plain), []Note{JPEGPicturesLeftOut}},
		"preview":        {with(markerICC, index(0x010002), plain), []Note{JPEGOtherDataLeftOut}},
		"stale index":    {with(markerICC, index(0x020002)), nil},
		"JPEG segment":   {with(0xeb, "JP credentials"), []Note{JPEGOtherDataLeftOut}},
		"JPEG in a BMP":  {bmpOf(67, 45, 0, bmpJPEG, "", string(plain)+clip), []Note{ClipLeftOut}},
		"PNG chunk":      {pngOf(1, 1, [3]byte{8}, "\x00\x80", "prVt", "x"), []Note{OtherDataLeftOut}},
		"PNG hints":      {pngOf(1, 1, [3]byte{8}, "\x00\x80", "bKGD", "xx", "tIME", "1234567"), nil},
		"PNG gain map":   {pngOf(1, 1, [3]byte{8}, "\x00\x80", "gmAP", "x"), []Note{GainMapLeftOut}},
		"PNG trailer":    {slices.Concat(png, []byte("more")), []Note{OtherDataLeftOut}},
		"WebP chunk":     {webp, []Note{OtherDataLeftOut}},
		"layers of TIFF": {tiffOf(1, 1, fields{tagBits: {8}, 37724: {1}}, nil, "\x00"), []Note{OtherDataLeftOut}},
	} {
		p := decoded(t, c.file)
		assert.Equal(t, c.want, p.Notes, name)
		assert.NotContains(t, string(p.XMP), "g:Version", "no pointer to what is gone")
	}
}

func TestHEIFItemsAreNamed(t *testing.T) {
	image := func(id int, role string, references ...heif.Reference) *heif.Item {
		return &heif.Item{ID: id, Type: "hvc1", References: references, Properties: []heif.Property{
			{Type: "ispe", Body: make([]byte, 12)}, {Type: "auxC", Body: []byte("\x00\x00\x00\x00" + role + "\x00")},
		}}
	}
	for want, item := range map[Note]*heif.Item{
		0:               image(4, "urn:mpeg:hevc:2015:auxid:1"),
		GainMapLeftOut:  image(4, "urn:com:apple:photo:2020:aux:hdrgainmap"),
		DepthMapLeftOut: image(4, "urn:mpeg:hevc:2015:auxid:2"),
		PicturesLeftOut: image(4, ""),
	} {
		grid := image(1, "", heif.Reference{Type: "dimg", To: []int{2}})
		p := &Picture{Pixels: quadrants()}
		small := image(3, "", heif.Reference{Type: "thmb", To: []int{1}})
		p.describeHEIF(&heif.File{Primary: grid, Items: []*heif.Item{grid, image(2, ""), small, item}})
		assert.ElementsMatch(t, slices.DeleteFunc([]Note{want}, func(n Note) bool { return n == 0 }), p.Notes)
	}
}

// FuzzMetadata gives the same bytes to every parser of metadata, and to all that edits or writes it.
func FuzzMetadata(f *testing.F) {
	for _, seed := range [][]byte{
		cameraEXIF(6), packet(`e:GPSLatitude="1" a:x="1" a:y="2"`, xmpRights), iptc.AsResource([]byte(iptcRights)),
		rawProfile("exif", cameraEXIF(3)), []byte("Title\x00\x00\x00uk\x00\x00text"),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p := &Picture{Pixels: pixels(2, 1, 1, 2), Extras: codec.Extras{Resolution: codec.Resolution{X: 300, Y: 300}}}
		p.setEXIF(data)
		p.setXMP(data)
		p.setIPTC(data)
		p.readRawProfile("exif", data)
		p.readPNGMetadata(demux.Chunks{{Kind: "iTXt", Body: data}, {Kind: "zTXt", Body: data}})
		p.turn(6)
		p.Details()
		require.False(t, p.Keeping(NoLocation).holdsLocation())
		for _, format := range []Format{JPEG, PNG, TIFF} {
			decoded(t, encoded(t, p, format))
		}
	})
}
