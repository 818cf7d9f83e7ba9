// Package frames turns videos, animations and numbered pictures into .nrp sequences and back, one frame at a
// time. Messages count frames from 1, as people do; indices count from 0.
package frames

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"nrp-studio/app/internal/natural"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// DefaultDuration is how long a frame lasts when its source has no timing.
const DefaultDuration = time.Second / 25

// Frame is one picture of a sequence, at 8 bits a sample.
type Frame struct {
	Pixels   *raster.Image
	Duration time.Duration
}

// Clip names the files that frames come from.
type Clip struct {
	Path     string        // the file or folder, or the first of several pictures
	Files    []string      // in the order of their frames
	Kind     Kind          // Still for one picture a file
	Duration time.Duration // when not 0, every frame's, in place of the source's timing
}

// NewClip finds the frames in a video, an animation, a sequence, a folder of pictures, pictures named by a
// pattern such as f%04d.png, or several pictures. Pictures are put in natural order.
func NewClip(paths ...string) (Clip, error) {
	if len(paths) != 1 {
		return clipOfPictures(paths)
	}
	path := paths[0]
	info, err := os.Stat(path)
	switch pattern, _ := ParsePattern(path); {
	case IsPattern(path):
		clip, err := clipOfFolder(filepath.Dir(path), pattern.matches)
		if errors.Is(err, errNoPictures) {
			err = fmt.Errorf("%s: no file has a name of this pattern", path)
		}
		return clip, err
	case err != nil:
		return Clip{}, err
	case info.IsDir():
		return clipOfFolder(path, isPictureName)
	}
	return Clip{Path: path, Files: paths, Kind: cmp.Or(KindOf(path), Video)}, nil
}

// ClipAround is NewClip for a dialog that picks one file. A still picture stands for those beside it whose
// names differ in their last number alone, or for its whole folder if its name has no number.
func ClipAround(path string) (Clip, error) {
	if KindOf(path) != Still {
		return NewClip(path)
	}
	pattern, ok := patternAround(path)
	if !ok {
		return clipOfFolder(filepath.Dir(path), isPictureName)
	}
	return clipOfFolder(filepath.Dir(path), pattern.matches)
}

func isPictureName(name string) bool {
	extension := extensionOf(name)
	return extension != "nrp" && !strings.HasPrefix(name, ".") && slices.Contains(picture.Extensions(), extension)
}

var errNoPictures = errors.New("the folder holds no pictures to take as frames")

func clipOfFolder(folder string, wanted func(name string) bool) (Clip, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Clip{}, err
	}
	var files []string
	for _, entry := range entries {
		if !entry.IsDir() && wanted(entry.Name()) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	if len(files) == 0 {
		return Clip{}, named(folder, errNoPictures)
	}
	clip, err := clipOfPictures(files)
	clip.Path = filepath.Clean(folder)
	return clip, err
}

func clipOfPictures(paths []string) (Clip, error) {
	if len(paths) == 0 {
		return Clip{}, errors.New("no frames are named")
	}
	files := slices.SortedFunc(slices.Values(paths), natural.Compare)
	return Clip{Path: files[0], Files: files, Kind: Still}, nil
}

// Bytes is the size of the clip's files.
func (c Clip) Bytes() (total int64) {
	for _, file := range c.Files {
		total += sizeOf(file)
	}
	return total
}

// OutputPath is where the clip's .nrp file goes unless the user says otherwise: beside it, under its name.
func (c Clip) OutputPath() string {
	if slices.Contains(c.Files, c.Path) {
		return strings.TrimSuffix(c.Path, filepath.Ext(c.Path)) + ".nrp"
	}
	if base := filepath.Base(c.Path); base == "." || base == ".." {
		if folder, err := filepath.Abs(c.Path); err == nil {
			return filepath.Join(c.Path, filepath.Base(folder)+".nrp")
		}
	}
	return c.Path + ".nrp"
}
