// Bench measures the nrp command beside its peers and prints the tables of docs/performance.md as Markdown.
//
//	bench -photos FOLDER [-screens FOLDER] [-video FILE] [SECTION...]
//
// Every figure comes from whole processes and whole files.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// bench is what the sections share.
type bench struct {
	nrp     string // the command under test
	purego  string // the same, built with that tag
	photos  string
	screens string
	video   string
	curves  string
	plot    string
	repeats int
	rows    *regexp.Regexp

	scratch string
	out     io.Writer
}

type section struct {
	name string
	run  func(*bench) error
	slow bool // runs only when it is named
}

var sections = []section{
	{name: "versions", run: (*bench).versions},
	{name: "speed", run: (*bench).speed},
	{name: "purego", run: (*bench).withoutAVX2},
	{name: "ssimulacra2", run: (*bench).scoreSpeed},
	{name: "scaling", run: (*bench).scaling},
	{name: "lossless-size", run: (*bench).losslessSize},
	{name: "lossless-speed", run: (*bench).losslessSpeed},
	{name: "jpeg-size", run: (*bench).jpegSize},
	{name: "jpeg-speed", run: (*bench).jpegSpeed},
	{name: "frames-size", run: (*bench).framesSize},
	{name: "frames-speed", run: (*bench).framesSpeed},
	{name: "frames-memory", run: (*bench).framesMemory},
	{name: "rd", run: (*bench).rateDistortion, slow: true},
}

func main() {
	b := &bench{out: os.Stdout, rows: regexp.MustCompile("")}
	flag.StringVar(&b.nrp, "nrp", "bin/nrp", "the nrp `command`")
	flag.StringVar(&b.purego, "purego", "bin/nrp-purego", "the nrp `command` as built with the tag purego")
	flag.StringVar(&b.photos, "photos", "", "a `folder` of photos in PNG")
	flag.StringVar(&b.screens, "screens", "", "a `folder` of screenshots in PNG")
	flag.StringVar(&b.video, "video", "", "a video `file` from a fixed camera")
	flag.StringVar(&b.curves, "curves", "", "a `file` that keeps the peers' rate-distortion curves between runs")
	flag.StringVar(&b.plot, "plot", "", "an SVG `file` for the rate-distortion plot")
	flag.IntVar(&b.repeats, "repeats", 11, "how often each command is timed")
	flag.TextVar(b.rows, "rows", b.rows, "measure only the rows of speed, purego and rd that match this `pattern`")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	chosen, err := chooseSections(names)
	if err != nil {
		return err
	}
	if b.photos == "" && b.screens == "" && b.video == "" {
		return errors.New("nothing to measure; try: make bench PHOTOS=folder SCREENS=folder VIDEO=file")
	}
	if b.repeats < 1 {
		return errors.New("-repeats must be at least 1")
	}
	if err := preferNewestJPEGXL(); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "nrp-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()

	for _, s := range chosen {
		switch err := s.run(b); {
		case errors.Is(err, errNoInput) && len(names) == 0:
			fmt.Fprintf(os.Stderr, "bench: %s is left out: %v\n", s.name, err)
		case err != nil:
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

// errNoInput reports that a section lacks its folder, its video or a peer that few systems have.
var errNoInput = errors.New("its input or its peer is missing")

func chooseSections(names []string) ([]section, error) {
	var chosen []section
	var known []string
	for _, s := range sections {
		known = append(known, s.name)
		if slices.Contains(names, s.name) || len(names) == 0 && !s.slow {
			chosen = append(chosen, s)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("no section is named %q; there are %v", name, known)
		}
	}
	return chosen, nil
}

// path names a scratch file.
func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }
