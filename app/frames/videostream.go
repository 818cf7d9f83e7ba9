package frames

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

// videoStream is what ffmpeg says about itself and a file before it decodes anything.
type videoStream struct {
	filterVersion int // of libavfilter: 7057 for 7.57. Builds from source have no other number
	hasLibvpx     bool

	index, codec string // of the file's first video
	untaggedHD   bool
	codePoints   codec.CodePoints
	sideAlpha    bool // WebM keeps alpha beside the frames

	sound, tags, otherVideo bool // the file has these too
}

var (
	versionLine = lazyRegexp(`^\[info\] +libavfilter +(\d+)\. *(\d+)\.`)
	libvpxLine  = lazyRegexp(`^\[info\] +configuration:.* --enable-libvpx`)
	streamLine  = lazyRegexp(`^\[info\] +Stream #0:(\d+)\S*: (\w+): (\w+)(.*)`)
	layoutPart  = lazyRegexp(`, \w+(?:\(([^)]*)\))?, (\d+)x(\d+)`)
	alphaLine   = lazyRegexp(`(?i)^\[info\] {5,}alpha_mode *: 1`)
	tagLine     = lazyRegexp(`(?i)^\[info\] {5,}\S*(title|artist|author|copyright|comment|description|date|creation|location)\S* *: `)
)

// probeVideo asks ffmpeg about a file. That fails for want of an output; any other failure is left to the run that decodes.
func probeVideo(ctx context.Context, path string) *videoStream {
	log, _ := ffmpegCommand(ctx, nil, path).CombinedOutput()
	return parseVideoStream(string(log))
}

func parseVideoStream(log string) *videoStream {
	s, within := &videoStream{}, false
	for line := range strings.Lines(log) {
		if m := streamLine().FindStringSubmatch(line); m != nil {
			isVideo := m[2] == "Video" && !strings.Contains(m[4], "(attached pic)")
			if within = isVideo && s.index == ""; within {
				s.index, s.codec = m[1], m[3]
				s.readLayout(m[4])
			}
			s.sound, s.otherVideo = s.sound || m[2] == "Audio" || m[2] == "Subtitle", s.otherVideo || m[2] == "Video" && !within
		} else if m := versionLine().FindStringSubmatch(line); m != nil && s.filterVersion == 0 {
			s.filterVersion = int(1000*number(m[1]) + number(m[2]))
		}
		s.hasLibvpx = s.hasLibvpx || libvpxLine().MatchString(line)
		s.sideAlpha = s.sideAlpha || within && (s.codec == "vp8" || s.codec == "vp9") && alphaLine().MatchString(line)
		s.tags = s.tags || tagLine().MatchString(line)
	}
	return s
}

// ffmpeg's names for the code points of ITU-T H.273.
var (
	matrixNames = strings.Fields("gbr bt709 fcc bt470bg smpte170m smpte240m ycgco bt2020nc bt2020c smpte2085 " +
		"chroma-derived-nc chroma-derived-c ictcp")
	primariesNames = []string{1: "bt709", 4: "bt470m", "bt470bg", "smpte170m", "smpte240m", "film", "bt2020", "smpte428", "smpte431",
		"smpte432", 22: "ebu3213"}
	transferNames = []string{1: "bt709", 4: "bt470m", "bt470bg", "smpte170m", "smpte240m", "linear", "log100", "log316", "iec61966-2-4",
		"bt1361e", "iec61966-2-1", "bt2020-10", "bt2020-12", "smpte2084", "smpte428", "arib-std-b67"}
)

// readLayout reads a text such as ", yuv420p(tv, bt2020nc/bt2020/smpte2084, progressive), 1280x720".
func (s *videoStream) readLayout(text string) {
	m := layoutPart().FindStringSubmatch(text)
	if m == nil {
		return
	}
	const unspecified = 2
	codeOf := func(names []string, name string) uint8 {
		return uint8(cmp.Or(max(slices.Index(names, name), 0), unspecified))
	}
	tagged := false
	for detail := range strings.SplitSeq(m[1], ", ") {
		names := strings.Split(detail, "/") // the matrix, the primaries and the transfer, or one name for all
		if len(names) != 3 {
			names = []string{detail, detail, detail}
		}
		tagged = tagged || slices.Contains(matrixNames, names[0])
		codes := codec.CodePoints{Primaries: codeOf(primariesNames, names[1]), Transfer: codeOf(transferNames, names[2])}
		if codes.Primaries != unspecified || codes.Transfer != unspecified {
			s.codePoints = codes
		}
	}
	// Players take a size beyond standard definition for BT.709. ffmpeg alone takes all for BT.601.
	s.untaggedHD = !tagged && (number(m[2]) >= 1280 || number(m[3]) > 576) && s.codec != "mjpeg"
}

// predates reports whether ffmpeg is known to be older than a version of libavfilter.
func (s *videoStream) predates(version int) bool {
	return s.filterVersion != 0 && s.filterVersion < version
}

// keepTimingFlag is the option that stops ffmpeg from dropping or repeating frames.
func (s *videoStream) keepTimingFlag() string {
	const ffmpeg51 = 8044
	if s.predates(ffmpeg51) {
		return "-vsync"
	}
	return "-fps_mode"
}

// filters logs each frame, and names the matrix where ffmpeg would guess wrong.
func (s *videoStream) filters() string {
	const ffmpeg42 = 7057
	filters := "showinfo=checksum=0"
	if s.predates(ffmpeg42) {
		filters = "showinfo"
	}
	if s.untaggedHD {
		filters += ",scale=in_color_matrix=bt709"
	}
	return filters
}

// decoderOptions chooses libvpx where there is alpha, which ffmpeg's own decoders ignore.
func (s *videoStream) decoderOptions() []string {
	if !s.sideAlpha || !s.hasLibvpx {
		return nil
	}
	return []string{"-c:" + s.index, map[string]string{"vp8": "libvpx", "vp9": "libvpx-vp9"}[s.codec]}
}

func (s *videoStream) notes() (notes []picture.Note) {
	add := func(note picture.Note, applies bool) {
		if applies {
			notes = append(notes, note)
		}
	}
	add(picture.SoundLeftOut, s.sound)
	add(picture.VideoTagsLeftOut, s.tags)
	add(picture.PicturesLeftOut, s.otherVideo)
	add(picture.VideoAlphaLeftOut, s.sideAlpha && !s.hasLibvpx)
	return notes
}
