package search

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
)

// Target is a largest file size, a least PSNR or a least SSIMULACRA 2. The first that is not 0 counts.
type Target struct {
	Bytes       int64
	PSNR        float64 // decibels
	SSIMULACRA2 float64 // up to 100
}

// IsSet reports whether the target asks for anything.
func (t Target) IsSet() bool { return t != Target{} }

func (t Target) isMetBy(r Result) bool {
	if t.Bytes > 0 {
		return int64(len(r.Data)) <= t.Bytes
	}
	return t.surplus(r) >= 0
}

func (t Target) isByScore() bool { return t.Bytes <= 0 && t.PSNR == 0 && t.SSIMULACRA2 != 0 }

// surplus is how far a result's PSNR or score lies above the target's.
func (t Target) surplus(r Result) float64 {
	if t.isByScore() {
		return r.SSIMULACRA2 - t.SSIMULACRA2
	}
	return r.PSNR - t.PSNR
}

// margin is how far a result is from missing the target, in what one step of quality usually changes.
func (t Target) margin(r Result) float64 {
	switch {
	case t.Bytes > 0:
		return math.Log(float64(t.Bytes)/float64(len(r.Data))) / 0.03
	case t.isByScore():
		return t.surplus(r) / 0.6
	default:
		return t.surplus(r) / 0.2
	}
}

// qualityAt ranks the qualities up to highest from the one most sure to meet the target.
func (t Target) qualityAt(rank, highest int) int {
	if t.Bytes > 0 {
		return min(1+rank, highest)
	}
	return highest - rank
}

// verdict turns a search's best result into an error if it misses the target.
func (t Target) verdict(best Result, err error) (Result, error) {
	switch {
	case err != nil:
		return Result{}, err
	case !t.isMetBy(best):
		return Result{}, &UnreachableError{Target: t, Nearest: best}
	}
	return best, nil
}

// prefers reports whether a is the better result or, if both miss the target, the nearer.
func (t Target) prefers(a, b Result) bool {
	switch met, bySize := t.isMetBy(a), t.Bytes > 0; {
	case met != t.isMetBy(b):
		return met
	case met && bySize:
		return a.Options.Quality > b.Options.Quality
	case met || bySize:
		return len(a.Data) < len(b.Data)
	default:
		return t.surplus(a) > t.surplus(b)
	}
}

// ParseSize reads a number of bytes such as 5000, 200k, 1.5MB or 64KiB. A k is 1000 and a Ki 1024.
func ParseSize(text string) (int64, error) {
	// The library drops commas, and would read a decimal comma's 1,5M as 15M.
	bytes, err := humanize.ParseBytes(strings.TrimSpace(text))
	if err != nil || bytes < 1 || bytes > math.MaxInt64 || strings.Contains(text, ",") {
		return 0, fmt.Errorf("%q is not a size such as 5000, 200k or 1.5M", text)
	}
	return int64(bytes), nil
}

// UnreachableError reports a target that no quality meets.
type UnreachableError struct {
	Target  Target
	Nearest Result
}

func (e *UnreachableError) Error() string {
	at := ""
	if e.Nearest.Options.Quality > 0 {
		at = fmt.Sprintf(", at quality %d", e.Nearest.Options.Quality)
	}
	if e.Target.Bytes > 0 {
		return fmt.Sprintf("the target of %d bytes cannot be met; the nearest is %d bytes%s", e.Target.Bytes, len(e.Nearest.Data), at)
	}
	// Rounded down, so that the figure can be given as a target.
	if e.Target.isByScore() {
		nearest := math.Floor(e.Nearest.SSIMULACRA2*100) / 100
		return fmt.Sprintf("the target of SSIMULACRA 2 %g cannot be met; the nearest is %.2f%s", e.Target.SSIMULACRA2, nearest, at)
	}
	nearest := math.Floor(e.Nearest.PSNR*100) / 100
	return fmt.Sprintf("the target of %g dB cannot be met; the nearest is %.2f dB%s", e.Target.PSNR, nearest, at)
}
