package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"nrp-studio/app/picture"
)

// say prints one line on standard error.
func say(format string, args ...any) {
	fmt.Fprintln(os.Stderr, printable(fmt.Sprintf(format, args...)))
}

func sayError(err error) {
	if errors.Is(err, fs.ErrExist) {
		say("nrp: %v; --force replaces it", err)
		return
	}
	say("nrp: %v", err)
}

func sayNotes(path string, notes []picture.Note) {
	for _, note := range notes {
		say("nrp: %s: %s", path, note)
	}
}

// steers reports whether a terminal would act on r, and not just show it.
func steers(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// printable escapes what a name or metadata could use to steer a terminal or to forge a line.
func printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		piece := text[:size]
		if steers(r) || r == utf8.RuneError && size == 1 {
			piece = strings.Trim(strconv.QuoteToASCII(piece), `"`)
		}
		out.WriteString(piece)
		text = text[size:]
	}
	return out.String()
}

// printJSON writes a report to standard output.
func printJSON(report any) error {
	text, err := json.Marshal(report)
	if err != nil {
		return err
	}
	// The encoder escapes the ASCII controls alone.
	var out strings.Builder
	for _, r := range string(text) {
		if steers(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	_, err = fmt.Println(out.String())
	return err
}

// sheet is a report for people: labels with their values in a column.
type sheet [][2]string

func (s *sheet) add(label, format string, args ...any) {
	*s = append(*s, [2]string{label, fmt.Sprintf(format, args...)})
}

func (s sheet) print() error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, line := range s {
		fmt.Fprintf(w, "%s\t%s\n", line[0], printable(line[1]))
	}
	return w.Flush()
}
