package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"nrp-studio/internal/version"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "nrp",
		Short: "Compress pictures to .nrp, restore them, and see where the bits went",
		Long: `Compress pictures to .nrp, restore them, and see where the bits went.

Flags may stand before or after files, and - stands for standard input or output.
The exit status is 0, 1 for a failure, or 2 for a wrong call.`,
		Example: `  nrp encode photo.jpg
  nrp decode photo.nrp -o restored.png
  nrp export photo.jpg --size 500k -o small.webp
  nrp compare photo.jpg photo.nrp`,
		Version:                    version.Number,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		Args:                       cobra.ArbitraryArgs,
		RunE:                       refuseUnknownCommand,
	}
	root.SetVersionTemplate("nrp {{.Version}}\n")
	root.AddCommand(newEncodeCommand(), newDecodeCommand(), newExportCommand(), newInfoCommand(), newCompareCommand(), newInspectCommand())
	root.AddCommand(newExplainCommand(), newThumbnailCommand(), newManCommand())
	return root
}

func refuseUnknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return usagef("name a command: encode, decode, export, info, compare, inspect or explain")
	}
	if alike := root.SuggestionsFor(args[0]); len(alike) > 0 {
		return usagef("unknown command %q; did you mean %s?", args[0], strings.Join(alike, " or "))
	}
	return usagef("unknown command %q", args[0])
}

// usageError is a wrong call that shows only once the flags have been read.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// failure marks an error of the work itself. All others, cobra's among them, are wrong calls.
type failure struct{ error }

// action makes work the body of a command.
func action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := work(cmd.Context(), args)
		if _, wrongCall := errors.AsType[usageError](err); wrongCall || err == nil {
			return err
		}
		return failure{err}
	}
}

// files accepts exactly count arguments.
func files(count int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != count {
			return usagef("%s takes %s, but got %d", cmd.Name(), what, len(args))
		}
		return nil
	}
}

// completeNRP makes a shell offer .nrp files.
var completeNRP = cobra.FixedCompletions([]string{"nrp"}, cobra.ShellCompDirectiveFilterFileExt)
