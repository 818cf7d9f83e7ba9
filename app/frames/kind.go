package frames

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture"
)

// Kind is what a file holds, as far as frames go.
type Kind int

// The kinds of file.
const (
	Unknown   Kind = iota // also a folder, or a file that cannot be read
	Still                 // one picture
	Animation             // a GIF, PNG or WebP of several frames
	Video                 // in a common container; ffmpeg may know others
	Sequence              // a .nrp file of a background method
)

// KindOf looks at the start of a regular file.
func KindOf(path string) Kind {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return Unknown // reading a pipe would use it up
	}
	file, err := os.Open(path)
	if err != nil {
		return Unknown
	}
	defer func() { _ = file.Close() }()
	head := make([]byte, picture.SniffLength)
	n, _ := io.ReadFull(file, head) // a short file gives what it has
	head = head[:n]
	switch format := picture.Sniff(head); {
	case format == picture.NRP && isSequence(file):
		return Sequence
	case demux.IsAnimated(file, sizeOf(path)):
		return Animation
	case format != "":
		return Still
	case picture.IsVideo(head):
		return Video
	}
	return Unknown
}

// Holds reports whether path stands for frames on its own. A video's extension counts for content that is not known.
func Holds(path string) bool {
	if kind := KindOf(path); kind != Unknown {
		return kind != Still
	}
	return IsPattern(path) || slices.Contains(VideoExtensions(), extensionOf(path))
}

func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// VideoExtensions lists the usual endings of videos, in lower case and without the dot.
func VideoExtensions() []string {
	return strings.Fields("mp4 m4v mov mkv webm avi mpg mpeg ts mts m2ts wmv asf flv ogv 3gp mxf y4m h264 ivf nut")
}

func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}
