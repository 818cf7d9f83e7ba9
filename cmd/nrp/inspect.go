package main

import (
	"context"
	"errors"
	"image"
	"strings"

	"github.com/spf13/cobra"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
)

// inspectCall is what the flags of inspect say.
type inspectCall struct {
	at      image.Point
	channel int
	frame   int // from 1
	asJSON  bool
}

func newInspectCommand() *cobra.Command {
	var call inspectCall
	cmd := &cobra.Command{
		Use:   "inspect [flags] --at X,Y IN",
		Short: "Follow one block from its numbers to its words",
		Long: `Follow the block that holds one pixel from its numbers to its words, as the decoder reads them.
Offsets are in bits from the start of the file.`,
		Example:           "  nrp encode --method nrp --block 4 photo.png\n  nrp inspect --at 120,80 photo.nrp",
		Args:              files(1, "one file"),
		ValidArgsFunction: completeNRP,
		RunE:              action(call.run),
	}
	addFlag(cmd, &call.at, "at", "X,Y", "the pixel, from 0,0 at the top left", parsePoint)
	addFlag(cmd, &call.channel, "channel", "C", "0 is luma in a transform method, 1 and 2 colour; alpha is last (default 0)", between(0, 3))
	addFrameFlag(cmd, &call.frame, "the frame of a sequence (default 1, a key frame)")
	addJSONFlag(cmd, &call.asJSON)
	cobra.CheckErr(cmd.MarkFlagRequired("at"))
	return cmd
}

func parsePoint(text string) (image.Point, error) {
	first, second, _ := strings.Cut(text, ",")
	coordinate := between(0, codec.MaxSide)
	x, errX := coordinate(strings.TrimSpace(first))
	y, errY := coordinate(strings.TrimSpace(second))
	if errX != nil || errY != nil {
		return image.Point{}, errors.New("give two whole numbers, such as 120,80")
	}
	return image.Pt(x, y), nil
}

func (c *inspectCall) run(ctx context.Context, args []string) error {
	return withNRP(args[0], func(file *codec.File) error {
		detail, err := c.detail(ctx, file)
		if err != nil {
			return err
		}
		return c.print(file.Info(), detail)
	})
}

func (c *inspectCall) print(info codec.Info, detail *inspect.Detail) error {
	report := newBlockReport(info, detail)
	if c.asJSON {
		return printJSON(report)
	}
	return report.sheet().print()
}
