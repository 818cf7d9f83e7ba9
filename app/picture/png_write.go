package picture

import (
	"bytes"
	"context"
	"hash/adler32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/internal/demux"
	"nrp-studio/internal/raster"
)

const (
	zlibHeader   = "\x78\x5e"
	deflateLevel = 4
	pngBandBytes = 512 << 10
)

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, deflateLevel) // fails for a bad level alone
	return w
}}

// writePNG exists beside image/png for grey with alpha, for metadata, and to compress bands of rows in parallel.
func writePNG(ctx context.Context, w io.Writer, p *Picture) error {
	m := p.Pixels
	header := bigEndian.AppendUint32(bigEndian.AppendUint32(nil, uint32(m.Width)), uint32(m.Height))
	header = append(header, byte(m.Depth), [...]byte{0, 4, 2, 6}[m.Channels-1], 0, 0, 0)
	start := appendPNGMetadata(demux.AppendPNGChunk([]byte(demux.PNGSignature), "IHDR", header), p)
	pieces, err := deflateRows(ctx, m)
	if err != nil {
		return err
	}
	out := start
	for _, piece := range pieces {
		if _, err := w.Write(demux.AppendPNGChunk(out, "IDAT", piece)); err != nil {
			return err
		}
		out = out[:0]
	}
	_, err = io.WriteString(w, demux.PNGEnd)
	return err
}

// deflateRows returns pieces that join into one zlib stream of the filtered rows.
func deflateRows(ctx context.Context, m *raster.Image) ([][]byte, error) {
	rowBytes := 1 + m.Width*m.PixelBytes()
	bandRows := max(1, pngBandBytes/rowBytes)
	pieces := make([][]byte, bands.Count(m.Height, bandRows))
	checksums := make([]uint32, len(pieces))
	pieces[0] = []byte(zlibHeader)
	buffers := sync.Pool{New: func() any { return new(make([]byte, min(bandRows, m.Height)*rowBytes)) }}
	err := bands.Run(ctx, m.Height, bandRows, func(from, to int) error {
		buffer := buffers.Get().(*[]byte)
		defer buffers.Put(buffer)
		filtered, band := (*buffer)[:(to-from)*rowBytes], from/bandRows
		for y := from; y < to; y++ {
			filterRow(filtered[(y-from)*rowBytes:][:rowBytes], m, y)
		}
		pieces[band], checksums[band] = deflate(pieces[band], filtered, to == m.Height), adler32.Checksum(filtered)
		return nil
	})
	checksum := uint32(1)
	for band, part := range checksums {
		checksum = joinAdler(checksum, part, min(bandRows, m.Height-band*bandRows)*rowBytes)
	}
	pieces[len(pieces)-1] = bigEndian.AppendUint32(pieces[len(pieces)-1], checksum)
	return pieces, err
}

// deflate appends blocks that end on a byte, so that more can follow unless they are the last.
func deflate(dst, data []byte, last bool) []byte {
	out, w := bytes.NewBuffer(dst), deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(out)
	_, _ = w.Write(data) // a buffer cannot fail
	if last {
		_ = w.Close()
	} else {
		_ = w.Flush()
	}
	return out.Bytes()
}

// joinAdler returns the Adler-32 checksum of two texts from their own, given the length of the second.
func joinAdler(first, second uint32, length int) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1
	low := (carried + uint64(second&0xffff)) % modulus
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % modulus
	return uint32(high<<16 | low)
}

// Filter types, from section 9.2 of the PNG specification.
const (
	filterSub = iota + 1
	filterUp
	filterAverage
	filterPaeth
)

// filterRow writes a row's filter type and its residuals.
func filterRow(dst []byte, m *raster.Image, y int) {
	row, size := m.Row(y), m.PixelBytes()
	var above []byte
	if y > 0 {
		above = m.Row(y - 1)
	} else {
		above = make([]byte, len(row))
	}
	// The four views line up each sample with its neighbours.
	n := len(row) - size
	out, here, left, up, corner := dst[1+size:][:n], row[size:][:n], row[:n], above[size:][:n], above[:n]
	dst[0] = chooseFilter(here, left, up, corner)
	for i := range size {
		dst[1+i] = row[i] - [...]byte{filterUp: above[i], filterAverage: above[i] / 2, filterPaeth: above[i]}[dst[0]]
	}
	switch dst[0] {
	case filterSub:
		for i := range out {
			out[i] = here[i] - left[i]
		}
	case filterUp:
		for i := range out {
			out[i] = here[i] - up[i]
		}
	case filterAverage:
		for i := range out {
			out[i] = here[i] - average(left[i], up[i])
		}
	default:
		for i := range out {
			out[i] = here[i] - paeth(left[i], up[i], corner[i])
		}
	}
}

// chooseFilter takes the filter with the smallest residuals on a sample of the row. A tie goes to the quicker.
func chooseFilter(here, left, up, corner []byte) byte {
	const sampleStep = 13 // shares no factor with any pixel size
	var costs [filterPaeth + 1]int32
	for i := 0; i < len(here); i += sampleStep {
		costs[filterSub] += magnitude(int32(int8(here[i] - left[i])))
		costs[filterUp] += magnitude(int32(int8(here[i] - up[i])))
		costs[filterAverage] += magnitude(int32(int8(here[i] - average(left[i], up[i]))))
		costs[filterPaeth] += magnitude(int32(int8(here[i] - paeth(left[i], up[i], corner[i]))))
	}
	best := byte(filterUp)
	for filter := byte(filterSub); filter <= filterPaeth; filter++ {
		if costs[filter] < costs[best] {
			best = filter
		}
	}
	return best
}

func average(a, b byte) byte { return byte((int(a) + int(b)) >> 1) }

func magnitude(v int32) int32 { return max(v, -v) }

// paeth returns the neighbour nearest to left + up - corner. Each distance carries its rank and its value, so that min picks.
func paeth(left, up, corner byte) byte {
	a, b, c := int32(left), int32(up), int32(corner)
	return byte(min(max(b-c, c-b)<<10|a, max(a-c, c-a)<<10|1<<8|b, max(a+b-2*c, 2*c-a-b)<<10|2<<8|c))
}
