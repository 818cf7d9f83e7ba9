package frames

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"nrp-studio/app/internal/system"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// ErrNoFFmpeg reports a video on a machine that has no ffmpeg.
var ErrNoFFmpeg = errors.New("reading a video needs ffmpeg, which is not installed or not on the PATH " +
	"(on Debian: sudo apt install ffmpeg); numbered pictures and animations open without it")

// video is the source for whatever ffmpeg reads. Pixels come as PAM on its output, and timing in its log.
type video struct {
	path   string
	stream *videoStream // nil until the first frame is asked for
	*decoding

	formats string // that ffmpeg may choose from
	trusted bool   // ffmpeg may pass over the frames before a seek itself
	read    int    // the index of the frame that readAhead gives next

	ahead    *raster.Image // a frame's duration is known only once the next has come
	shown    shownFrame
	duration time.Duration
}

// decoding is one run of ffmpeg.
type decoding struct {
	stop    context.CancelFunc
	pixels  *bufio.Reader
	log     *videoLog
	wait    func() error
	index   int  // of the frame that comes next
	trimmed bool // it passes over the first frames
}

var pamFormats = []string{1: "gray", "ya8", "rgb24", "rgba"} // by their channels

func openVideo(path string, first int) (*video, error) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return nil, ErrNoFFmpeg
	}
	absolute, err := filepath.Abs(path)
	return &video{path: absolute, formats: strings.Join(pamFormats[1:], "|"), trusted: true, read: first}, err
}

// ffmpegCommand reads a file, with options before and after it.
func ffmpegCommand(ctx context.Context, before []string, path string, after ...string) *exec.Cmd {
	// The prefix keeps a name from being read as an option or a protocol, and the list holds a playlist to files.
	input := []string{"-nostdin", "-nostats", "-loglevel", "repeat+level+info", "-protocol_whitelist", "file", "-i", "file:" + path}
	command := system.Windowless(exec.CommandContext(ctx, "ffmpeg", slices.Concat(before, input, after)...))
	command.Env = append(command.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	return command
}

// start runs ffmpeg, in place of any earlier run.
func (v *video) start() error {
	_ = v.Close()
	d := &decoding{trimmed: v.trusted && v.read > 0}
	filters := v.stream.filters() + ",format=" + v.formats
	if d.trimmed {
		d.index, filters = v.read, fmt.Sprintf("trim=start_frame=%d,%s", v.read, filters)
	}
	ctx, stop := context.WithCancel(context.Background())
	// Without tags and chapters to copy, no text from the file is logged among the frames.
	command := ffmpegCommand(ctx, v.stream.decoderOptions(), v.path, "-map", "0:V:0", "-map_metadata", "-1", "-map_chapters", "-1",
		"-vf", filters, v.stream.keepTimingFlag(), "passthrough", "-f", "image2pipe", "-c:v", "pam", "pipe:1")
	pixels, pixelsErr := command.StdoutPipe()
	log, logErr := command.StderrPipe()
	if err := errors.Join(pixelsErr, logErr, command.Start()); err != nil {
		stop()
		return fmt.Errorf("cannot start ffmpeg: %w", err)
	}
	d.stop, d.pixels, d.log = stop, bufio.NewReader(pixels), readVideoLog(log)
	d.wait = sync.OnceValue(func() error {
		d.log.drain()
		return command.Wait()
	})
	v.decoding = d
	return nil
}

func (v *video) Close() error {
	if v.decoding != nil {
		v.stop()
		_ = v.wait() // it reports only that it was stopped
	}
	return nil
}

func (v *video) next(ctx context.Context) (sourceFrame, error) {
	if v.decoding == nil {
		v.stream = probeVideo(ctx, v.path)
		if err := v.start(); err != nil {
			return sourceFrame{}, err
		}
	}
	if v.ahead == nil {
		if err := v.readAhead(ctx); err != nil {
			return sourceFrame{}, err
		}
		v.duration = v.shown.usualDuration
	}
	pixels, shown := v.ahead, v.shown
	switch err := v.readAhead(ctx); {
	case err == nil && v.shown.start > shown.start:
		v.duration = v.shown.start - shown.start
	case err != nil && !errors.Is(err, io.EOF):
		return sourceFrame{}, err
	}
	return sourceFrame{
		Picture: v.describe(pixels, shown), duration: v.duration, plays: 1, reduced: shown.deep(), faulty: v.log.complaint() != "",
	}, nil
}

func (v *video) describe(pixels *raster.Image, shown shownFrame) *picture.Picture {
	p := &picture.Picture{Pixels: pixels, Frames: shown.count, Notes: v.stream.notes()}
	if v.stream.codePoints.IsSet() {
		p.SetCodePoints(v.stream.codePoints)
	}
	if shape := shown.shape; shape.X != shape.Y && shape.X > 0 && shape.Y > 0 {
		p.Resolution = codec.Resolution{X: float64(shape.Y), Y: float64(shape.X), Relative: true}
		p.Notes = append(p.Notes, picture.PixelsNotSquare)
	}
	if v.log.lightLevels.Load() {
		p.Notes = append(p.Notes, picture.LightLevelsLeftOut)
	}
	if v.log.profile.Load() {
		p.Notes = append(p.Notes, picture.VideoProfileLeftOut)
	}
	return p
}

// readAhead gets the frame with the index v.read. When a stream changes format, ffmpeg builds its filters anew:
// trim then counts from 0 again, and the output keeps the channels of the first frame. Either needs another run.
func (v *video) readAhead(ctx context.Context) error {
	for v.ahead = nil; ctx.Err() == nil; {
		pixels, shown, err := v.frame(ctx)
		switch {
		case v.trimmed && (shown.rebuilt || err != nil && v.log.rebuilt.Load()):
			v.trusted = false
		case err != nil:
			return err
		case shown.size != pixels.Bounds().Size():
			return unequalSize(fmt.Sprintf("frame %d", v.index), shown.size, pixels.Bounds().Size())
		case shown.rebuilt && widerOf(pixels.Format, shown.needs()) != pixels.Format:
			v.formats, v.trusted = pamFormats[widerOf(pixels.Format, shown.needs()).Channels], false
		case v.index <= v.read:
			continue
		default:
			v.ahead, v.shown, v.read = pixels, shown, v.index
			return nil
		}
		if err := v.start(); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (d *decoding) frame(ctx context.Context) (*raster.Image, shownFrame, error) {
	defer context.AfterFunc(ctx, d.stop)()
	if _, err := d.pixels.Peek(1); err != nil {
		return nil, shownFrame{}, d.end()
	}
	pixels, err := readPAM(d.pixels)
	if err != nil {
		return nil, shownFrame{}, err
	}
	shown, ok := <-d.log.frames
	if !ok {
		return nil, shown, errors.New("ffmpeg gave a frame without its time")
	}
	d.index++
	return pixels, shown, nil
}

func (d *decoding) end() error {
	err := d.wait()
	switch complaint := d.log.complaint(); {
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
