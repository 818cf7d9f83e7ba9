package timeline

import (
	"context"

	"nrp-studio/app/frames"
)

const (
	recentBytes = 96 << 20
	// Reading on through this many frames is sooner than starting a video again.
	longestSkip = 100
)

// cursor gives a clip's frames in any order. It keeps the latest ones, for steps back.
type cursor struct {
	clip   *frames.Clip
	reader *frames.Reader
	next   int            // the index that reader gives next
	recent []frames.Frame // those just before next
}

func (c *cursor) frame(ctx context.Context, clip *frames.Clip, index int) (frames.Frame, error) {
	skip := longestSkip
	if clip.Kind == frames.Still {
		skip = 0
	}
	if c.reader == nil || clip != c.clip || index < c.next-len(c.recent) || index > c.next+skip {
		c.close()
		reader, err := clip.Open(index)
		if err != nil {
			return frames.Frame{}, err
		}
		c.clip, c.reader, c.next = clip, reader, index
	}
	for c.next <= index {
		frame, err := c.reader.Next(ctx)
		if err != nil {
			c.close()
			return frames.Frame{}, err
		}
		if len(c.recent) >= max(2, recentBytes/len(frame.Pixels.Pix)) {
			c.recent[0] = frames.Frame{}
			c.recent = c.recent[1:]
		}
		c.recent = append(c.recent, frame)
		c.next++
	}
	return c.recent[len(c.recent)-(c.next-index)], nil
}

func (c *cursor) close() {
	if c.reader != nil {
		c.reader.Close()
	}
	*c = cursor{}
}
