package kit

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2/lang"
	"github.com/dustin/go-humanize"
)

// Bytes writes a size in decimal units, to three digits or so.
func Bytes(n int64) string {
	size := float64(n)
	switch {
	case n < 1000:
		return fmt.Sprintf(lang.L("%d B"), n)
	case n < 999_950:
		return fmt.Sprintf(lang.L("%.1f kB"), size/1e3)
	case n < 999_995_000:
		return fmt.Sprintf(lang.L("%.2f MB"), size/1e6)
	default:
		return fmt.Sprintf(lang.L("%.2f GB"), size/1e9)
	}
}

// Count writes a whole number with its thousands set apart by a space, which reads the same in every language.
func Count(n int64) string { return strings.ReplaceAll(humanize.Comma(n), ",", "\u00a0") }

// PSNR writes decibels, or says that there is no error.
func PSNR(decibels float64) string {
	if math.IsInf(decibels, 1) {
		return lang.L("exact")
	}
	return fmt.Sprintf(lang.L("%.2f dB"), decibels)
}

// Ratio writes how many times smaller something is.
func Ratio(r float64) string {
	if r < 10 {
		return fmt.Sprintf("%.2f : 1", r)
	}
	return fmt.Sprintf("%.1f : 1", r)
}
