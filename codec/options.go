package codec

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"nrp-studio/codec/internal/method"
)

// Effort is how hard the encoder searches. Decoding does not depend on it.
type Effort uint8

// The efforts.
const (
	EffortDefault = Effort(method.Default)
	EffortFast    = Effort(method.Fast)
	EffortBest    = Effort(method.Best)
)

// String returns the name that the command line uses.
func (e Effort) String() string {
	if e > EffortBest {
		return fmt.Sprintf("effort %d", uint8(e))
	}
	return [...]string{EffortDefault: "default", EffortFast: "fast", EffortBest: "best"}[e]
}

// MarshalText implements encoding.TextMarshaler.
func (e Effort) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (e *Effort) UnmarshalText(text []byte) error { return parseName(e, "effort", Efforts(), text) }

// Efforts returns every effort, the quickest first.
func Efforts() []Effort { return []Effort{EffortFast, EffortDefault, EffortBest} }

// BlockSizes returns every value of Options.BlockSize. Method.BlockSizes has those of one method.
func BlockSizes() []int { return []int{0, 4, 8, 16, 32} }

// WordLengths returns every word length, in bits.
func WordLengths() []int { return []int{16, 24, 32, 40, 48, 56, 64} }

// DefaultQuality stands for a Quality of 0.
const DefaultQuality = 75

// Options are the encoder's settings. Nil and the zero value give the defaults.
// A setting that does not apply to the method is ignored.
type Options struct {
	Method     Method
	Quality    int // 1 to 100, higher is better
	BlockSize  int // 4, 8, 16 or 32; 0 chooses block by block for Weighted, and means 8 for NRP and AOP
	WordLength int // 16 to 64 in steps of 8; 0 means 32 for the papers' methods and 64 for the others
	Effort     Effort
	Threshold  int // 0 to 255: how far a sample of a frame may lie from its source

	KeyInterval int // the most frames from one key frame to the next; 0 means DefaultKeyInterval. It is not stored
	Plays       int // how often a sequence is shown; 0 is for ever

	Profile []byte // an ICC profile, stored as it is
	EXIF    []byte // from its TIFF header on, stored as it is
	Extras

	// Progress is told of each finished tile. Calls come from any goroutine, one at a time.
	Progress func(done, total int)

	// These are for NRP and AOP, and need version 2 of the format.
	BlockHeight int  // 4, 8, 16 or 32 makes BlockSize the width of oblong blocks; 0 keeps them square
	NoQuantise  bool // coefficients are only rounded, so that no sample is off by more than 3, and Quality does not apply

	Tune Tune // for Weighted
}

// HasQuality reports whether Quality changes what o writes.
func (o *Options) HasQuality() bool {
	return o.Method.IsTransform() && (!o.NoQuantise || !o.Method.HasBlockOptions())
}

// Resolve checks o and returns it as a file would report it: defaults filled in, and 0 for what does not apply.
func (o *Options) Resolve() (Options, error) {
	var r Options
	if o != nil {
		r = *o
	}
	if err := r.check(); err != nil {
		return Options{}, err
	}
	row := r.Method.row()
	r.WordLength = cmp.Or(r.WordLength, row.wordLength)
	r.Quality, r.BlockSize = cmp.Or(r.Quality, DefaultQuality), cmp.Or(r.BlockSize, row.blockSize)
	if !r.HasQuality() {
		r.Quality = 0
	}
	if !r.Method.IsTransform() {
		r.BlockSize = 0
	}
	if !r.Method.HasBlockOptions() || r.BlockHeight == r.BlockSize {
		r.BlockHeight = 0
	}
	r.NoQuantise = r.NoQuantise && r.Method.HasBlockOptions()
	if !r.Method.IsForFrames() {
		r.Threshold, r.KeyInterval, r.Plays = 0, 0, 0
	}
	r.Tune = cmp.Or(r.Tune, TuneLook)
	if !r.Method.HasTune() {
		r.Tune = TuneAuto
	}
	if !r.Method.HasEffort() {
		r.Effort = EffortDefault
	}
	return r, nil
}

func (o *Options) check() error {
	switch {
	case !o.Method.known():
		return fmt.Errorf("unknown method %d", uint8(o.Method))
	case o.Effort > EffortBest:
		return fmt.Errorf("unknown effort %d", uint8(o.Effort))
	case o.Tune > TunePSNR:
		return fmt.Errorf("unknown tune %d", uint8(o.Tune))
	case o.Quality < 0 || o.Quality > 100:
		return fmt.Errorf("quality %d is not from 1 to 100", o.Quality)
	case !slices.Contains(BlockSizes(), o.BlockSize):
		return fmt.Errorf("block size %d is not 4, 8, 16 or 32", o.BlockSize)
	case !slices.Contains(BlockSizes(), o.BlockHeight):
		return fmt.Errorf("block height %d is not 4, 8, 16 or 32", o.BlockHeight)
	case o.WordLength != 0 && !slices.Contains(WordLengths(), o.WordLength):
		return fmt.Errorf("word length %d is not one of 16, 24, ... 64", o.WordLength)
	case o.Threshold < 0 || o.Threshold > 255:
		return fmt.Errorf("threshold %d is not from 0 to 255", o.Threshold)
	case o.KeyInterval < 0:
		return fmt.Errorf("key interval %d is negative", o.KeyInterval)
	case o.Plays < 0 || o.Plays > math.MaxInt32:
		return fmt.Errorf("a sequence cannot play %d times", o.Plays)
	}
	return o.Extras.check()
}

func (o *Options) params() method.Params {
	p := method.Params{
		Quality: o.Quality, BlockSize: o.BlockSize, BlockHeight: o.BlockHeight, WordLength: o.WordLength,
		Threshold: o.Threshold, Effort: method.Effort(o.Effort),
	}
	if o.Method.HasTune() {
		p.Tools = o.Tune.tools()
	}
	if o.NoQuantise {
		p.Tools |= method.NoQuantisation
	}
	return p
}
