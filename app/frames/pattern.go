package frames

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Pattern names numbered files in one folder.
type Pattern struct {
	folder, before, after string
	digits                int
}

var (
	placeholder = regexp.MustCompile(`^(.*)%(\d{0,2})d(.*)$`)
	lastNumber  = regexp.MustCompile(`^(|.*\D)\d+(\D*)$`)
)

// ParsePattern reads a path whose name holds %d or the like of %04d. Any other percent sign is plain text.
func ParsePattern(path string) (Pattern, bool) {
	m := placeholder.FindStringSubmatch(filepath.Base(path))
	if m == nil {
		return Pattern{}, false
	}
	digits, _ := strconv.Atoi(m[2]) // none is 0
	return Pattern{folder: filepath.Dir(path), before: m[1], after: m[3], digits: digits}, true
}

// IsPattern reports whether path is a pattern, and not the name of a file.
func IsPattern(path string) bool {
	_, isPattern := ParsePattern(path)
	_, err := os.Stat(path)
	return isPattern && err != nil
}

// PatternFor returns the pattern that puts a number before the extension of path, wide enough for count frames.
func PatternFor(path string, count int) Pattern {
	extension := filepath.Ext(path)
	return Pattern{
		folder: filepath.Dir(path), before: strings.TrimSuffix(filepath.Base(path), extension) + "-", after: extension,
		digits: max(4, len(strconv.Itoa(count))),
	}
}

func patternAround(path string) (Pattern, bool) {
	extension := filepath.Ext(path)
	m := lastNumber.FindStringSubmatch(strings.TrimSuffix(filepath.Base(path), extension))
	if m == nil {
		return Pattern{}, false
	}
	return Pattern{folder: filepath.Dir(path), before: m[1], after: m[2] + extension}, true
}

// Path names the file of the frame with this index. The first is number 1.
func (p Pattern) Path(index int) string {
	return filepath.Join(p.folder, fmt.Sprintf("%s%0*d%s", p.before, p.digits, index+1, p.after))
}

// String is the pattern as ParsePattern reads it.
func (p Pattern) String() string {
	return filepath.Join(p.folder, fmt.Sprintf("%s%%0%dd%s", p.before, max(p.digits, 1), p.after))
}

func (p Pattern) matches(name string) bool {
	name, hasBefore := strings.CutPrefix(name, p.before)
	name, hasAfter := strings.CutSuffix(name, p.after)
	return hasBefore && hasAfter && name != "" && strings.Trim(name, "0123456789") == ""
}
