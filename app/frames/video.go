package frames

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// ErrNoFFmpeg reports a video on a machine that has no ffmpeg.
var ErrNoFFmpeg = errors.New("reading a video needs ffmpeg, which is not installed or not on the PATH " +
	"(on Debian: sudo apt install ffmpeg); numbered pictures and animations open without it")

// keepTimingFlag is the option that stops ffmpeg from dropping or repeating frames. Version 5.1 renamed it.
var keepTimingFlag = sync.OnceValue(func() string {
	if exec.Command("ffmpeg", "-fps_mode", "passthrough", "-version").Run() != nil {
		return "-vsync"
	}
	return "-fps_mode"
})

// video is the source for whatever ffmpeg reads. Pixels come as PAM on its output, and timing in its log.
type video struct {
	command *exec.Cmd
	stop    context.CancelFunc
	pixels  *bufio.Reader
	log     *videoLog
	wait    func() error

	ahead    *raster.Image // a frame's duration is known only once the next has come
	shown    shownFrame
	duration time.Duration
	index    int
}

func ffmpegArguments(path string, first int) ([]string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return []string{
		"-hide_banner", "-nostdin", "-nostats", "-loglevel", "level+info",
		// The prefix keeps a name from being read as an option or a protocol, and the list holds a playlist to files.
		"-protocol_whitelist", "file", "-i", "file:" + absolute,
		"-map", "0:V:0", "-vf", fmt.Sprintf("trim=start_frame=%d,showinfo=checksum=0,format=gray|ya8|rgb24|rgba", first),
		keepTimingFlag(), "passthrough", "-f", "image2pipe", "-c:v", "pam", "pipe:1",
	}, nil
}

func openVideo(path string, first int) (*video, error) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return nil, ErrNoFFmpeg
	}
	arguments, err := ffmpegArguments(path, first)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	v := &video{command: exec.CommandContext(ctx, "ffmpeg", arguments...), stop: stop, index: first}
	v.command.Env = append(v.command.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	pixels, pixelsErr := v.command.StdoutPipe()
	log, logErr := v.command.StderrPipe()
	if err := errors.Join(pixelsErr, logErr, v.command.Start()); err != nil {
		stop()
		return nil, fmt.Errorf("cannot start ffmpeg: %w", err)
	}
	v.pixels, v.log = bufio.NewReader(pixels), readVideoLog(log)
	v.wait = sync.OnceValue(func() error {
		v.log.drain()
		return v.command.Wait()
	})
	return v, nil
}

func (v *video) Close() error {
	v.stop()
	_ = v.wait() // it reports only that it was stopped
	return nil
}

func (v *video) next(ctx context.Context) (sourceFrame, error) {
	defer context.AfterFunc(ctx, v.stop)()
	if v.ahead == nil {
		if err := v.readAhead(); err != nil {
			return sourceFrame{}, err
		}
		v.duration = v.shown.usualDuration
	}
	pixels, shown := v.ahead, v.shown
	switch err := v.readAhead(); {
	case err == nil && v.shown.size != shown.size:
		return sourceFrame{}, unequalSize(fmt.Sprintf("frame %d", v.index+2), v.shown.size, shown.size)
	case err == nil && v.shown.start > shown.start:
		v.duration = v.shown.start - shown.start
	case err != nil && !errors.Is(err, io.EOF):
		return sourceFrame{}, err
	}
	v.index++
	return sourceFrame{
		Picture: &picture.Picture{Pixels: pixels, Frames: shown.count, Notes: shown.notes()}, duration: v.duration, plays: 1,
		reduced: shown.deep, faulty: v.log.complaint() != "",
	}, nil
}

func (v *video) readAhead() error {
	v.ahead = nil
	if _, err := v.pixels.Peek(1); err != nil {
		return v.end()
	}
	pixels, err := readPAM(v.pixels)
	if err != nil {
		return err
	}
	shown, ok := <-v.log.frames
	if !ok {
		return errors.New("ffmpeg gave a frame without its time")
	}
	v.ahead, v.shown = pixels, shown
	return nil
}

func (v *video) end() error {
	err := v.wait()
	switch complaint := v.log.complaint(); {
	case err == nil:
		return io.EOF
	case strings.Contains(complaint, "matches no streams"):
		return errors.New("the file holds no video")
	case complaint != "":
		return fmt.Errorf("ffmpeg cannot read it: %q", complaint)
	default:
		return fmt.Errorf("ffmpeg failed: %w", err)
	}
}

// readPAM reads one picture as ffmpeg writes it.
func readPAM(in *bufio.Reader) (*raster.Image, error) {
	var width, height, channels int
	var kind string
	_, err := fmt.Fscanf(in, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL 255\nTUPLTYPE %s\nENDHDR\n", &width, &height, &channels, &kind)
	if err != nil || width < 1 || height < 1 || channels < 1 || channels > 4 {
		return nil, errors.New("ffmpeg gave something other than a frame")
	}
	if max(width, height) > 1<<16 || width*height > 1<<28 {
		return nil, fmt.Errorf("frames of %dx%d are too large", width, height)
	}
	pixels := raster.New(width, height, raster.Format{Channels: channels, Depth: 8})
	if _, err := io.ReadFull(in, pixels.Pix); err != nil {
		return nil, errors.New("ffmpeg stopped inside a frame")
	}
	return pixels, nil
}
