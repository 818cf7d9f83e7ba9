package frames

import (
	"context"
	"errors"
	"io"
	"os"

	"nrp-studio/app/picture"
)

// animation is the source for an animated GIF, PNG or WebP.
type animation struct {
	io.Closer
	*picture.Animation
}

func openAnimation(path string) (*animation, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	frames, err := picture.OpenAnimation(file, sizeOf(path))
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &animation{file, frames}, nil
}

func (a *animation) next(ctx context.Context) (sourceFrame, error) {
	still, duration, err := a.Next(ctx)
	if err != nil {
		return sourceFrame{}, err
	}
	return sourceFrame{
		Frame: Frame{Pixels: still.Pixels, Duration: duration}, profile: still.Profile, exif: still.EXIF,
		count: still.Frames, plays: a.Plays(), reduced: still.Has(picture.FramesHave8Bits),
	}, nil
}
