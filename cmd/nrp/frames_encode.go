package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"nrp-studio/app/frames"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

func (c *encodeCall) addFrameFlags(cmd *cobra.Command) {
	addFlag(cmd, &c.Options.KeyInterval, "key-interval", "N",
		fmt.Sprintf("the most frames from one key frame to the next (default %d)", codec.DefaultKeyInterval), between(1, 1_000_000))
	addFlag(cmd, &c.frameDuration, "fps", "RATE",
		"frames a second, such as 30 or 30000/1001 (default: the source's timing; 25 for pictures)", parseFrameRate)
}

func parseFrameRate(text string) (time.Duration, error) {
	count, per, isFraction := strings.Cut(text, "/")
	rate, err := strconv.ParseFloat(count, 64)
	if isFraction && err == nil {
		var seconds float64
		seconds, err = strconv.ParseFloat(per, 64)
		rate /= seconds
	}
	if err != nil || !(rate >= 1e-5 && rate <= 1e6) {
		return 0, errors.New("give frames a second above 0, such as 30, 0.5 or 30000/1001")
	}
	return time.Duration(float64(time.Second) / rate), nil
}

// chooseFrameMethod makes the method for frames the default where the input or a flag speaks of frames,
// and no flag of a still picture does.
func (c *encodeCall) chooseFrameMethod(inputs []string) {
	if c.given("method") {
		return
	}
	asked := slices.ContainsFunc([]string{"threshold", "key-interval", "fps"}, c.given)
	if len(inputs) == 1 && !slices.ContainsFunc([]string{"quality", "block", "effort", "size", "psnr", "ssimulacra2"}, c.given) {
		asked = asked || frames.Holds(inputs[0])
	}
	if asked {
		c.Options.Method = codec.BackgroundWeighted
	}
}

func (c *encodeCall) encodeFrames(ctx context.Context, inputs []string) error {
	if c.Target.IsSet() {
		return usagef("--size, --psnr and --ssimulacra2 choose a quality, which the method %s has not; give --threshold", c.Options.Method)
	}
	if c.given("resize") {
		return usagef("--resize is for still pictures, and the method %s makes frames", c.Options.Method)
	}
	if len(inputs) > 1 && slices.Contains(inputs, pipe) {
		return usagef("a pipe cannot be one of several frames")
	}
	source := inputs[0]
	if source == pipe {
		copied, err := copyOfStandardInput()
		if err != nil {
			return err
		}
		defer func() { _ = os.Remove(copied) }()
		inputs = []string{copied}
	}
	clip, err := frames.NewClip(inputs...)
	if err != nil {
		return err
	}
	if clip.Duration = c.frameDuration; source != pipe {
		source = clip.Path
	}
	out, err := c.out.resolveForClip(source, clip)
	if err != nil {
		return err
	}
	progress, finish := frameProgress()
	encoding := frames.Encoding{Clip: clip, Options: c.Options, Strip: c.Strip, StripGPS: c.StripGPS, Progress: progress}
	err = writeEncoding(safefile.From(ctx, c.KeepDates, clip.Files...), &encoding, out)
	if finish(); err != nil {
		return err
	}
	sayEncoding(inputName(source), out.name(), &encoding)
	return nil
}

// copyOfStandardInput gives a pipe a file, since a clip may be read twice and ffmpeg seeks in many videos.
func copyOfStandardInput() (path string, err error) {
	file, err := os.CreateTemp("", "nrp-standard-input-")
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, os.Stdin)
	if err = errors.Join(err, file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), nil
}

func (o output) resolveForClip(source string, clip frames.Clip) (output, error) {
	usual := clip.OutputPath()
	if isFolder(o.path) && source != pipe {
		if err := os.MkdirAll(o.path, 0o777); err != nil {
			return o, err
		}
		o.path, usual = "", filepath.Join(o.path, filepath.Base(usual))
	}
	return o.resolve(source, usual)
}

func writeEncoding(ctx context.Context, encoding *frames.Encoding, out output) error {
	if out.path != pipe {
		return encoding.Save(ctx, out.path, safefile.ModeFor(out.force))
	}
	file, err := encoding.Aside(ctx, nil)
	if err != nil {
		return err
	}
	_, err = file.WriteTo(os.Stdout)
	return errors.Join(err, file.Close())
}

func sayEncoding(source, target string, e *frames.Encoding) {
	sayNotes(source, e.Info.Notes())
	before, line := e.Clip.Bytes(), ""
	if e.Bytes > before {
		line = ", larger than the source"
	}
	say("%s -> %s: %s, %s%s", source, target, frameCount(len(e.Frames)), sizeChange(before, e.Bytes), line)
}
