package compress

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"

	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/codec"
)

var errChangesJPEG = errors.New("the method jpeg keeps every byte, so it cannot resize, strip metadata or meet a target")

var errNotJPEG = fmt.Errorf("%w, and the method jpeg takes no other; lossless keeps any picture exactly", codec.ErrNotJPEG)

// ForMethod returns s without what its method would refuse.
func (s Settings) ForMethod() Settings {
	if s.Options.Method == codec.JPEG {
		s.Strip, s.StripGPS, s.Target, s.Box = false, false, search.Target{}, image.Point{}
	}
	return s
}

func (s Settings) keepsBytes() bool { return s.Keep() == picture.KeepAll && s.Box == image.Point{} }

// exactReport is for a file that holds all that its source did.
func (s Settings) exactReport(p *picture.Picture, before int64, after int) Report {
	report := Report{Before: before, After: int64(after)}
	if s.Measure {
		report.SSIMULACRA2 = 100 // what any picture scores against itself
	}
	if p.Has(picture.HoldsLocation) {
		report.Notes = []picture.Note{picture.HoldsLocation}
	}
	return report
}

// Repack is Encode for the method jpeg, which needs no pixels, and so also takes a JPEG that cannot be opened.
func Repack(ctx context.Context, source []byte, s Settings, progress func(share float64)) ([]byte, Report, error) {
	if !s.keepsBytes() || s.Target.IsSet() {
		return nil, Report{}, errChangesJPEG
	}
	var data bytes.Buffer
	err := codec.EncodeJPEG(ctx, &data, source, func(done, total int) {
		if progress != nil {
			progress(float64(done) / float64(total))
		}
	})
	if errors.Is(err, codec.ErrNotJPEG) {
		return nil, Report{}, errNotJPEG
	} else if err != nil {
		return nil, Report{}, err
	}
	file, err := codec.Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return nil, Report{}, err
	}
	report := s.exactReport(picture.Restored(nil, file.Info()), int64(len(source)), data.Len())
	if file.Info().JPEG.Whole {
		note := picture.RareJPEGStoredWhole
		if _, err := picture.Decode(ctx, source); errors.Is(err, picture.ErrDamaged) {
			note = picture.DamagedJPEGStoredWhole
		}
		report.Notes = append(report.Notes, note)
	}
	return data.Bytes(), report, nil
}

// ReadJPEG returns the bytes of a file for Repack. Its errors name the file.
func ReadJPEG(ctx context.Context, path string) ([]byte, error) {
	data, err := picture.ReadFile(ctx, path)
	if other, unreadable := errors.AsType[*picture.UnsupportedError](err); unreadable { // which lossless would refuse too
		return nil, &fs.PathError{Op: "open", Path: path, Err: fmt.Errorf("%w: %w", codec.ErrNotJPEG, other)}
	} else if errors.Is(err, picture.ErrNotPicture) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fmt.Errorf("%w, nor any other picture", codec.ErrNotJPEG)}
	}
	return data, err
}
