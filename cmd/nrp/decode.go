package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

// decodeCall is what the flags of decode say.
type decodeCall struct {
	out       output
	format    picture.Format // empty unless it is given
	salvage   bool
	keepDates bool
	inBatch   bool // out is a file, whatever its name looks like
	frame     int  // from 1; 0 is all
}

func newDecodeCommand() *cobra.Command {
	var call decodeCall
	cmd := &cobra.Command{
		Use:   "decode [flags] IN... [-o OUT]",
		Short: "Restore a picture from .nrp",
		Long: `Restore a picture from .nrp, with its colour profile and metadata where the format can hold them.
The format comes from the extension of OUT: png, jpg, tif, bmp, ppm, pgm, pnm or pam.
A file of the method jpeg gives back its JPEG, byte for byte, unless another format is asked for.
A sequence becomes an animated PNG, or numbered pictures if OUT is a folder or holds %04d.
Several inputs, or a folder, are a batch into the folder OUT. For a small file to send, see export.`,
		Example: `  nrp decode photo.nrp
  nrp decode --salvage damaged.nrp -o rest.png
  nrp decode camera.nrp -o f%04d.png
  nrp decode photo.nrp --format ppm -o - | cjpeg >photo.jpg`,
		ValidArgsFunction: completeNRP,
		RunE:              action(call.run),
	}
	cmd.Flags().BoolVar(&call.salvage, "salvage", false, "write the sound tiles of a damaged file, and hatch the rest")
	addFlag(cmd, &call.format, "format", "EXT", "the format where OUT has no extension to tell it (default png for a pipe)",
		parseFormat, "png", "jpg", "tif", "bmp", "ppm", "pgm", "pnm", "pam")
	addFrameFlag(cmd, &call.frame, "write only this frame of a sequence; the first is 1")
	addDatesFlag(cmd, &call.keepDates)
	addOutputFlags(cmd, &call.out, "the file or folder `OUT` (default: beside IN, ending in .png, or .jpg for the method jpeg)")
	return cmd
}

func parseFormat(extension string) (picture.Format, error) {
	format, err := picture.FormatFor("." + extension)
	if err != nil {
		return "", errors.New("choose png, jpg, tif, bmp, ppm, pgm, pnm or pam")
	}
	return format, nil
}

func (c *decodeCall) run(ctx context.Context, inputs []string) error {
	switch {
	case len(inputs) == 0:
		return usagef("decode takes at least one file or folder")
	case len(inputs) == 1 && !isFolder(inputs[0]):
		return c.decodeOne(ctx, inputs[0])
	}
	extensionFor := func(source string) string { return c.extensionFor(holdsJPEG(source)) }
	return runBatch(ctx, batch.Task{ExtensionFor: extensionFor, NRP: true, Do: c.decodeItem}, "decoded", inputs, c.out)
}

// formatFor is the format of an output whose name does not tell.
func (c *decodeCall) formatFor(repacked bool) picture.Format {
	if repacked {
		return cmp.Or(c.format, picture.JPEG)
	}
	return cmp.Or(c.format, picture.PNG)
}

func (c *decodeCall) extensionFor(repacked bool) string {
	format := c.formatFor(repacked)
	if repacked && format == picture.JPEG { // the others end in .jpeg, as scripts have come to expect
		return ".jpg"
	}
	return "." + strings.ToLower(string(format))
}

func (c *decodeCall) decodeItem(ctx context.Context, source, target string, mode safefile.Mode, _ compress.Watch) (compress.Report, error) {
	one := *c
	one.out, one.inBatch = output{path: target, force: mode == safefile.Replace}, true
	if err := one.decodeOne(ctx, source); err != nil {
		return compress.Report{}, err
	}
	before, errBefore := os.Stat(source)
	after, errAfter := os.Stat(target)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return compress.Report{}, err
	}
	return compress.Report{Before: before.Size(), After: after.Size()}, nil
}

func (c *decodeCall) decodeOne(ctx context.Context, input string) error {
	ctx = safefile.From(ctx, c.keepDates, input)
	return withNRP(input, func(file *codec.File) error {
		if err := checkFrame(c.frame, file); err != nil {
			return err
		}
		if picture.Restored(nil, file.Info()).Has(picture.HoldsLocation) {
			sayNotes(inputName(input), []picture.Note{picture.HoldsLocation})
		}
		if file.Info().Method.IsForFrames() {
			return c.decodeFrames(ctx, input, file)
		}
		return c.decodeStill(ctx, input, file)
	})
}

func (c *decodeCall) decodeStill(ctx context.Context, input string, file *codec.File) error {
	repacked := file.Info().JPEG != nil
	out, format, err := c.destination(input, repacked)
	if err != nil {
		return err
	}
	if repacked && format == picture.JPEG {
		err := out.write(ctx, func(w io.Writer) error { return file.WriteJPEG(ctx, w, nil) })
		if !c.salvage || !errors.Is(err, codec.ErrDamaged) {
			return c.advise(err)
		}
		say("nrp: %s: the JPEG's own bytes cannot be given back; its pixels are coded anew", inputName(input))
	}
	p, damage, err := compress.Restore(ctx, file, &codec.DecodeOptions{Salvage: c.salvage})
	if len(damage) > 0 && errors.Is(damage[0].Err, codec.ErrNoPixels) {
		err = damage[0].Err
	}
	if err != nil {
		return c.advise(err)
	}
	for _, d := range damage {
		say("nrp: %s: %v", inputName(input), d.Err)
	}
	if err := out.write(ctx, func(w io.Writer) error { return picture.Encode(ctx, w, p, format) }); err != nil {
		return err
	}
	if repacked {
		sayNotes(out.name(), slices.DeleteFunc(p.Notes, func(n picture.Note) bool { return n == picture.HoldsLocation }))
	}
	sayNotes(out.name(), picture.Losses(p, format))
	if len(damage) > 0 {
		say("nrp: %s has what could be salvaged; damaged tiles are hatched", out.name())
	}
	return nil
}

// advise adds to an error what would still work.
func (c *decodeCall) advise(err error) error {
	switch {
	case errors.Is(err, codec.ErrDamaged) && !c.salvage:
		return fmt.Errorf("%w; --salvage keeps any sound tiles", err)
	case errors.Is(err, codec.ErrNoPixels):
		return fmt.Errorf("%w; decode it to .jpg", err)
	}
	return err
}

// destination works out where the picture goes, and in which format.
func (c *decodeCall) destination(input string, repacked bool) (output, picture.Format, error) {
	out, format := c.out, c.formatFor(repacked)
	usual := compress.Stem(input) + c.extensionFor(repacked)
	switch {
	case isFolder(out.path) && input != pipe:
		if err := os.MkdirAll(out.path, 0o777); err != nil {
			return out, "", err
		}
		out.path, usual = "", filepath.Join(out.path, filepath.Base(usual))
	case repacked && strings.EqualFold(filepath.Ext(out.path), ".mpo"): // a JPEG with further pictures
	case out.path != "" && out.path != pipe && c.format == "":
		var err error
		if format, err = picture.FormatFor(out.path); err != nil {
			return out, "", usagef("%s: %v, or give --format; nrp export makes WebP and AVIF", out.path, err)
		}
	}
	out, err := out.resolve(input, usual)
	return out, format, err
}
