package frames

import (
	"bufio"
	"image"
	"io"
	"math"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"nrp-studio/internal/raster"
)

// shownFrame is what ffmpeg's showinfo filter says about a frame and its stream.
type shownFrame struct {
	start         time.Duration
	usualDuration time.Duration
	size          image.Point
	shape         image.Point // the width and height of a pixel, or 0 for one of them
	format        string      // ffmpeg's name for it
	count         int         // an estimate of the stream's frames, or 0
	rebuilt       bool        // the stream has changed format, at this frame or before
}

var (
	deepFormat  = lazyRegexp(`(9|10|12|14|16|32|48|64)[lb]e$`)
	greyFormat  = lazyRegexp(`^(gray|ya\d|mono)`)
	alphaFormat = lazyRegexp(`^(yuva|ya\d|gbrap|ayuv|vuya|rgba|bgra|argb|abgr)`)
)

// deep reports whether the frame has more than 8 bits a sample.
func (f shownFrame) deep() bool { return deepFormat().MatchString(f.format) }

// needs returns the channels that hold the frame.
func (f shownFrame) needs() raster.Format {
	format := raster.RGB8
	if greyFormat().MatchString(f.format) {
		format = raster.Grey8
	}
	if alphaFormat().MatchString(f.format) {
		format.Channels++
	}
	return format
}

// videoLog follows ffmpeg's log.
type videoLog struct {
	frames               chan shownFrame // closed at the end of the log
	firstError           atomic.Pointer[string]
	rebuilt              atomic.Bool
	lightLevels, profile atomic.Bool // frames carry these
}

const errorText = `\[(?:error|fatal)\] (?:file:.*: )?([^\r\n]+)`

// The log first describes the file, whose tags may hold any text, so there only whole lines count. After mappingLine,
// ffmpeg 7 logs from several threads: a message may start inside another's line, and then lacks its prefix.
var (
	lengthLine     = lazyRegexp(`^\[info\]   Duration: (\d+):(\d+):([\d.]+),`)
	earlyErrorLine = lazyRegexp(`^(?:\[[^\]]* @ \w+\] )*` + errorText)
	mappingLine    = lazyRegexp(`^\[info\] Stream mapping:`)

	configMessage  = lazyRegexp(`config in time_base: (\d+)/([1-9]\d*), frame_rate: (\d+)/(\d+)`)
	frameMessage   = lazyRegexp(`n: *\d+ pts: *(\S+) +pts_time:.*? fmt:(\S+) .*?sar:(\d{1,10})/(\d{1,10}) s:(\d{1,6})x(\d{1,6}) `)
	errorMessage   = lazyRegexp(errorText)
	lightsMessage  = lazyRegexp(`(?i)side data - .*(mastering display|content light level)`)
	profileMessage = lazyRegexp(`side data - .*(ICC profile|side data type 15 )`)
)

func readVideoLog(r io.Reader) *videoLog {
	// Tiny frames pile up in ffmpeg's buffer while their lines are already written.
	log := &videoLog{frames: make(chan shownFrame, 1<<12)}
	go log.follow(bufio.NewReader(r))
	return log
}

func (l *videoLog) follow(in *bufio.Reader) {
	defer close(l.frames)
	length := l.readDescription(in)
	frame := shownFrame{usualDuration: DefaultDuration}
	var tick float64 // in seconds
	for configured := false; ; {
		line, err := in.ReadString('\n')
		if err != nil {
			return
		}
		if m := errorMessage().FindStringSubmatch(line); m != nil {
			l.firstError.CompareAndSwap(nil, &m[1])
		}
		if m := frameMessage().FindStringSubmatch(line); m != nil {
			frame.start, frame.format = seconds(number(m[1])*tick), m[2]
			frame.shape, frame.size = point(m[3], m[4]), point(m[5], m[6])
			l.frames <- frame
		} else if m := configMessage().FindStringSubmatch(line); m != nil {
			tick, frame.rebuilt, configured = number(m[1])/number(m[2]), configured, true
			l.rebuilt.Store(frame.rebuilt)
			if frames, per := number(m[3]), number(m[4]); frames > 0 && per > 0 {
				frame.usualDuration, frame.count = seconds(per/frames), int(min(math.Round(length*frames/per), math.MaxInt32))
			}
		} else if lightsMessage().MatchString(line) {
			l.lightLevels.Store(true)
		} else if profileMessage().MatchString(line) {
			l.profile.Store(true)
		}
	}
}

// readDescription reads up to mappingLine, and returns the file's length in seconds.
func (l *videoLog) readDescription(in *bufio.Reader) (length float64) {
	for {
		line, err := in.ReadString('\n')
		if err != nil || mappingLine().MatchString(line) {
			return length
		}
		if m := lengthLine().FindStringSubmatch(line); m != nil {
			length = 3600*number(m[1]) + 60*number(m[2]) + number(m[3])
		} else if m := earlyErrorLine().FindStringSubmatch(line); m != nil {
			l.firstError.CompareAndSwap(nil, &m[1])
		}
	}
}

// drain waits for the end of the log.
func (l *videoLog) drain() {
	for open := true; open; {
		_, open = <-l.frames
	}
}

// complaint is ffmpeg's first error, or "".
func (l *videoLog) complaint() string {
	if first := l.firstError.Load(); first != nil {
		return *first
	}
	return ""
}

// number is 0 for a word such as NOPTS.
func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func point(x, y string) image.Point { return image.Pt(int(number(x)), int(number(y))) }

// seconds rounds to the microseconds that a file stores, so that durations add up without drift.
func seconds(s float64) time.Duration { return time.Duration(math.Round(s*1e6)) * time.Microsecond }

// lazyRegexp spares the start of a program that reads no video.
func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
