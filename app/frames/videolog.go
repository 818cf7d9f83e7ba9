package frames

import (
	"bufio"
	"image"
	"io"
	"math"
	"regexp"
	"strconv"
	"sync/atomic"
	"time"

	"nrp-studio/app/picture"
)

// shownFrame is what ffmpeg's showinfo filter says about a frame and its stream.
type shownFrame struct {
	start         time.Duration
	usualDuration time.Duration
	size          image.Point
	deep          bool // it has more than 8 bits a sample
	count         int  // an estimate of the stream's frames, or 0
	sound, tags   bool // the file has these beside its frames
}

func (f shownFrame) notes() (notes []picture.Note) {
	if f.sound {
		notes = append(notes, picture.SoundLeftOut)
	}
	if f.tags {
		notes = append(notes, picture.VideoTagsLeftOut)
	}
	return notes
}

// videoLog follows ffmpeg's log.
type videoLog struct {
	frames     chan shownFrame // closed at the end of the log
	firstError atomic.Pointer[string]
}

const showinfoPrefix = `^\[Parsed_showinfo_\d+ @ \w+\] \[info\] `

var (
	lengthLine = regexp.MustCompile(`^\[info\]   Duration: (\d+):(\d+):([\d.]+),`)
	configLine = regexp.MustCompile(showinfoPrefix + `config in time_base: (\d+)/([1-9]\d*), frame_rate: (\d+)/(\d+)`)
	frameLine  = regexp.MustCompile(showinfoPrefix + `n: *\d+ pts: *(\S+) .* fmt:(\S+) .* s:(\d{1,6})x(\d{1,6}) `)
	errorLine  = regexp.MustCompile(`^(?:\[[^\]]* @ \w+\] )*\[(?:error|fatal)\] (?:file:.*: )?(.+)`)
	soundLine  = regexp.MustCompile(`^\[info\] +Stream #0:\d+\S*: (Audio|Subtitle):`)
	tagLine    = regexp.MustCompile(`(?i)^\[info\] {5,}\S*(title|artist|author|copyright|comment|description|date|creation|location)\S* *: `)
	deepFormat = regexp.MustCompile(`(9|10|12|14|16|32|48|64)[lb]e$`)
)

func readVideoLog(r io.Reader) *videoLog {
	// Tiny frames pile up in ffmpeg's buffer while their lines are already written.
	log := &videoLog{frames: make(chan shownFrame, 1<<12)}
	go log.follow(bufio.NewReader(r))
	return log
}

func (l *videoLog) follow(in *bufio.Reader) {
	defer close(l.frames)
	frame := shownFrame{usualDuration: DefaultDuration}
	var length, tick float64 // in seconds
	for {
		line, err := in.ReadString('\n')
		if err != nil {
			return
		}
		if m := frameLine.FindStringSubmatch(line); m != nil {
			frame.start = seconds(number(m[1]) * tick)
			frame.deep, frame.size = deepFormat.MatchString(m[2]), image.Pt(int(number(m[3])), int(number(m[4])))
			l.frames <- frame
		} else if m := configLine.FindStringSubmatch(line); m != nil {
			tick = number(m[1]) / number(m[2])
			if frames, per := number(m[3]), number(m[4]); frames > 0 && per > 0 {
				frame.usualDuration, frame.count = seconds(per/frames), int(min(math.Round(length*frames/per), math.MaxInt32))
			}
		} else if m := lengthLine.FindStringSubmatch(line); m != nil {
			length = 3600*number(m[1]) + 60*number(m[2]) + number(m[3])
		} else if m := errorLine.FindStringSubmatch(line); m != nil {
			l.firstError.CompareAndSwap(nil, &m[1])
		} else {
			frame.sound, frame.tags = frame.sound || soundLine.MatchString(line), frame.tags || tagLine.MatchString(line)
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

// seconds rounds to the microseconds that a file stores, so that durations add up without drift.
func seconds(s float64) time.Duration { return time.Duration(math.Round(s*1e6)) * time.Microsecond }
