package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"nrp-studio/app/safefile"
	"nrp-studio/internal/version"
)

func newManCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "man FOLDER", Short: "Write a manual page for each command, as the packages do", Hidden: true, Args: files(1, "one folder"),
	}
	cmd.RunE = action(func(ctx context.Context, args []string) error {
		for _, page := range append(documented(cmd.Root()), cmd.Root()) {
			path := filepath.Join(args[0], pageName(page)+".1")
			if err := safefile.WriteBytes(ctx, path, safefile.Replace, []byte(manPage(page))); err != nil {
				return err
			}
		}
		return nil
	})
	return cmd
}

func documented(parent *cobra.Command) (commands []*cobra.Command) {
	for _, cmd := range parent.Commands() {
		if cmd.IsAvailableCommand() {
			commands = append(commands, cmd)
		}
	}
	return commands
}

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

// roff keeps text from being read as requests or escapes, and hyphens and quotes fit to be copied.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "\n", "\n\\&").Replace(strings.Trim(text, "\n"))
}

func manPage(cmd *cobra.Command) string {
	var page strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&page, format+"\n", args...) }
	add(`.TH %s 1 "" "NRP Studio %s"`, strings.ToUpper(pageName(cmd)), version.Number)
	add(".SH NAME\n%s \\- %s", pageName(cmd), roff(cmd.Short))
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	usage := cmd.UseLine()
	if cmd.HasAvailableSubCommands() {
		usage = cmd.CommandPath() + " COMMAND [flags]"
	}
	add(".SH SYNOPSIS\n%s\n.SH DESCRIPTION", roff(usage))
	for paragraph := range strings.SplitSeq(strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short)), "\n\n") {
		if strings.Contains(paragraph, "  ") { // a table
			add(".PP\n.nf\n%s\n.fi", roff(paragraph))
		} else {
			add(".PP\n%s", roff(paragraph))
		}
	}
	if cmd.HasAvailableSubCommands() {
		add(".SH COMMANDS")
	}
	for _, sub := range documented(cmd) {
		if cmd.HasParent() {
			add(".TP\n.B %s\n%s", sub.Name(), roff(sub.Short))
		} else {
			add(".TP\n.BR %s (1)\n%s", pageName(sub), roff(sub.Short))
		}
	}
	add(".SH OPTIONS")
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		value, help := pflag.UnquoteUsage(flag)
		name := strings.TrimSpace("--" + flag.Name + " " + value)
		if flag.Shorthand != "" {
			name = "-" + flag.Shorthand + ", " + name
		}
		if !flag.Hidden {
			add(".TP\n.B %s\n%s", roff(name), roff(help))
		}
	})
	if cmd.HasExample() {
		add(".SH EXAMPLES\n.nf\n%s\n.fi", roff(cmd.Example))
	}
	if add(".SH SEE ALSO"); cmd.HasParent() {
		add(".BR nrp (1),")
	}
	add(".BR nrp-studio (1)")
	return page.String()
}
