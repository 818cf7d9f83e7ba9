package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

// encodeCall is what the flags of encode say.
type encodeCall struct {
	compress.Settings
	out           output
	frameDuration time.Duration
	given         func(flag string) bool
}

func newEncodeCommand() *cobra.Command {
	var call encodeCall
	cmd := &cobra.Command{
		Use:   "encode [flags] IN... [-o OUT]",
		Short: "Compress pictures to .nrp",
		Long: `Compress PNG, JPEG, GIF, BMP, TIFF, WebP, AVIF, HEIC, PNM or .nrp pictures.

Several inputs, or a folder, are a batch into the folder OUT. With a background
method they are the frames of one file, as is a video or an animation.

Methods:` + methodList(),
		Example: `  nrp encode photo.jpg
  nrp encode --size 200k photo.jpg -o small.nrp
  nrp encode --method lossless screenshots/ -o packed/
  nrp encode --method jpeg camera/ -o archive/
  nrp encode --threshold 4 camera.mp4`,
		RunE: action(call.run),
	}
	call.given = cmd.Flags().Changed
	call.addFlags(cmd)
	return cmd
}

func methodList() (list string) {
	for _, m := range slices.Concat(codec.StillMethods(), []codec.Method{codec.JPEG}, codec.FrameMethods()) {
		list += fmt.Sprintf("\n  %-21s %s", m, m.Use())
	}
	return list
}

func (c *encodeCall) addFlags(cmd *cobra.Command) {
	o := &c.Options
	addChoice(cmd, &o.Method, "method", "one of the methods above (default: the first)",
		append(codec.Methods(), codec.JPEG), codec.Method.String)
	addFlag(cmd, &o.Quality, "quality", "Q", fmt.Sprintf("1 to 100; higher is better and larger (default %d)", codec.DefaultQuality),
		between(1, 100))
	addBlockFlags(cmd, o, "block size: auto, 4, 8, 16 or 32 (default auto; 8 for nrp and aop, which also take 16x4 and the like)")
	addChoice(cmd, &o.WordLength, "word", "word length: 16, 24, ... 64 (default 64; 32 for the published methods)",
		codec.WordLengths(), strconv.Itoa)
	addChoice(cmd, &o.Effort, "effort", "how hard the encoder searches: fast, default or best", codec.Efforts(), codec.Effort.String)
	addChoice(cmd, &o.Tune, "tune", "what the bytes are spent on: look or psnr (default look; psnr with --psnr)",
		codec.Tunes(), codec.Tune.String)
	addSizeFlag(cmd, &c.Target)
	addFlag(cmd, &c.Target.PSNR, "psnr", "DB", "take the smallest file that reaches this PSNR", parseDecibels)
	addScoreFlag(cmd, &c.Target)
	addFlag(cmd, &o.Threshold, "threshold", "T", "how far a sample of a frame may lie from its source (default 0, exact)", between(0, 255))
	c.addFrameFlags(cmd)
	addFlag(cmd, &c.Box, "resize", "WxH", resizeHelp, compress.ParseBox)
	addMetadataFlags(cmd, &c.Settings)
	addDatesFlag(cmd, &c.KeepDates)
	addOutputFlags(cmd, &c.out, "the file or folder `OUT` (default: beside IN, ending in .nrp)")
}

func parseDecibels(text string) (float64, error) {
	decibels, err := strconv.ParseFloat(text, 64)
	if err != nil || !(decibels > 0) || math.IsInf(decibels, 0) {
		return 0, errors.New("give a number of decibels above 0, such as 40")
	}
	return decibels, nil
}

func (c *encodeCall) run(ctx context.Context, inputs []string) error {
	if len(inputs) == 0 {
		return usagef("encode takes at least one picture or folder")
	}
	if namesPicture(c.out.path) && !isFolder(c.out.path) && !safefile.Same(c.out.path, inputs[0]) {
		return usagef("%s would hold .nrp data, which only nrp opens; nrp export makes a JPEG, WebP, AVIF or PNG", c.out.path)
	}
	c.chooseFrameMethod(inputs)
	if err := c.checkSettings(); err != nil {
		return err
	}
	if c.Options.Method.IsForFrames() {
		return c.encodeFrames(ctx, inputs)
	}
	if len(inputs) > 1 || isFolder(inputs[0]) || isFolder(c.out.path) {
		return runBatch(ctx, batch.Compressing(c.Settings), "compressed", inputs, c.out)
	}
	if c.Options.Method == codec.JPEG {
		return makeOne(ctx, inputs[0], c.out, compress.Name(inputs[0]), c.KeepDates, func() ([]byte, compress.Report, error) {
			return repackInput(ctx, inputs[0], c.Settings)
		})
	}
	return convertOne(ctx, inputs[0], c.out, compress.Name(inputs[0]), c.KeepDates, func(p *picture.Picture) ([]byte, compress.Report, error) {
		return compress.Encode(ctx, p, c.Settings, nil)
	})
}

// checkSettings refuses flags that contradict each other, and names those that the method has no use for.
func (c *encodeCall) checkSettings() error {
	if err := checkRepackFlags(c.Options.Method, c.given); err != nil {
		return err
	}
	aims := []string{"quality", "size", "psnr", "ssimulacra2"}
	if first := slices.IndexFunc(aims, c.given); slices.ContainsFunc(aims[first+1:], c.given) {
		return usagef("give only one of --quality, --size, --psnr and --ssimulacra2")
	}
	if c.Options.NoQuantise && slices.ContainsFunc(aims, c.given) {
		return usagef("--no-quantise leaves no quality to choose; give no --quality and no target with it")
	}
	if err := checkBlockFlags(c.Options); err != nil {
		return err
	}
	method := c.Options.Method
	for _, flag := range []struct {
		name    string
		applies bool
	}{
		{"quality", method.IsTransform()}, {"block", method.IsTransform()}, {"no-quantise", method.IsTransform()},
		{"effort", method.HasEffort()}, {"tune", method.HasTune()}, {"threshold", method.IsForFrames()},
		{"key-interval", method.IsForFrames()}, {"fps", method.IsForFrames()}, {"word", method != codec.JPEG},
	} {
		if c.given(flag.name) && !flag.applies {
			say("nrp: --%s has no effect on the method %s", flag.name, method)
		}
	}
	resolved, err := c.Options.Resolve()
	if err != nil {
		return usageError{err}
	}
	if c.given("block") && resolved.BlockSize > c.Options.BlockSize {
		say("nrp: the method %s cannot choose its block size, and uses %d", method, resolved.BlockSize)
	}
	return nil
}
