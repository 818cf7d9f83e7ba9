package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"nrp-studio/app/compress"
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

func sayReport(source, target string, r compress.Report) {
	sayNotes(source, r.Notes)
	line := sizeChange(r.Before, r.After)
	if r.Size.X > 0 {
		line += fmt.Sprintf(", %dx%d", r.Size.X, r.Size.Y)
	}
	if r.Quality > 0 {
		line += fmt.Sprintf(", quality %d", r.Quality)
	}
	if r.PSNR > 0 && !math.IsInf(r.PSNR, 1) {
		line += fmt.Sprintf(", %.2f dB", r.PSNR)
	}
	if r.SSIMULACRA2 > 0 {
		line += fmt.Sprintf(", SSIMULACRA 2: %.2f", r.SSIMULACRA2)
	}
	if r.Exact {
		line += ", exact, as loss would save little or nothing"
	}
	if r.Larger() {
		line += ", larger than the source"
	}
	if r.Encoder != "" {
		line += " (" + r.Encoder + ")"
	}
	say("%s -> %s: %s", source, target, line)
	if r.Poor && !r.Shrunk {
		say("nrp: %s: quality %d looks poor; --resize auto meets the size by fewer pixels", target, r.Quality)
	}
}

func sizeChange(before, after int64) string {
	return fmt.Sprintf("%s -> %s (%.1f%%)", humanize.Bytes(uint64(before)), humanize.Bytes(uint64(after)), 100*float64(after)/float64(before))
}

func sayWait(name string, wait time.Duration) {
	say("nrp: %s: this takes about %v with %s", name, wait.Round(5*time.Second), compress.Export{Format: picture.AVIF}.Encoder())
}
