package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
)

// newThumbnailCommand serves file managers, through assets/nrp.thumbnailer. They make OUT beforehand, under any name.
func newThumbnailCommand() *cobra.Command {
	var side int
	cmd := &cobra.Command{
		Use:    "thumbnail [--size PIXELS] IN OUT",
		Short:  "Write a small sRGB PNG of a picture, replacing OUT",
		Hidden: true,
		Args:   files(2, "a picture and the thumbnail's name"),
		RunE: action(func(ctx context.Context, args []string) error {
			if side < 1 || safefile.Same(args[0], args[1]) {
				return usagef("thumbnail needs a --size of 1 or more, and an OUT that is not IN")
			}
			p, err := loadPicture(ctx, args[0])
			if err != nil {
				return err
			}
			return safefile.Write(ctx, args[1], safefile.Replace, func(w io.Writer) error {
				return picture.Encode(ctx, w, &picture.Picture{Pixels: p.Thumbnail(side)}, picture.PNG)
			})
		}),
	}
	cmd.Flags().IntVar(&side, "size", 256, "the longer side, in pixels")
	return cmd
}
