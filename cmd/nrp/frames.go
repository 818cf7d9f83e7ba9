package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"nrp-studio/app/frames"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
)

// frameProgress returns what draws a progress bar for frames, and what clears it.
func frameProgress() (progress frames.Progress, finish func()) {
	bar := newProgressBar()
	return func(done, total int) { bar.show(float64(done) / float64(max(total, done+1))) }, bar.clear
}

func frameCount(n int) string {
	if n == 1 {
		return "1 frame"
	}
	return fmt.Sprintf("%d frames", n)
}

func addFrameFlag(cmd *cobra.Command, frame *int, help string) {
	addFlag(cmd, frame, "frame", "N", help, between(1, 1<<30))
}

// checkFrame refuses --frame for a still picture, which has only the first.
func checkFrame(frame int, file *codec.File) error {
	if count := file.Info().Frames; frame > count {
		return fmt.Errorf("there is no frame %d: it has %s", frame, frameCount(count))
	}
	return nil
}

// detail reads the block from the frame that was asked for.
func (c *inspectCall) detail(ctx context.Context, file *codec.File) (*inspect.Detail, error) {
	if err := checkFrame(c.frame, file); err != nil {
		return nil, err
	}
	if c.frame <= 1 {
		return file.Detail(c.at, c.channel)
	}
	reader, err := codec.NewSequenceReader(file)
	if err != nil {
		return nil, err
	}
	return reader.Detail(ctx, c.frame-1, c.at, c.channel)
}

// sequenceReport is what info adds for a sequence. Frames count from 1.
type sequenceReport struct {
	Seconds      float64   `json:"seconds"`
	Plays        int       `json:"plays"` // 0 is for ever
	KeyFrames    []int     `json:"key_frames"`
	FrameBytes   []int64   `json:"frame_bytes"`
	FrameSeconds []float64 `json:"frame_seconds"`
}

func newSequenceReport(file *codec.File) *sequenceReport {
	if !file.Info().Method.IsForFrames() {
		return nil
	}
	r := &sequenceReport{Plays: file.Info().Plays}
	for index, frame := range file.Frames() {
		r.Seconds = (frame.Start + frame.Duration).Seconds()
		r.FrameBytes, r.FrameSeconds = append(r.FrameBytes, frame.Bytes), append(r.FrameSeconds, frame.Duration.Seconds())
		if frame.Key {
			r.KeyFrames = append(r.KeyFrames, index+1)
		}
	}
	return r
}

func (r *sequenceReport) addTo(s *sheet) {
	s.add("Key frames", "%d", len(r.KeyFrames))
	if r.Seconds > 0 {
		s.add("Duration", "%.3f s, %.5g frames a second", r.Seconds, float64(len(r.FrameBytes))/r.Seconds)
	}
	if r.Plays == 0 {
		s.add("Plays", "for ever")
	} else {
		s.add("Plays", "%d", r.Plays)
	}
}
