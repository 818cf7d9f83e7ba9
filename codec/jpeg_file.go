package codec

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"slices"
	"sync"

	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/repack"
	"nrp-studio/internal/jpeg"
)

// JPEGInfo describes the JPEG in a file of the method JPEG.
type JPEGInfo struct {
	Size int64 // bytes

	// Outline is the JPEG without the coded data of its scans: all its metadata, and whatever follows its end.
	Outline []byte

	// Whole reports that it is stored as it is. Then there are no coefficients to inspect, and the fields below are unset.
	Whole bool

	Progressive bool
	Scans       int
	Components  []JPEGComponent

	// Quality is the nearest on libjpeg's scale. It is exact if the first component has the very table of that quality.
	Quality      int
	ExactQuality bool
}

// JPEGComponent is a channel as a JPEG codes it.
type JPEGComponent struct {
	Name  string      // such as Y, Cb or K
	Scale image.Point // the pixels that one sample covers, rounded up
	Steps [64]uint16  // the quantisation table, row by row
}

// Sampling names the chroma sampling, such as 4:2:0. It is empty for grey and for a sampling that has no name.
func (j *JPEGInfo) Sampling() string {
	if c := j.Components; len(c) >= 3 && c[0].Scale == image.Pt(1, 1) && c[1].Scale == c[2].Scale {
		return map[image.Point]string{
			{1, 1}: "4:4:4", {2, 1}: "4:2:2", {2, 2}: "4:2:0", {1, 2}: "4:4:0", {4, 1}: "4:1:1", {4, 2}: "4:1:0",
		}[c[1].Scale]
	}
	return ""
}

// ErrNoPixels reports a JPEG that is stored whole and that this program cannot decode. File.WriteJPEG still gives it back.
var ErrNoPixels = errors.New("the JPEG in it can be given back, but not shown")

// heldJPEG is the part of a File that is special to the method JPEG.
type heldJPEG struct {
	repack.Wrapping
	frame *jpeg.File // parsed from the recipe, or as far as it goes from the whole JPEG
	next  *File

	huffmanBits func() ([][]uint16, error)
}

// openJPEG completes Open. depth counts the JPEGs before this one.
func (f *File) openJPEG(depth int) error {
	c := f.container
	wrapping, content, err := repack.Unpack(c.JPEG)
	j := &heldJPEG{Wrapping: wrapping, huffmanBits: sync.OnceValues(f.countHuffmanBits)}
	var expected container.Header
	switch {
	case err != nil:
	case j.Whole:
		j.frame, _ = jpeg.Parse(content)
		expected = wholeJPEGHeader(content)
	default:
		if j.frame, err = jpeg.ParseRecipe(content); err == nil {
			expected = jpegHeader(image.Pt(j.frame.Width, j.frame.Height), len(j.frame.Components), j.Orientation)
		}
	}
	if err != nil {
		return cmp.Or(c.Flaw, container.Damaged("the JPEG in it: %v", err))
	}
	if expected.Width != c.Width || expected.Height != c.Height || expected.Format != c.Format || expected.Orientation != j.Orientation ||
		expected.WordLength != c.WordLength || len(j.Next) > 0 && depth == repack.MaxFollowing {
		return container.Damaged("the header does not fit the JPEG in it")
	}
	c.JPEG, c.Orientation, f.jpeg, f.info.JPEG = nil, j.Orientation, j, j.describe()
	if _, f.info.EXIF = j.frame.EXIF(); len(j.frame.Components) != 4 { // a profile of inks is spent on the pixels
		f.info.Profile = j.frame.Profile()
	}
	if len(j.Next) == 0 {
		return nil
	}
	if j.next, err = open(bytes.NewReader(j.Next), int64(len(j.Next)), depth+1); err != nil || j.next.jpeg == nil {
		return container.Damaged("the JPEG that follows the first is invalid")
	}
	f.info.JPEG.Size += j.next.info.JPEG.Size
	f.info.JPEG.Outline = slices.Concat(f.info.JPEG.Outline, j.next.info.JPEG.Outline)
	return nil
}

func (j *heldJPEG) describe() *JPEGInfo {
	info := &JPEGInfo{Size: int64(j.Size), Outline: j.frame.Bytes(), Whole: j.Whole}
	if j.Whole {
		return info
	}
	info.Progressive, info.Scans = j.frame.Progressive, j.frame.Scans()
	info.Quality, info.ExactQuality = j.frame.Quality()
	for i, name := range j.frame.Space().Names() {
		c := &j.frame.Components[i]
		component := JPEGComponent{Name: name, Scale: image.Pt((j.frame.MaxH+c.H-1)/c.H, (j.frame.MaxV+c.V-1)/c.V)}
		for k, cell := range jpeg.Zigzag {
			component.Steps[cell] = c.Steps[k]
		}
		info.Components = append(info.Components, component)
	}
	return info
}

// WriteJPEG gives back, byte for byte, the JPEG that a file of the method JPEG was made from. It writes nothing unless all
// is sound. progress, which may be nil, is as in DecodeOptions.
func (f *File) WriteJPEG(ctx context.Context, w io.Writer, progress func(done, total int)) error {
	if f.jpeg == nil {
		return fmt.Errorf("%w: it was made with the method %s", ErrNotJPEG, f.info.Method)
	}
	var all [][]byte
	for ; f != nil; f, progress = f.jpeg.next, nil {
		pieces, err := f.restoreJPEG(ctx, progress)
		if err != nil {
			return err
		}
		all = append(all, pieces...)
	}
	for _, piece := range all {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// restoreJPEG returns the file's own JPEG in pieces, without those that follow it.
func (f *File) restoreJPEG(ctx context.Context, progress func(done, total int)) (_ [][]byte, err error) {
	var planes []jpeg.Plane
	if f.jpeg.Whole {
		err = f.Verify(ctx)
	} else {
		planes, _, err = f.coefficients(ctx, nil, &DecodeOptions{Progress: progress})
	}
	if err != nil {
		return nil, err
	}
	return f.jpeg.join(ctx, planes)
}

// join makes the JPEG of its coefficients, and checks it.
func (j *heldJPEG) join(ctx context.Context, planes []jpeg.Plane) (pieces [][]byte, err error) {
	if j.Whole {
		pieces = [][]byte{j.frame.Bytes()}
	} else if pieces, err = j.frame.Join(ctx, planes, j.Size); err != nil {
		return nil, cmp.Or(ctx.Err(), container.Damaged("the JPEG in it: %v", err))
	}
	size, sum := 0, uint32(0)
	for _, piece := range pieces {
		size, sum = size+len(piece), crc32.Update(sum, crc32.IEEETable, piece)
	}
	if size != j.Size || sum != j.Sum {
		return nil, container.Damaged("the JPEG in it fails its checksum")
	}
	return pieces, nil
}
