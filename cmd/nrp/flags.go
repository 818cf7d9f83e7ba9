package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// parsed is a flag that is checked as it is read, so that a bad value is a wrong call.
type parsed[T any] struct {
	value *T
	kind  string // stands for the value in the help
	parse func(string) (T, error)
}

func (p parsed[T]) Set(text string) (err error) {
	*p.value, err = p.parse(text)
	return err
}

func (p parsed[T]) Type() string { return p.kind }

// String is empty, since the help of each flag tells its default in words.
func (p parsed[T]) String() string { return "" }

// addFlag adds a flag whose value is no file name, with the values that a shell should offer.
func addFlag[T any](cmd *cobra.Command, value *T, name, kind, help string, parse func(string) (T, error), offers ...string) {
	cmd.Flags().Var(parsed[T]{value, kind, parse}, name, help)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(offers, cobra.ShellCompDirectiveNoFileComp)))
}

// addChoice adds a flag that takes the name of one of a few values.
func addChoice[T any](cmd *cobra.Command, value *T, name, help string, choices []T, nameOf func(T) string) {
	var names []string
	for _, choice := range choices {
		names = append(names, nameOf(choice))
	}
	list := strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
	parse := func(text string) (none T, _ error) {
		if i := slices.Index(names, text); i >= 0 {
			return choices[i], nil
		}
		return none, fmt.Errorf("choose %s", list)
	}
	addFlag(cmd, value, name, strings.ToUpper(name[:1]), help, parse, names...)
}

// between parses a whole number in a range.
func between(low, high int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < low || n > high {
			return 0, fmt.Errorf("give a whole number from %d to %d", low, high)
		}
		return n, nil
	}
}
