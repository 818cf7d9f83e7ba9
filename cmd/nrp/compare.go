package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"math"

	"github.com/spf13/cobra"

	"nrp-studio/app/compress"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
)

func newCompareCommand() *cobra.Command {
	var asJSON bool
	var box image.Point
	cmd := &cobra.Command{
		Use:   "compare [flags] A B",
		Short: "Measure how far one picture is from another",
		Long: `Measure how far one picture is from another: PSNR over R, G and B, SSIM, the largest error,
and SSIMULACRA 2, which follows the eye: 70 is high quality, 90 visually lossless and 100 equal.
A is the original. Either may be a .nrp file or any picture that encode reads.`,
		Example: "  nrp compare photo.png photo.nrp",
		Args:    files(2, "two files"),
		RunE:    action(func(ctx context.Context, args []string) error { return compare(ctx, args, box, asJSON) }),
	}
	addFlag(cmd, &box, "resize", "WxH", "first fit A inside this box, as encode and export did", compress.ParseBox)
	addJSONFlag(cmd, &asJSON)
	return cmd
}

type comparison struct {
	PSNR        *float64 `json:"psnr"` // null for identical pictures: JSON has no infinity
	SSIM        float64  `json:"ssim"`
	MaxError    int      `json:"max_error"`
	Peak        int      `json:"peak"`
	SSIMULACRA2 float64  `json:"ssimulacra2"`
}

func compare(ctx context.Context, paths []string, box image.Point, asJSON bool) error {
	if paths[0] == pipe && paths[1] == pipe {
		return usagef("only one of the pictures can come from standard input")
	}
	var pair [2]*picture.Picture
	for i, path := range paths {
		p, err := loadPicture(ctx, path)
		if err != nil {
			return err
		}
		sayNotes(inputName(path), p.Notes)
		pair[i] = p
	}
	fitted, err := pair[0].Fit(ctx, box)
	if err != nil {
		return err
	}
	a, b := fitted.Pixels, pair[1].Pixels
	if a.Bounds() != b.Bounds() {
		return fmt.Errorf("%w: %s is %dx%d and %s is %dx%d",
			metrics.ErrSize, inputName(paths[0]), a.Width, a.Height, inputName(paths[1]), b.Width, b.Height)
	}
	if !bytes.Equal(pair[0].Profile, pair[1].Profile) {
		say("nrp: the colour profiles differ; the stored samples are compared, except by SSIMULACRA 2")
	}
	result, err := metrics.Compare(ctx, a, b)
	if err != nil {
		return err
	}
	score, err := metrics.NewOriginal(a, pair[0].Profile).SSIMULACRA2(ctx, b, pair[1].Profile)
	if err != nil {
		return err
	}

	identical := math.IsInf(result.PSNR, 1)
	if asJSON {
		report := comparison{SSIM: result.SSIM, MaxError: result.MaxError, Peak: result.Peak, SSIMULACRA2: score}
		if !identical {
			report.PSNR = &result.PSNR
		}
		return printJSON(report)
	}
	var s sheet
	if identical {
		s.add("PSNR", "infinite: the pictures are identical")
	} else {
		s.add("PSNR", "%.2f dB", result.PSNR)
	}
	s.add("SSIM", "%.5f", result.SSIM)
	s.add("SSIMULACRA 2", "%.2f", score)
	s.add("Max error", "%d of %d", result.MaxError, result.Peak)
	return s.print()
}
