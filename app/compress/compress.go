// Package compress turns one picture into one .nrp file, and back, or into a file that other programs open.
package compress

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/app/internal/trial"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Extension ends the name of a compressed file.
const Extension = ".nrp"

// Name returns the usual path of the file made from source.
func Name(source string) string { return Stem(source) + Extension }

// Stem returns path without its extension. A dot that starts the name, or has a space after it, starts none.
func Stem(path string) string {
	extension := filepath.Ext(path)
	if extension == filepath.Base(path) || strings.Contains(extension, " ") {
		return path
	}
	return strings.TrimSuffix(path, extension)
}

// Settings say how to compress any picture.
type Settings struct {
	Options codec.Options
	Strip   bool          // leave out all metadata but the colour space and the resolution
	Target  search.Target // if set, it chooses the quality

	StripGPS  bool        // leave out the location
	Box       image.Point // if not zero, the picture is reduced to fit inside it
	KeepDates bool        // a file gets its source's date of change
	Measure   bool        // decode each file, to report its SSIMULACRA 2
}

// Keep is the choice that Strip and StripGPS make.
func (s Settings) Keep() picture.Keep { return picture.KeepOf(s.Strip, s.StripGPS) }

// For returns the options for one picture, with its metadata.
func (s Settings) For(p *picture.Picture) codec.Options {
	return p.Keeping(s.Keep()).Options(s.Options)
}

// Notes lists what was lost or assumed in reading p, and what method would lose beyond its quality.
func Notes(p *picture.Picture, method codec.Method) []picture.Note {
	notes := slices.Clone(p.Notes)
	if p.Pixels.Depth == 16 && !method.Keeps16Bits() {
		notes = append(notes, picture.MethodHas8Bits)
	}
	if method == codec.Lossless && p.JPEGFile() != nil {
		notes = append(notes, picture.JPEGMethodIsSmaller)
	}
	if method == codec.JPEG {
		notes = slices.DeleteFunc(notes, picture.Note.KeptByJPEG)
	}
	return notes
}

// Encode returns the file for a picture. progress, which may be nil, gets a share from 0 to 1.
func Encode(ctx context.Context, source *picture.Picture, s Settings, progress func(share float64)) ([]byte, Report, error) {
	if s.Options.Method == codec.JPEG {
		return Repack(ctx, source.JPEGFile(), s, progress)
	}
	p, err := source.Keeping(s.Keep()).Fit(ctx, s.Box)
	if err != nil {
		return nil, Report{}, err
	}
	var result search.Result
	method := s.Options.Method
	if s.Target.IsSet() {
		result, err = search.Meet(ctx, p.Pixels, p.Options(s.Options), s.Target, progress)
		method = result.Options.Method
	} else {
		result.Data, err = trial.Encode(ctx, p.Pixels, p.Options(s.Options), progress)
	}
	if err != nil {
		return nil, Report{}, err
	}
	report := Report{Notes: Notes(p, method)}
	if !method.IsExact() && p.Pixels.Depth == 8 {
		file, err := codec.Open(bytes.NewReader(result.Data), int64(len(result.Data)))
		if err != nil {
			return nil, Report{}, err
		}
		report.Exact = file.IsExact()
	}
	if !s.keepsBytes() || int64(len(result.Data)) < source.Bytes { // the method jpeg would refuse, or may not be smaller
		report.Notes = slices.DeleteFunc(report.Notes, func(note picture.Note) bool { return note == picture.JPEGMethodIsSmaller })
	}
	err = report.complete(ctx, s, source, p, result, Watch{})
	return result.Data, report, err
}

// File compresses the picture at source into target. Its errors name the file at fault.
func File(ctx context.Context, source, target string, mode safefile.Mode, s Settings, progress func(share float64)) (Report, error) {
	if s.Options.Method != codec.JPEG {
		return s.convert(ctx, source, target, mode, func(p *picture.Picture) ([]byte, Report, error) { return Encode(ctx, p, s, progress) })
	}
	return s.save(ctx, source, target, mode, func() ([]byte, Report, error) {
		data, err := ReadJPEG(ctx, source)
		if err != nil {
			return nil, Report{}, err
		}
		return Repack(ctx, data, s, progress)
	})
}

// convert is save for work on the source's picture.
func (s Settings) convert(ctx context.Context, source, target string, mode safefile.Mode,
	encode func(*picture.Picture) ([]byte, Report, error),
) (Report, error) {
	return s.save(ctx, source, target, mode, func() ([]byte, Report, error) {
		p, release, err := picture.Borrow(ctx, source)
		if err != nil {
			return nil, Report{}, err
		}
		defer release()
		return encode(p)
	})
}

// save writes what work makes of source to target.
func (s Settings) save(ctx context.Context, source, target string, mode safefile.Mode,
	work func() ([]byte, Report, error),
) (Report, error) {
	if err := CheckFree(target, mode); err != nil {
		return Report{}, err
	}
	data, report, err := work()
	if _, named := errors.AsType[*fs.PathError](err); named {
		return Report{}, err
	} else if err != nil {
		return Report{}, &fs.PathError{Op: "compress", Path: source, Err: err}
	}
	return report, safefile.WriteBytes(safefile.From(ctx, s.KeepDates, source), target, mode, data)
}

// CheckFree fails as saving to target would if it exists, but before the work is done.
func CheckFree(target string, mode safefile.Mode) error {
	if info, err := os.Stat(target); err == nil && info.Mode().IsRegular() && mode == safefile.NoClobber {
		return &fs.PathError{Op: "save", Path: target, Err: fs.ErrExist}
	}
	return nil
}

// Restore decodes a file to a picture with its metadata. o may be nil; damage comes only with its Salvage.
func Restore(ctx context.Context, file *codec.File, o *codec.DecodeOptions) (*picture.Picture, []codec.Damage, error) {
	m, damage, err := file.Decode(ctx, o)
	if err != nil {
		return nil, nil, err
	}
	return picture.Restored(raster.From(m), file.Info()), damage, nil
}
