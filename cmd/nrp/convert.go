package main

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
)

// namesPicture reports whether path ends as a picture of another format than .nrp does.
func namesPicture(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension != "" && extension != compress.Extension && slices.Contains(picture.Extensions(), extension[1:])
}

// convertOne makes one file of one picture, at usual if out names none.
func convertOne(ctx context.Context, input string, out output, usual string, keepDate bool,
	convert func(*picture.Picture) ([]byte, compress.Report, error),
) error {
	return makeOne(ctx, input, out, usual, keepDate, func() ([]byte, compress.Report, error) {
		p, err := loadPicture(ctx, input)
		if err != nil {
			return nil, compress.Report{}, err
		}
		return convert(p)
	})
}

// makeOne is convertOne for work that reads its input itself.
func makeOne(ctx context.Context, input string, out output, usual string, keepDate bool,
	work func() ([]byte, compress.Report, error),
) error {
	out, err := out.resolve(input, usual)
	if err != nil {
		return err
	}
	data, report, err := work()
	if err != nil {
		return about(input, err)
	}
	err = out.write(safefile.From(ctx, keepDate, input), func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err == nil {
		sayReport(inputName(input), out.name(), report)
	}
	return err
}
