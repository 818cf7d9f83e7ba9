package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"nrp-studio/app/compress"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/explain"
	"nrp-studio/internal/raster"
)

// explainCall is what the flags of explain say.
type explainCall struct {
	options codec.Options
	asJSON  bool
	given   func(flag string) bool
}

func newExplainCommand() *cobra.Command {
	call := explainCall{options: codec.Options{Method: codec.NRP}}
	cmd := &cobra.Command{
		Use:   "explain [flags] IN",
		Short: "Show why the papers' files have their size",
		Long: `Code a picture as the paper of nrp does, and then change one thing at a time, up to the method weighted.
Each step is a real code of the same quantised coefficients, and JPEG at the same PSNR stands beside them.
For polyadic, the steps are its paper's comparison with plain run lengths.
A JPEG is explained on its own coefficients, unless a flag asks for others. No file is written.`,
		Example: "  nrp explain photo.png\n  nrp explain --method polyadic screenshot.png",
		Args:    files(1, "one picture"),
		RunE:    action(call.run),
	}
	o := &call.options
	call.given = cmd.Flags().Changed
	addChoice(cmd, &o.Method, "method", "nrp, aop, polyadic or jpeg (default nrp; jpeg for a JPEG)",
		[]codec.Method{codec.NRP, codec.AOP, codec.Polyadic, codec.JPEG}, codec.Method.String)
	addFlag(cmd, &o.Quality, "quality", "Q", fmt.Sprintf("1 to 100 (default %d)", codec.DefaultQuality), between(1, 100))
	addBlockFlags(cmd, o, "block size: 4, 8, 16 or 32, or width x height such as 16x4 (default 8)")
	addChoice(cmd, &o.WordLength, "word", "word length: 16, 24, ... 64 (default 32)", codec.WordLengths(), strconv.Itoa)
	addJSONFlag(cmd, &call.asJSON)
	cmd.Flags().SortFlags = false
	return cmd
}

func (c *explainCall) run(ctx context.Context, args []string) error {
	if c.options.NoQuantise && c.given("quality") {
		return usagef("give only one of --quality and --no-quantise")
	}
	for _, flag := range []string{"quality", "block", "no-quantise"} {
		if c.given(flag) && !c.options.Method.IsTransform() {
			say("nrp: --%s has no effect on the method %s", flag, c.options.Method)
		}
	}
	p, err := loadPicture(ctx, args[0])
	if err != nil {
		return err
	}
	if p.JPEGFile() != nil && !slices.ContainsFunc([]string{"method", "quality", "block", "no-quantise", "word"}, c.given) {
		c.options.Method = codec.JPEG
	}
	sayNotes(inputName(args[0]), compress.Notes(p, c.options.Method))
	data, _, err := compress.Encode(ctx, p, compress.Settings{Options: c.options}, nil)
	if err != nil {
		return about(args[0], err)
	}
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return about(args[0], err)
	}
	decoded, _, err := file.Decode(ctx, nil)
	if err != nil {
		return about(args[0], err)
	}
	ladder, err := explain.Measure(ctx, explain.Subject{File: file, Decoded: raster.From(decoded), Source: p}, nil)
	if err != nil {
		return about(args[0], err)
	}
	if c.asJSON {
		return printJSON(newLadderReport(ladder))
	}
	return printLadder(ladder)
}

// ladderReport is what explain says. docs/cli.md defines its fields.
type ladderReport struct {
	Steps []barReport `json:"steps"`
	JPEG  *barReport  `json:"jpeg,omitempty"`
}

type barReport struct {
	Name    inspect.Code `json:"name"`
	Bytes   int64        `json:"bytes"`
	Quality int          `json:"quality,omitempty"`
	PSNR    float64      `json:"psnr,omitempty"`
}

func newLadderReport(l explain.Ladder) (r ladderReport) {
	describe := func(bar explain.Bar) barReport {
		if bar.Quality == 0 {
			bar.Quality, bar.PSNR = l.Options.Quality, l.PSNR
		}
		if math.IsInf(bar.PSNR, 1) {
			bar.PSNR = 0 // JSON has no infinity
		}
		return barReport{bar.Code, bar.Bytes, bar.Quality, bar.PSNR}
	}
	for _, bar := range l.Steps {
		r.Steps = append(r.Steps, describe(bar))
	}
	if l.JPEG.Bytes > 0 {
		r.JPEG = new(describe(l.JPEG))
	}
	return r
}

var stepChanges = map[inspect.Code]string{
	inspect.CodeLiteral:         "the paper: one plane count for the whole picture",
	explain.AOP:                 "as nrp, but one base for a whole array",
	inspect.CodeNRP:             "a plane count for each block; DC as a difference",
	inspect.CodePlainSigns:      "one plain bit for each sign, not runs of signs",
	inspect.CodeImpliedRun:      "a plane's last run is left out",
	inspect.CodeDiagonals:       "no planes: a base and a word for each diagonal",
	inspect.CodeHuffman:         "JPEG's zero runs and fitted Huffman codes",
	explain.Weighted:            "the whole method",
	explain.Repacked:            "the word coder with contexts: the method jpeg",
	explain.JPEG:                "a real file with fitted tables",
	inspect.CodePlainRuns:       "lengths and colours in fields of a fixed size",
	inspect.CodePolyadicLengths: "the lengths as positional numbers",
	inspect.CodePolyadic:        "the colours too: the paper's method",
	explain.Lossless:            "prediction and weighted digits in place of runs",
}

func psnrText(psnr float64) string {
	if math.IsInf(psnr, 1) {
		return "no error"
	}
	return fmt.Sprintf("%.2f dB", psnr)
}

func printLadder(l explain.Ladder) error {
	const barWidth = 20
	bars, unit, heading := l.Steps, l.Steps[0], "x plain"
	if l.JPEG.Bytes > 0 {
		bars, unit, heading = append(bars, l.JPEG), l.JPEG, "x JPEG"
	}
	var largest int64
	for _, bar := range bars {
		largest = max(largest, bar.Bytes)
	}
	var s sheet
	s.add("Step", "%11s %7s", "Bytes", heading)
	for _, bar := range bars {
		change := stepChanges[bar.Code]
		if bar.Code == explain.JPEG && l.Options.Method == codec.JPEG {
			change = "the source, whose own coefficients all steps hold"
		}
		if bar.Quality > 0 {
			change += fmt.Sprintf("; quality %d, %s", bar.Quality, psnrText(bar.PSNR))
		}
		s.add(string(bar.Code), "%11s %7.2f  %-*s  %s", humanize.Comma(bar.Bytes), float64(bar.Bytes)/float64(unit.Bytes),
			barWidth, strings.Repeat("#", int((barWidth*bar.Bytes+largest-1)/largest)), change)
	}
	if err := s.print(); err != nil || l.PSNR == 0 {
		return err
	}
	_, err := fmt.Printf("\nThe steps from literal to huffman hold the same coefficients (%s).\n", psnrText(l.PSNR))
	return err
}
