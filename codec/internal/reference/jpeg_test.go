package reference

// docs/format/jpeg.md: The wrapping, and Pixels.

import (
	"bytes"
	"compress/flate"
	"hash/crc32"
	"image"
	"image/jpeg"
	"io"
	"slices"
)

func inflatedAfter(dictionary, packed []byte) []byte {
	content, err := io.ReadAll(flate.NewReaderDict(bytes.NewReader(packed), dictionary))
	must(err == nil, "the stream is DEFLATE")
	return content
}

// exampleTables takes the tables of T.81 from a file of Go's encoder, which has them in the dictionary's order.
func exampleTables() (segments []byte) {
	var sample bytes.Buffer
	must(jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) == nil, "the sample is written")
	in := stream(sample.Bytes()[bytes.Index(sample.Bytes(), []byte{0xff, 0xc4})+4:])
	for range 4 {
		count := 0
		for _, n := range in[1:17] {
			count += int(n)
		}
		segments = append(append(segments, 0xff, 0xc4, 0, byte(19+count)), in.take(17+count)...)
	}
	return segments
}

type jpegComponent struct {
	number, h, v, table int
	steps               []int
	finished            map[int]bool
	blocks              grid[jpegBlock]
}

type outline struct {
	bytes                     []byte
	width, height, maxH, maxV int
	progressive, jfif         bool
	transform                 int // -1 without an Adobe segment
	components                []*jpegComponent
	scans                     []jpegScan

	steps    map[int][]int
	codes    map[int]map[int]string // by class and number, then by symbol
	interval int
}

// decodeRepacked returns the pixels and the JPEG of a file.
func decodeRepacked(h header, wrapping stream, tiles [][]byte) (planes, []byte) {
	flags, size, sum := wrapping.byte(), wrapping.varint(), wrapping.unsigned(4)
	next := wrapping.take(wrapping.varint())
	must(flags >= 1 && flags <= 8 && h.wordLength == 64, "the JPEG is not whole")
	dictionary := append(exampleTables(), "\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00\xff\xdb\x00\x43\x00"...)
	content := stream(inflatedAfter(dictionary, wrapping))
	o := readOutline(content.take(content.varint()))
	for i, tile := range tiles {
		o.readTile(tile, i%ceilDiv(o.width, 512), i/ceilDiv(o.width, 512))
	}

	var file []byte
	at := 0
	for _, s := range o.scans {
		file, at = slices.Concat(file, o.bytes[at:s.at], o.write(s, readHabits(&content))), s.at
	}
	content.finish()
	file = append(file, o.bytes[at:]...)
	must(len(file) == size && uint64(crc32.ChecksumIEEE(file)) == sum, "the JPEG has its size and checksum")
	if len(next) > 0 {
		file = append(file, decodeFile(next).jpeg...)
	}

	pixels := o.pixels()
	for c, plane := range pixels {
		pixels[c] = gridOf(o.width, o.height, func(x, y int) int {
			return plane.at(x+is(slices.Contains([]int{2, 3, 7, 8}, flags))*(o.width-1-2*x),
				y+is(slices.Contains([]int{3, 4, 6, 7}, flags))*(o.height-1-2*y))
		})
		if flags >= 5 {
			pixels[c] = pixels[c].transposed()
		}
	}
	must(len(pixels) == h.channels && pixels[0].width == h.width && pixels[0].height == h.height, "the header fits the frame")
	return pixels, file
}

func readOutline(data []byte) *outline {
	o := &outline{bytes: data, transform: -1, steps: map[int][]int{}, codes: map[int]map[int]string{}}
	o.walk(exampleTables())
	o.walk(data)
	for _, c := range o.components {
		must(c.steps != nil, "every component has a scan")
		c.blocks = newGrid[jpegBlock](ceilDiv(o.width, 8*o.maxH)*c.h, ceilDiv(o.height, 8*o.maxV)*c.v)
	}
	return o
}

func (o *outline) walk(data []byte) {
	for in := stream(data); len(in) >= 4; {
		marker := int(in[1])
		if in[0] != 0xff || marker < 0xc0 || marker >= 0xd0 && marker < 0xd9 || marker == 0xff {
			in.take(1)
			continue
		}
		length := max(int(in[2])<<8+int(in[3]), 2)
		complete := o.components != nil && !slices.ContainsFunc(o.components, func(c *jpegComponent) bool { return len(c.finished) < 64 })
		if marker == 0xd9 || 2+length > len(in) || complete && marker <= 0xc2 {
			return
		}
		body := in.take(2 + length)[4:]
		o.segment(marker, body, len(data)-len(in))
	}
}

func (o *outline) segment(marker int, in stream, end int) {
	switch marker {
	case 0xc0, 0xc1, 0xc2:
		o.readFrame(marker, in)
	case 0xc4:
		for len(in) > 16 {
			name := in.byte()
			o.codes[name] = readCodes(&in)
		}
	case 0xdb:
		for len(in) > 0 {
			name, steps := in.byte(), make([]int, 64)
			for k := range steps {
				steps[k] = int(in.unsigned(1 + name/16))
			}
			o.steps[name%16] = steps
		}
	case 0xdc:
		o.height += is(o.height == 0) * int(in.unsigned(2))
	case 0xdd:
		o.interval = int(in.unsigned(2))
	case 0xda:
		o.scans = append(o.scans, o.readScan(in, end))
	case 0xe0:
		o.jfif = o.jfif || bytes.HasPrefix(in, []byte("JFIF\x00"))
	case 0xee:
		if bytes.HasPrefix(in, []byte("Adobe")) && len(in) >= 12 {
			o.transform = int(in[11])
		}
	}
}

func (o *outline) readFrame(marker int, in stream) {
	must(in.byte() == 8 && o.components == nil, "there is one frame, of 8 bits")
	o.progressive, o.height, o.width = marker == 0xc2, int(in.unsigned(2)), int(in.unsigned(2))
	for count := in.byte(); len(in) > 0; {
		number, factors, table := in.byte(), in.byte(), in.byte()
		if count == 1 {
			factors = 0x11
		}
		c := &jpegComponent{number: number, h: factors / 16, v: factors % 16, table: table, finished: map[int]bool{}}
		o.components = append(o.components, c)
		o.maxH, o.maxV = max(o.maxH, factors/16), max(o.maxV, factors%16)
	}
}

func inverseJPEG(in grid[int], n int) grid[int] {
	m := [4][8]int{
		{8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260},
		{8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436},
		{8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633},
		{8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363},
	}
	return gridOf(8, 8, func(x, i int) int {
		total := 1 << (n - 1)
		for j := range 8 {
			total += m[min(i, 7-i)][j] * (1 - 2*is(i > 3 && j%2 == 1)) * in.at(x, j)
		}
		return wrap32(total) >> n
	}).transposed()
}

// fullSize returns a component's samples, one for each pixel.
func (o *outline) fullSize(c *jpegComponent) grid[int] {
	samples := newGrid[int](ceilDiv(o.width*c.h, o.maxH), ceilDiv(o.height*c.v, o.maxV))
	for i, b := range c.blocks.values {
		block := newGrid[int](8, 8)
		for k, v := range b.coefficients {
			block.set(zigzag[k][0], zigzag[k][1], v*c.steps[k])
		}
		block = inverseJPEG(inverseJPEG(block, 11), 18)
		samples.paste(i%c.blocks.width*8, i/c.blocks.width*8, gridOf(8, 8, func(x, y int) int { return clamp(block.at(x, y)+128, 0, 255) }))
	}
	halvedAcross, halvedDown := 2*c.h == o.maxH && samples.width > 2, 2*c.v == o.maxV
	return gridOf(o.width, o.height, func(x, y int) int {
		i, j, across, down := x*c.h/o.maxH, y*c.v/o.maxV, x%2*2-1, y%2*2-1
		a, b, below, d := samples.at(i, j), samples.nearest(i+across, j), samples.nearest(i, j+down), samples.nearest(i+across, j+down)
		switch {
		case halvedAcross && halvedDown:
			return (9*a + 3*b + 3*below + d + 8 - x%2) >> 4
		case halvedAcross && c.v == o.maxV:
			return (3*a + b + 1 + x%2) >> 2
		case c.h == o.maxH && halvedDown:
			return (3*a + below + 1 + y%2) >> 2
		}
		return a
	})
}

func (o *outline) pixels() (p planes) {
	numbers := ""
	for _, c := range o.components {
		p, numbers = append(p, o.fullSize(c)), numbers+string(rune(c.number))
	}
	ycc := o.transform > 0 || len(p) == 3 && (o.jfif || o.transform < 0 && numbers != "RGB")
	if len(p) == 1 {
		return p
	}
	for i := range p[0].values {
		rgb := [3]int{p[0].values[i], p[1].values[i], p[2].values[i]}
		if y, u, v := rgb[0], rgb[1]-128, rgb[2]-128; ycc {
			rgb = [3]int{y + (91881*v+32768)>>16, y + (-22554*u-46802*v+32768)>>16, y + (116130*u+32768)>>16}
		}
		for c, v := range rgb {
			if v = clamp(v, 0, 255); len(p) == 4 {
				ink, black := v+is(o.transform == 0)*(255-2*v), p[3].values[i]+is(o.transform >= 0)*(255-2*p[3].values[i])
				v = (255 - ink) * (255 - black) * 66049 / 65535 >> 8
			}
			p[c].values[i] = v
		}
	}
	return p[:3]
}
