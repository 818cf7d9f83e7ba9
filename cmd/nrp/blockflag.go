package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"nrp-studio/codec"
)

// addBlockFlags adds --block and --no-quantise.
func addBlockFlags(cmd *cobra.Command, o *codec.Options, help string) {
	var names []string
	for _, size := range codec.BlockSizes() {
		names = append(names, blockName(size))
	}
	addFlag(cmd, &o.BlockSize, "block", "B", help, func(text string) (int, error) {
		first, second, oblong := strings.Cut(strings.ToLower(text), "x")
		width, height := slices.Index(names, first), max(slices.Index(names, second), 0)
		if width < 0 || oblong && (width == 0 || height == 0) {
			return 0, errors.New("choose auto, 4, 8, 16 or 32, or a width and a height such as 16x4")
		}
		o.BlockHeight = codec.BlockSizes()[height]
		return codec.BlockSizes()[width], nil
	}, names...)
	cmd.Flags().BoolVar(&o.NoQuantise, "no-quantise", false, "nrp and aop: only round the coefficients, so that no sample is off by over 3")
}

// checkBlockFlags refuses what the method would silently do otherwise.
func checkBlockFlags(o codec.Options) error {
	switch {
	case o.Method.HasBlockOptions() || !o.Method.IsTransform():
	case o.BlockHeight != 0 && o.BlockHeight != o.BlockSize:
		return usagef("the method %s has square blocks; --block %s needs --method nrp or aop", o.Method, blockShape(o.BlockSize, o.BlockHeight))
	case o.NoQuantise:
		return usagef("the method %s always quantises; --no-quantise needs --method nrp or aop", o.Method)
	}
	return nil
}

func blockShape(size, height int) string {
	if height == 0 {
		return blockName(size)
	}
	return fmt.Sprintf("%dx%d", size, height)
}

func blockName(size int) string {
	if size == 0 {
		return "auto"
	}
	return strconv.Itoa(size)
}
