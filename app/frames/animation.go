package frames

import (
	"context"
	"errors"
	"io"

	"nrp-studio/app/internal/system"
	"nrp-studio/app/picture"
)

// animation is the source for an animated GIF, PNG or WebP.
type animation struct {
	io.Closer
	*picture.Animation
}

func openAnimation(path string) (*animation, error) {
	file, err := system.Open(path)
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
	return sourceFrame{Picture: still, duration: duration, plays: a.Plays(), reduced: err == nil && still.Has(picture.FramesHave8Bits)}, err
}
