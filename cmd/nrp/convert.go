package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/app/search"
)

const resizeHelp = "fit inside this box, such as 1600x1200, and never enlarge"

func addSizeFlag(cmd *cobra.Command, target *search.Target) {
	addFlag(cmd, &target.Bytes, "size", "BYTES", "take the best quality that fits this size, such as 200k or 1.5M", search.ParseSize)
}

func addMetadataFlags(cmd *cobra.Command, s *compress.Settings) {
	cmd.Flags().BoolVar(&s.Strip, "strip", false, "leave out all metadata but the colour space and the resolution")
	cmd.Flags().BoolVar(&s.StripGPS, "strip-gps", false, "leave out the location")
}

func addDatesFlag(cmd *cobra.Command, keep *bool) {
	cmd.Flags().BoolVar(keep, "keep-dates", false, "give each result its source's date of change")
}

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

func sayReport(source, target string, r compress.Report) {
	sayNotes(source, r.Notes)
	line := sizeChange(r.Before, r.After)
	if r.Size.X > 0 {
		line += fmt.Sprintf(", %dx%d", r.Size.X, r.Size.Y)
	}
	if r.Quality > 0 {
		line += fmt.Sprintf(", quality %d", r.Quality)
	}
	if r.PSNR > 0 && !math.IsInf(r.PSNR, 1) {
		line += fmt.Sprintf(", %.2f dB", r.PSNR)
	}
	if r.SSIMULACRA2 > 0 {
		line += fmt.Sprintf(", SSIMULACRA 2: %.2f", r.SSIMULACRA2)
	}
	if r.Larger() {
		line += ", larger than the source"
	}
	if r.Encoder != "" {
		line += " (" + r.Encoder + ")"
	}
	say("%s -> %s: %s", source, target, line)
	if r.Poor && !r.Shrunk {
		say("nrp: %s: quality %d looks poor; --resize auto meets the size by fewer pixels", target, r.Quality)
	}
}

func sizeChange(before, after int64) string {
	return fmt.Sprintf("%s -> %s (%.1f%%)", humanize.Bytes(uint64(before)), humanize.Bytes(uint64(after)), 100*float64(after)/float64(before))
}
