// Package colour converts samples to sRGB through an ICC profile, and writes profiles for colour spaces
// that a file describes by numbers. A library interprets the profile; tables sampled from it give the speed.
package colour

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// light is linear sRGB. Colours outside its gamut lie outside 0 to 1.
type light [3]float32

func (l light) luminance() float32 {
	return float32(0.2126*l[0]) + float32(0.7152*l[1]) + float32(0.0722*l[2])
}

// Transform converts the colours of one profile. It is safe for concurrent use.
type Transform struct {
	Inputs   int // 1 grey, 3 RGB, 4 CMYK
	pipeline *icc.Pipeline
	additive bool    // each input adds its own light, as in a matrix profile
	black    float32 // the light that is taken for none

	ramps func() [][]light
	grid  func() *grid
}

// New reads a profile. The intent is relative colorimetric. The darkest that a press can print becomes black.
func New(profile []byte) (t *Transform, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			t, err = nil, fmt.Errorf("unreadable profile: %v", cause)
		}
	}()
	if !tagsInBounds(profile) {
		return nil, errors.New("the profile is cut short")
	}
	parsed, err := icc.DecodeProfile(bytes.NewReader(profile))
	if err != nil {
		return nil, err
	}
	t = &Transform{Inputs: len(parsed.Header.DataColorSpace.BlackPoint())}
	t.additive = t.Inputs == 1 || !parsed.TagTable.Has(icc.AToB0TagSignature) && !parsed.TagTable.Has(icc.AToB1TagSignature)
	const intent, clamp, mapGamut, optimise = icc.RelativeColorimetricRenderingIntent, false, false, true
	compensateBlack := t.Inputs == 4
	t.pipeline, err = parsed.CreateTransformerToSRGB(intent, compensateBlack, t.Inputs, clamp, mapGamut, optimise)
	if err != nil {
		return nil, err
	}
	t.exact([4]float64{})
	t.exact([4]float64{1, 1, 1, 1})                                           // a broken table panics here, not while painting
	if compensateBlack && parsed.BlackPoint(intent, nil) == (icc.XYZType{}) { // the library needs tables that a profile may lack
		const middleGrey = 0.18
		if darkest := t.exact([4]float64{1, 1, 1, 1}).luminance(); darkest < middleGrey {
			t.black = max(darkest, 0)
		}
	}
	t.ramps, t.grid = sync.OnceValue(t.sampleRamps), sync.OnceValue(t.sampleGrid)
	return t, nil
}

// tagsInBounds keeps the library from allocating whatever a tag table claims.
func tagsInBounds(profile []byte) bool {
	if len(profile) < headerBytes+4 {
		return false
	}
	field := func(offset int64) int64 { return int64(binary.BigEndian.Uint32(profile[offset:])) }
	end := headerBytes + 4 + tagEntryBytes*field(headerBytes)
	if end > int64(len(profile)) {
		return false
	}
	for entry := int64(headerBytes + 4); entry < end; entry += tagEntryBytes {
		if field(entry+4)+field(entry+8) > int64(len(profile)) {
			return false
		}
	}
	return true
}

// exact asks the library, which is slow. Inputs run from 0 to 1.
func (t *Transform) exact(in [4]float64) (l light) {
	var out [4]float64
	t.pipeline.TransformGeneral(out[:], in[:])
	for c := range l {
		l[c] = (float32(SRGBCurve(out[c])) - t.black) / (1 - t.black)
	}
	if t.Inputs == 1 { // a table may tint its greys, and so put white outside the gamut
		return light{l.luminance(), l.luminance(), l.luminance()}
	}
	return l
}

// IsSRGB reports whether converting would move no colour by more than a level.
func (t *Transform) IsSRGB() bool { return t.shows(srgbLight) }

func srgbLight(in [4]float64) light {
	return light{float32(SRGBCurve(in[0])), float32(SRGBCurve(in[1])), float32(SRGBCurve(in[2]))}
}

// Agree reports whether a profile shows every colour within a level of another, where nil stands for sRGB.
func Agree(profile, other []byte) bool {
	t, err := New(profile)
	if err != nil || other == nil {
		return err == nil && t.IsSRGB()
	}
	wanted, err := New(other)
	return err == nil && t.shows(wanted.exact)
}

func (t *Transform) shows(wanted func([4]float64) light) bool {
	if t.Inputs == 4 {
		return false
	}
	for _, level := range []float64{0, 8, 24, 64, 128, 192, 255} {
		probes := [][4]float64{{level, level, level}, {level, 96, 96}, {96, level, 96}, {96, 96, level}}
		if t.Inputs == 1 {
			probes = probes[:1]
		}
		for _, probe := range probes {
			in := [4]float64{probe[0] / 255, probe[1] / 255, probe[2] / 255}
			want := wanted(in)
			for c, v := range t.exact(in) {
				if math.Abs(float64(encoding().level(v))-float64(encoding().level(want[c]))) > 1 {
					return false
				}
			}
		}
	}
	return true
}

// Converter returns a function from 16-bit samples to 8-bit sRGB. The first call builds the tables.
func (t *Transform) Converter() func(a, b, c, d uint16) (red, green, blue byte) {
	levels := encoding()
	if !t.additive {
		grid := t.grid()
		return func(a, b, c, d uint16) (byte, byte, byte) {
			l := grid.at([4]uint16{a, b, c, d})
			return levels.level(l[0]), levels.level(l[1]), levels.level(l[2])
		}
	}
	ramps := t.ramps()
	first, second, third := ramps[0], ramps[1], ramps[2]
	return func(a, b, c, _ uint16) (byte, byte, byte) {
		p, q, r := &first[a>>rampShift], &second[b>>rampShift], &third[c>>rampShift]
		return levels.level(p[0] + q[0] + r[0]), levels.level(p[1] + q[1] + r[1]), levels.level(p[2] + q[2] + r[2])
	}
}

// GreyCurve is the Curve of a grey profile.
func (t *Transform) GreyCurve(v float64) float64 { return max(0, float64(t.exact([4]float64{v})[1])) }
