package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
)

// exportCall is what the flags of export say.
type exportCall struct {
	compress.Export
	out output
}

func newExportCommand() *cobra.Command {
	var call exportCall
	cmd := &cobra.Command{
		Use:   "export [flags] IN... [-o OUT]",
		Short: "Make a JPEG, WebP, AVIF or PNG that other programs open",
		Long: `Make a JPEG, WebP, AVIF or PNG of a picture or a .nrp file. The format comes from the extension of OUT.

Without a quality or a target, the file looks like the result of "nrp encode": it has the same SSIMULACRA 2.
PNG is exact. Several inputs, or a folder, are a batch into the folder OUT.`,
		Example: `  nrp export photo.jpg -o photo.webp
  nrp export --size 500k --resize auto photo.jpg
  nrp export --resize 1600x1200 --strip-gps holiday/ -o to-send/`,
		RunE: action(call.run),
	}
	addFlag(cmd, &call.Format, "format", "EXT", "jpg, webp, avif or png, where OUT has no extension to tell it (default jpg)",
		func(name string) (picture.Format, error) { return parseExportFormat("." + name) }, "jpg", "webp", "avif", "png")
	addFlag(cmd, &call.Quality, "quality", "Q", "1 to 100, on the format's own scale", between(1, 100))
	addSizeFlag(cmd, &call.Target)
	addScoreFlag(cmd, &call.Target)
	addFlag(cmd, &call.Settings.Box, "resize", "WxH", resizeHelp+"; auto meets --size by fewer pixels if that looks better",
		func(text string) (image.Point, error) {
			if call.Shrink = text == "auto"; call.Shrink {
				return image.Point{}, nil
			}
			return compress.ParseBox(text)
		}, "auto")
	addMetadataFlags(cmd, &call.Settings)
	addDatesFlag(cmd, &call.Settings.KeepDates)
	addOutputFlags(cmd, &call.out, "the file or folder `OUT` (default: beside IN)")
	return cmd
}

func parseExportFormat(extension string) (picture.Format, error) {
	format, ok := compress.ExportFormatFor(extension)
	if !ok {
		return "", errors.New("choose jpg, webp, avif or png")
	}
	return format, nil
}

func (c *exportCall) run(ctx context.Context, inputs []string) error {
	if len(inputs) == 0 {
		return usagef("export takes at least one picture or folder")
	}
	many := len(inputs) > 1 || isFolder(inputs[0]) || isFolder(c.out.path)
	if err := cmp.Or(c.chooseFormat(many), c.checkAim()); err != nil {
		return err
	}
	if many {
		return runBatch(ctx, batch.Exporting(c.Export), "exported", inputs, c.out)
	}
	input, bar := inputs[0], newProgressBar()
	watch := compress.Watch{Progress: bar.show, Expect: func(wait time.Duration) { sayWait(inputName(input), wait) }}
	err := convertOne(ctx, input, c.out, compress.ExportName(input, c.Extension()), c.Settings.KeepDates,
		func(p *picture.Picture) ([]byte, compress.Report, error) {
			defer bar.clear()
			return c.Encode(ctx, p, watch)
		})
	if _, missed := errors.AsType[*search.UnreachableError](err); missed && c.Target.Bytes > 0 && !c.Shrink {
		return fmt.Errorf("%w; with --resize, fewer pixels may fit", err)
	}
	return err
}

// chooseFormat never lets a name promise another format than its file holds.
func (c *exportCall) chooseFormat(many bool) error {
	extension := filepath.Ext(c.out.path)
	named, err := parseExportFormat(extension)
	switch {
	case many && err == nil && !isFolder(c.out.path):
		return usagef("%s is the name of one picture, and a batch needs a folder for -o; --format chooses its format", c.out.path)
	case many || c.out.path == "" || c.out.path == pipe:
	case c.Format == "" && err != nil:
		return usagef("%s: cannot export as %q; %v", c.out.path, extension, err)
	case c.Format == "":
		c.Format = named
	case namesPicture(c.out.path) && named != c.Format:
		return usagef("%s would hold %s under another format's name", c.out.path, c.Format)
	}
	c.Format = cmp.Or(c.Format, picture.JPEG)
	return nil
}

func (c *exportCall) checkAim() error {
	switch {
	case c.Quality > 0 && c.Target.IsSet() || c.Target.Bytes > 0 && c.Target.SSIMULACRA2 > 0:
		return usagef("give only one of --quality, --size and --ssimulacra2")
	case c.Shrink && (c.Target.Bytes == 0 || c.Format == picture.PNG):
		return usagef("--resize auto needs --size, and a format with a quality")
	case c.Quality > 0 && c.Format == picture.PNG:
		say("nrp: --quality has no effect on PNG, which is exact")
	}
	return nil
}
