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

	"nrp-studio/app/frames"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

func (c *decodeCall) decodeFrames(ctx context.Context, input string, coded *codec.File) error {
	file, err := frames.Wrap(coded, inputName(input))
	if err != nil {
		return err
	}
	progress, finish := frameProgress()
	export := frames.Export{File: file, Mode: safefile.ModeFor(c.out.force)}
	if !c.inBatch { // which has its own bar
		export.Progress = progress
	}
	var faults []string
	if c.salvage {
		export.Damaged = func(d codec.Damage) {
			if !slices.Contains(faults, d.Err.Error()) { // a fault is reported again by every frame that it spoils
				faults = append(faults, d.Err.Error())
			}
		}
	}
	name, err := c.exportFrames(ctx, input, export)
	finish()
	for _, fault := range faults {
		say("nrp: %s: %s", inputName(input), fault)
	}
	if errors.Is(err, codec.ErrDamaged) && !c.salvage {
		return fmt.Errorf("%w; --salvage writes what is sound", err)
	}
	if err == nil && len(faults) > 0 {
		say("nrp: %s has what could be salvaged; a damaged tile is hatched until the next key frame", name)
	}
	return err
}

func (c *decodeCall) exportFrames(ctx context.Context, input string, export frames.Export) (name string, err error) {
	count := len(export.File.Frames())
	pattern, isNumbered := frames.ParsePattern(c.out.path)
	numbered := func() (string, error) {
		if format, err := picture.FormatFor(pattern.String()); err == nil {
			sayFrameLosses(pattern.String(), export.File, format)
		}
		return pattern.String(), export.Numbered(ctx, pattern)
	}
	switch {
	case c.inBatch:
	case isNumbered && c.frame > 0:
		c.out.path = pattern.Path(c.frame - 1)
	case isNumbered:
		return numbered()
	case isFolder(c.out.path) && c.frame == 0 && count > 1:
		pattern = frames.PatternFor(filepath.Join(c.out.path, "frame."+strings.ToLower(string(cmp.Or(c.format, picture.PNG)))), count)
		return numbered()
	case strings.EqualFold(filepath.Ext(c.out.path), ".apng"):
		c.format = cmp.Or(c.format, picture.PNG)
	}
	out, format, err := c.destination(input, false)
	switch {
	case err != nil:
		return "", err
	case c.frame > 0 || count == 1:
		still, err := export.Picture(ctx, max(c.frame-1, 0))
		if err != nil {
			return "", err
		}
		sayNotes(out.name(), picture.Losses(still, format))
		return out.name(), out.write(ctx, func(w io.Writer) error { return picture.Encode(ctx, w, still, format) })
	case format == picture.PNG:
		return out.name(), out.write(ctx, func(w io.Writer) error { return export.WriteAnimated(ctx, w) })
	case out.path == pipe:
		sayFrameLosses(out.name(), export.File, format)
		return out.name(), export.WriteEach(ctx, os.Stdout, format)
	}
	return "", usagef("%s holds one picture, and %s has %s; number them with -o f%%04d%s, write an animated .png, or give --frame",
		out.path, inputName(input), frameCount(count), filepath.Ext(out.path))
}

// sayFrameLosses names, once for all frames, what a format cannot keep of them.
func sayFrameLosses(name string, file *frames.File, format picture.Format) {
	sayNotes(name, picture.Losses(picture.Stored(raster.New(1, 1, file.Info().Format), file.Stored().Options), format))
}
