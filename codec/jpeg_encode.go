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
	planes, err := frame.Coefficients(ctx)
	if err != nil {
		return nil, err
	}
	orientation, _ := frame.EXIF()
	d := draft{want: own, header: jpegHeader(image.Pt(frame.Width, frame.Height), len(frame.Components), orientation)}
	d.tiles = make([][]byte, d.header.TileCount())
	err = eachTile(ctx, len(d.tiles), r.half(0), func(i int) error {
		tile := repack.TileOf(frame, planes, d.header.StoredRect(i))
		d.tiles[i] = tile.Encode()
		tile.Clear() // the proof decodes into the same memory
		return nil
	})
	if err == nil {
		err = d.wrap(repack.Wrapping{Next: next}, frame.Recipe())
	}
	if err == nil {
		_, _, err = d.file.coefficients(ctx, planes, &DecodeOptions{Progress: r.half(1)})
	}
	if err != nil {
		return nil, err
	}
	if d.prove(ctx, planes) == nil {
		return d.data, nil
	}

	quoted, err := frame.FindPatches(ctx, planes)
	if err == nil && quoted > max(frame.Length/8, 64) { // they would cost what the model saves
		err = errUnusualCodes
	}
	if err == nil {
		err = d.wrap(repack.Wrapping{Next: next}, frame.Recipe())
	}
	if err != nil {
		return nil, err
	}
	return d.data, d.prove(ctx, planes)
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
	d := draft{want: r.source, header: wholeJPEGHeader(r.source)}
	d.tiles = make([][]byte, d.header.TileCount())
	if err := d.wrap(repack.Wrapping{Whole: true}, r.source); err != nil {
		return nil, err
	}
	return d.data, d.prove(ctx, nil)
}

// half reports the progress of encoding, which is half 0, or of the proof.
func (r repacker) half(half int) func(done, total int) {
	if r.progress == nil {
		return nil
	}
	return func(done, total int) { r.progress(half*total+done, 2*total) }
}

// draft is a file that has yet to show that it gives its JPEG back.
type draft struct {
	want   []byte
	header container.Header
	tiles  [][]byte

	data []byte
	file *File // data, as any reader would open it
}

func (d *draft) wrap(w repack.Wrapping, content []byte) (err error) {
	w.Orientation, w.Size, w.Sum = d.header.Orientation, len(d.want), crc32.ChecksumIEEE(d.want)
	d.header.JPEG = w.Pack(content)
	data := bytes.NewBuffer(make([]byte, 0, len(d.want)+len(w.Next)))
	if err := writeStill(data, &d.header, d.tiles); err != nil {
		return err
	}
	d.data = data.Bytes()
	d.file, err = Open(bytes.NewReader(d.data), int64(len(d.data)))
	return err
}

// prove takes the coefficients that the file's tiles have decoded to. The JPEGs that follow have had proofs of their own.
func (d *draft) prove(ctx context.Context, planes []jpeg.Plane) error {
	pieces, err := d.file.jpeg.join(ctx, planes)
	rest, same := d.want, true
	for i := 0; i < len(pieces) && same; i++ {
		rest, same = bytes.CutPrefix(rest, pieces[i])
	}
	if err == nil && (!same || len(rest) > 0) {
		return errors.New("the repacked file does not give the same bytes back")
	}
	return err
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
