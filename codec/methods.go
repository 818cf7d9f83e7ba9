package codec

import (
	"fmt"
	"slices"
	"strings"

	"nrp-studio/codec/internal/background"
	"nrp-studio/codec/internal/backgroundweighted"
	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/nrp"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/codec/internal/polyadic"
	"nrp-studio/codec/internal/repack"
	"nrp-studio/codec/internal/weighted"
)

// Method is a way to code pixels. Its number is stored in the file.
type Method uint8

// The methods. Weighted, Lossless and BackgroundWeighted are for use; the others are as the papers published them.
const (
	Weighted           Method = iota // photos
	NRP                              // non-equilibrium positional code of bit-plane runs
	AOP                              // adaptive one-base positional code of bit-plane runs
	Lossless                         // screenshots and masters
	Polyadic                         // runs of equal pixels
	BackgroundWeighted               // frames from a fixed camera
	Background                       // the same, with positional arrays

	// JPEG repacks a JPEG file exactly. It takes no pixels, so Methods leaves it out, and EncodeJPEG writes it.
	JPEG
)

type family uint8

const (
	transformFamily family = iota
	exactFamily
	frameFamily
	repackFamily
	noFamily
)

type methodRow struct {
	name       string
	use        string
	family     family
	still      method.Coder
	frames     method.FrameCoder
	tileSide   int
	blockSize  int          // the default; 0 chooses block by block
	wordLength int          // the default
	tools      method.Tools // those that its decoder knows
	keeps16    bool
	searches   bool // effort changes its result
}

const forStudy = "study, as published; the files are large"

var methodTable = [...]methodRow{
	Weighted: {
		name: "weighted", use: "photos and screenshots", still: weighted.Coder{},
		tileSide: weighted.TileSize, wordLength: 64, searches: true, tools: method.Layers | method.SecondModel | method.Perceptual,
	},
	NRP: {
		name: "nrp", use: forStudy, still: nrp.Coder{Code: runs.NRP},
		tileSide: nrp.TileSize, blockSize: 8, wordLength: 32, tools: method.NoQuantisation,
	},
	AOP: {
		name: "aop", use: forStudy, still: nrp.Coder{Code: runs.AOP},
		tileSide: nrp.TileSize, blockSize: 8, wordLength: 32, tools: method.NoQuantisation,
	},
	Lossless: {
		name: "lossless", use: "screenshots and masters, exactly", family: exactFamily, still: lossless.Coder{},
		tileSide: lossless.TileSize, wordLength: 64, keeps16: true,
	},
	Polyadic: {
		name: "polyadic", use: forStudy, family: exactFamily, still: polyadic.Coder{},
		tileSide: polyadic.TileSize, wordLength: 32,
	},
	BackgroundWeighted: {
		name: "background-weighted", use: "frames from a fixed camera", family: frameFamily, frames: backgroundweighted.Coder{},
		tileSide: 384, wordLength: 64,
	},
	Background: {
		name: "background", use: forStudy, family: frameFamily, frames: background.Coder{},
		tileSide: 384, wordLength: 32,
	},
	JPEG: {
		name: "jpeg", use: "JPEG files: smaller, with the same bytes back", family: repackFamily,
		tileSide: repack.TileSize, wordLength: repack.WordLength,
	},
}

// Methods returns every method that codes pixels, the default first.
func Methods() []Method {
	all := make([]Method, JPEG)
	for i := range all {
		all[i] = Method(i)
	}
	return all
}

// StillMethods returns the methods for one picture: the default first, and those for study last.
func StillMethods() []Method { return slices.DeleteFunc(studyLast(), Method.IsForFrames) }

// FrameMethods returns the methods for a sequence, in the same order.
func FrameMethods() []Method {
	return slices.DeleteFunc(studyLast(), func(m Method) bool { return !m.IsForFrames() })
}

func studyLast() []Method {
	isStudy := func(m Method) bool { return m.Use() == forStudy }
	return append(slices.DeleteFunc(Methods(), isStudy), slices.DeleteFunc(Methods(), func(m Method) bool { return !isStudy(m) })...)
}

func (m Method) known() bool { return int(m) < len(methodTable) }

func (m Method) row() methodRow {
	if !m.known() {
		return methodRow{name: fmt.Sprintf("method %d", uint8(m)), family: noFamily}
	}
	return methodTable[m]
}

// String returns the name that the command line uses.
func (m Method) String() string { return m.row().name }

// Use says in a few English words what m is for.
func (m Method) Use() string { return m.row().use }

// BlockSizes returns the block sizes that m offers, if any. 0 chooses block by block.
func (m Method) BlockSizes() []int {
	return slices.DeleteFunc(BlockSizes(), func(size int) bool { return !m.IsTransform() || size == 0 && !m.HasAutoBlock() })
}

// IsTransform reports whether m codes blocks of coefficients, so that quality and block size apply.
func (m Method) IsTransform() bool { return m.row().family == transformFamily }

// HasCoefficients reports whether the files of m hold blocks of coefficients: its own, or those of a JPEG.
func (m Method) HasCoefficients() bool { return m.IsTransform() || m == JPEG }

// IsExact reports whether m gives back the samples of a still picture unchanged.
func (m Method) IsExact() bool { return m.row().family == exactFamily }

// IsForFrames reports whether m codes a sequence, so that the threshold applies.
func (m Method) IsForFrames() bool { return m.row().family == frameFamily }

// HasEffort reports whether the effort changes what m writes.
func (m Method) HasEffort() bool { return m.row().searches }

// HasAutoBlock reports whether m can choose its block size block by block.
func (m Method) HasAutoBlock() bool { return m.IsTransform() && m.row().blockSize == 0 }

// HasBlockOptions reports whether m takes Options.BlockHeight and Options.NoQuantise.
func (m Method) HasBlockOptions() bool { return m.row().tools.Has(method.NoQuantisation) }

// Keeps16Bits reports whether m stores 16-bit samples. The other methods round them to 8.
func (m Method) Keeps16Bits() bool { return m.row().keeps16 }

// MarshalText implements encoding.TextMarshaler.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (m *Method) UnmarshalText(text []byte) error {
	return parseName(m, "method", append(Methods(), JPEG), text)
}

func parseName[T fmt.Stringer](dst *T, what string, all []T, text []byte) error {
	names := make([]string, len(all))
	for i, v := range all {
		names[i] = v.String()
	}
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: choose from %s", what, text, strings.Join(names, ", "))
	}
	*dst = all[i]
	return nil
}
