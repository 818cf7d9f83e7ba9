package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/dustin/go-humanize"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

// checkRepackFlags refuses the flags under which a JPEG would not come back as it was.
func checkRepackFlags(method codec.Method, given func(flag string) bool) error {
	for _, flag := range []string{"quality", "size", "psnr", "ssimulacra2", "block", "no-quantise", "resize", "strip", "strip-gps"} {
		if method == codec.JPEG && given(flag) {
			return usagef("--%s would change the JPEG, and the method jpeg keeps every byte; leave it out, or choose another method", flag)
		}
	}
	return nil
}

// repackInput is compress.Repack for a file or a pipe.
func repackInput(ctx context.Context, input string, s compress.Settings) ([]byte, compress.Report, error) {
	source, err := readJPEG(ctx, input)
	if err != nil {
		return nil, compress.Report{}, err
	}
	return compress.Repack(ctx, source, s, nil)
}

func readJPEG(ctx context.Context, input string) ([]byte, error) {
	if input != pipe {
		return compress.ReadJPEG(ctx, input)
	}
	r := bufio.NewReader(os.Stdin)
	if head, _ := r.Peek(picture.SniffLength); picture.Sniff(head) != picture.JPEG {
		return head, nil // enough to refuse it, though it may never end
	}
	return io.ReadAll(r)
}

// holdsJPEG reports whether a file is of the method jpeg.
func holdsJPEG(path string) (holds bool) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		_ = withNRP(path, func(file *codec.File) error { // its turn in the batch will report a fault
			holds = file.Info().JPEG != nil
			return nil
		})
	}
	return holds
}

// jpegReport is what info says about a repacked JPEG. docs/cli.md defines its fields.
type jpegReport struct {
	Bytes        int64             `json:"bytes"`
	Whole        bool              `json:"stored_whole"`
	Progressive  bool              `json:"progressive"`
	Scans        int               `json:"scans,omitempty"`
	Sampling     string            `json:"sampling,omitempty"`
	Quality      int               `json:"quality,omitempty"`
	ExactQuality bool              `json:"exact_quality"`
	Components   []componentReport `json:"components,omitempty"`
}

type componentReport struct {
	Name  string     `json:"name"`
	Steps [][]uint16 `json:"steps"`
}

func newJPEGReport(j *codec.JPEGInfo) *jpegReport {
	if j == nil {
		return nil
	}
	r := &jpegReport{
		Bytes: j.Size, Whole: j.Whole, Progressive: j.Progressive, Scans: j.Scans, Sampling: j.Sampling(),
		Quality: j.Quality, ExactQuality: j.ExactQuality,
	}
	for _, c := range j.Components {
		r.Components = append(r.Components, componentReport{c.Name, rows(c.Steps[:], 8)})
	}
	return r
}

func (r *jpegReport) addTo(s *sheet) {
	if r.Whole {
		s.add("JPEG", "%s bytes, stored whole", humanize.Comma(r.Bytes))
		return
	}
	kind, quality := "sequential", "about "
	if r.Progressive {
		kind = fmt.Sprintf("progressive in %d scans", r.Scans)
	}
	if r.ExactQuality {
		quality = ""
	}
	names := ""
	for _, c := range r.Components {
		names += c.Name
	}
	s.add("JPEG", "%s bytes, %s, %s", humanize.Comma(r.Bytes), kind, strings.TrimSpace(names+" "+r.Sampling))
	s.add("JPEG quality", "%s%d on libjpeg's scale", quality, r.Quality)
}
