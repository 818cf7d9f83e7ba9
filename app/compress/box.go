package compress

import (
	"fmt"
	"image"
	"regexp"
	"strconv"
	"strings"
)

// The third x is Cyrillic, as a Ukrainian keyboard types it.
var boxPattern = regexp.MustCompile(`^([1-9]\d{0,8})? *([x×х*])? *([1-9]\d{0,8})?$`)

// ParseBox reads the box to fit a picture in: 1600x1200, 1600x for a width, x1200 for a height, or 1600 for both.
func ParseBox(text string) (image.Point, error) {
	parts := boxPattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil || parts[1]+parts[3] == "" || parts[2] == "" && parts[3] != "" {
		return image.Point{}, fmt.Errorf("%q is not a box such as 1600x1200", text)
	}
	if parts[2] == "" {
		parts[3] = parts[1]
	}
	width, _ := strconv.Atoi(parts[1]) // a side that is left out is 0
	height, _ := strconv.Atoi(parts[3])
	return image.Pt(width, height), nil
}
