package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"nrp-studio/codec"
)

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
