package main

import (
	"context"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

func newInfoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "info [flags] IN",
		Short:             "Show the size and settings of a .nrp file",
		Long:              "Show the size and settings of a .nrp file, and check its checksums.",
		Args:              files(1, "one file"),
		ValidArgsFunction: completeNRP,
		RunE: action(func(ctx context.Context, args []string) error {
			return withNRP(args[0], func(file *codec.File) error {
				if err := printInfo(file, asJSON); err != nil {
					return err
				}
				return file.Verify(ctx)
			})
		}),
	}
	addJSONFlag(cmd, &asJSON)
	return cmd
}

func printInfo(file *codec.File, asJSON bool) error {
	report := newFileReport(file.Info())
	report.sequenceReport = newSequenceReport(file)
	if asJSON {
		return printJSON(report)
	}
	return report.sheet().print()
}

// fileReport leaves out the settings that its method does not have.
type fileReport struct {
	Version      int          `json:"version"`
	Method       codec.Method `json:"method"`
	Width        int          `json:"width"`
	Height       int          `json:"height"`
	Channels     int          `json:"channels"`
	Depth        int          `json:"depth"`
	Frames       int          `json:"frames"`
	Quality      int          `json:"quality,omitempty"`
	Block        *int         `json:"block,omitempty"` // 0 is auto
	BlockHeight  int          `json:"block_height,omitempty"`
	NoQuantise   bool         `json:"no_quantise,omitempty"`
	Word         int          `json:"word"`
	Effort       string       `json:"effort,omitempty"`
	Tune         codec.Tune   `json:"tune,omitempty"`
	Threshold    *int         `json:"threshold,omitempty"`
	Tile         int          `json:"tile"`
	Bytes        int64        `json:"bytes"`
	BitsPerPixel float64      `json:"bits_per_pixel"`
	ProfileBytes int          `json:"profile_bytes"`
	EXIFBytes    int          `json:"exif_bytes"`
	JPEG         *jpegReport  `json:"jpeg,omitempty"`
	metadataReport
	*sequenceReport
}

func newFileReport(info codec.Info) fileReport {
	if info.JPEG != nil {
		info.Options = picture.Restored(nil, info).Options(info.Options)
	}
	r := fileReport{
		Version: info.Version, Method: info.Method, Width: info.Width, Height: info.Height, Channels: info.Channels,
		Depth: info.Depth, Frames: info.Frames, Quality: info.Quality, Word: info.WordLength, Tile: info.TileSize,
		Bytes: info.Size, ProfileBytes: len(info.Profile), EXIFBytes: len(info.EXIF), metadataReport: newMetadataReport(info.Options),
		JPEG: newJPEGReport(info.JPEG), BitsPerPixel: 8 * float64(info.Size) / float64(info.Width*info.Height) / float64(info.Frames),
	}
	if info.Method.IsTransform() {
		r.Block, r.BlockHeight, r.NoQuantise = &info.BlockSize, info.BlockHeight, info.NoQuantise
	}
	if info.Version > 1 { // the first had no choice
		r.Tune = info.Tune
	}
	if info.Method.HasEffort() {
		r.Effort = info.Effort.String()
	}
	if info.Method.IsForFrames() {
		r.Threshold = &info.Threshold
	}
	return r
}

func (r fileReport) sheet() sheet {
	var s sheet
	channels := [...]string{1: "grey", "grey and alpha", "RGB", "RGB and alpha"}[r.Channels]
	s.add("Picture", "%dx%d, %s, %d bits", r.Width, r.Height, channels, r.Depth)
	s.add("Size", "%s bytes, %.3f bits a pixel", humanize.Comma(r.Bytes), r.BitsPerPixel)
	s.add("Method", "%s", r.Method)
	if r.JPEG != nil {
		r.JPEG.addTo(&s)
	}
	if r.Block != nil {
		if r.NoQuantise {
			s.add("Quality", "no quantisation")
		} else {
			s.add("Quality", "%d", r.Quality)
		}
		s.add("Block size", "%s", blockShape(*r.Block, r.BlockHeight))
	}
	s.add("Word length", "%d", r.Word)
	if r.Effort != "" {
		s.add("Effort", "%s", r.Effort)
	}
	if r.Tune != codec.TuneAuto {
		s.add("Tune", "%s", r.Tune)
	}
	if r.Threshold != nil {
		s.add("Threshold", "%d", *r.Threshold)
		s.add("Frames", "%d", r.Frames)
		r.addTo(&s)
	}
	s.add("Tile size", "%d", r.Tile)
	s.add("Colour profile", "%s", bytesOrNone(r.ProfileBytes))
	s.add("EXIF", "%s", bytesOrNone(r.EXIFBytes))
	r.addMetadata(&s)
	s.add("Format version", "%d", r.Version)
	return s
}

func bytesOrNone(n int) string {
	if n == 0 {
		return "none"
	}
	return humanize.Comma(int64(n)) + " bytes"
}
