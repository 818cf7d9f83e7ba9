package codec

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"

	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/repack"
	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// ErrNotJPEG reports that the method JPEG was given something else, or that a file of another method was asked for its JPEG.
var ErrNotJPEG = errors.New("not a JPEG file")

// jpegSignature is the start marker and the beginning of the next.
const jpegSignature = jpeg.Start + "\xff"

// EncodeJPEG writes a JPEG file as a .nrp file of the method JPEG, from which File.WriteJPEG gives the same bytes back.
// It proves that before it writes anything. A JPEG whose coefficients it cannot model is stored whole, as JPEGInfo.Whole tells.
// progress, which may be nil, is as in Options.
func EncodeJPEG(ctx context.Context, w io.Writer, source []byte, progress func(done, total int)) error {
	if !bytes.HasPrefix(source, []byte(jpegSignature)) {
		return ErrNotJPEG
	}
	r := repacker{source: source, progress: progress}
	file, err := r.modelled(ctx)
	if err != nil && ctx.Err() == nil {
		file, err = r.whole(ctx)
	}
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// repacker makes the file of one JPEG.
type repacker struct {
	source   []byte
	depth    int // how many JPEGs came before it
	progress func(done, total int)
}

var errUnusualCodes = errors.New("its Huffman codes are used in an unusual way")

func (r repacker) modelled(ctx context.Context) ([]byte, error) {
	frame, err := parseJPEG(r.source)
	if err != nil {
		return nil, err
	}
	own, next := r.source, []byte(nil)
	if at, file := r.following(ctx, frame.Length); file != nil {
		own, next = r.source[:at], file
		if frame, err = parseJPEG(own); err != nil {
			return nil, err
		}
	}
	planes, recipe, patched, err := frame.Split(ctx)
	if err != nil {
		return nil, err
	}
	if patched > max(frame.Length/8, 64) { // quoting them would cost what the model saves
		return nil, errUnusualCodes
	}
	orientation, _ := frame.EXIF()
	header := jpegHeader(image.Pt(frame.Width, frame.Height), len(frame.Components), orientation)
	header.JPEG = repack.Wrapping{Orientation: orientation, Size: len(own), Sum: crc32.ChecksumIEEE(own), Next: next}.Pack(recipe)
	tiles := make([][]byte, header.TileCount())
	err = eachTile(ctx, len(tiles), r.half(0), func(i int) error {
		tile := repack.TileOf(frame, planes, header.StoredRect(i))
		tiles[i] = tile.Encode()
		tile.Clear() // for the proof
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r.proved(ctx, &header, tiles, planes, own)
}

// following repacks the next JPEG after an offset, with all that comes after it: a preview, a gain map, the other eye's picture.
func (r repacker) following(ctx context.Context, at int) (start int, file []byte) {
	const tries, worthwhile = 16, 2048
	for try := 0; try < tries && r.depth < repack.MaxFollowing; try++ {
		skipped := bytes.Index(r.source[at:], []byte(jpegSignature))
		if skipped < 0 {
			break
		}
		at += skipped
		next := repacker{source: r.source[at:], depth: r.depth + 1}
		if frame, err := parseJPEG(next.source); err == nil && frame.Length >= worthwhile {
			file, _ = next.modelled(ctx) // one that fails stays among the other bytes
			return at, file
		}
		at += len(jpegSignature)
	}
	return 0, nil
}

func (r repacker) whole(ctx context.Context) ([]byte, error) {
	header := wholeJPEGHeader(r.source)
	header.JPEG = repack.Wrapping{
		Orientation: header.Orientation, Whole: true, Size: len(r.source), Sum: crc32.ChecksumIEEE(r.source),
	}.Pack(r.source)
	return r.proved(ctx, &header, make([][]byte, header.TileCount()), nil, r.source)
}

// half reports the progress of encoding, which is half 0, or of the proof.
func (r repacker) half(half int) func(done, total int) {
	if r.progress == nil {
		return nil
	}
	return func(done, total int) { r.progress(half*total+done, 2*total) }
}

// proved returns the file once it has been opened and has given back want. planes is empty room to decode in.
func (r repacker) proved(ctx context.Context, h *container.Header, tiles [][]byte, planes []jpeg.Plane, want []byte) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, len(r.source)))
	if err := writeStill(data, h, tiles); err != nil {
		return nil, err
	}
	file, err := Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return nil, err
	}
	pieces, err := file.restoreJPEG(ctx, planes, r.half(1))
	same := true
	for _, piece := range pieces {
		var found bool
		want, found = bytes.CutPrefix(want, piece)
		same = same && found
	}
	if err == nil && (!same || len(want) > 0) {
		err = errors.New("the repacked file does not give the same bytes back")
	}
	return data.Bytes(), err
}

// parseJPEG also holds the file to the limits of a picture.
func parseJPEG(data []byte) (*jpeg.File, error) {
	frame, err := jpeg.Parse(data)
	if err == nil && int64(frame.Width)*int64(frame.Height) > MaxPixels {
		err = fmt.Errorf("it has more than %d pixels", MaxPixels)
	}
	return frame, err
}

func jpegHeader(stored image.Point, components int, o raster.Orientation) container.Header {
	picture := raster.Image{Format: raster.RGB8, Width: o.Size(stored).X, Height: o.Size(stored).Y}
	if components == 1 {
		picture.Format = raster.Grey8
	}
	h := (&Options{Method: JPEG, WordLength: repack.WordLength}).header(&picture)
	h.Orientation = o
	return h
}

// wholeJPEGHeader gives one pixel to a JPEG that states no size, or one beyond the limits.
func wholeJPEGHeader(source []byte) container.Header {
	frame, _ := jpeg.Parse(source)
	orientation, _ := frame.EXIF()
	if container.CheckSize(frame.Width, frame.Height) != nil {
		return jpegHeader(image.Pt(1, 1), len(frame.Components), orientation)
	}
	return jpegHeader(image.Pt(frame.Width, frame.Height), len(frame.Components), orientation)
}
