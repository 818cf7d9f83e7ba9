package colour

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

const (
	headerBytes   = 128
	tagEntryBytes = 12
)

// Curve turns a stored value into linear light, both from 0 to 1.
type Curve func(float64) float64

// SRGBCurve is the curve of IEC 61966-2-1.
func SRGBCurve(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

// Gamma returns a pure power curve.
func Gamma(exponent float64) Curve { return func(v float64) float64 { return math.Pow(v, exponent) } }

// Primaries are the x and y chromaticities of white, red, green and blue.
type Primaries [4][2]float64

// SRGBPrimaries are those of ITU-R BT.709.
var SRGBPrimaries = Primaries{d65, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}

var (
	d65 = [2]float64{0.3127, 0.3290}
	d50 = vector{0.9642, 1, 0.8249}
)

// Space is a colour space given by numbers.
type Space struct {
	Primaries Primaries
	Curve     Curve
	Name      string // for the profile's description; may be empty
	HDR       bool   // Curve clips what is brighter than paper white
}

// SRGB returns the space of a file that names none.
func SRGB() Space { return Space{Primaries: SRGBPrimaries, Curve: SRGBCurve} }

// AdobeRGB returns the wide space of cameras.
func AdobeRGB() Space {
	primaries := Primaries{d65, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}
	return Space{Primaries: primaries, Curve: Gamma(563.0 / 256), Name: "Compatible with Adobe RGB (1998)"}
}

// Knows reports whether FromCodePoints has a space for these code points, and need not guess.
func Knows(primaries, transfer int) bool {
	return slices.Contains([]int{1, 4, 5, 6, 7, 9, 11, 12, 22}, primaries) &&
		slices.Contains([]int{1, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 16, 17, 18}, transfer)
}

// FromCodePoints returns the space of ITU-T H.273 code points. Unknown ones, and the curves of
// ordinary video, are taken for sRGB, as browsers do.
func FromCodePoints(primaries, transfer int) Space {
	s := SRGB()
	switch primaries {
	case 4: // BT.470 M
		s.Primaries = Primaries{{0.310, 0.316}, {0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}
	case 22: // EBU 3213
		s.Primaries = Primaries{d65, {0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}}
	case 5: // BT.470 B and G
		s.Primaries[2] = [2]float64{0.29, 0.60}
	case 6, 7: // BT.601
		s.Primaries = Primaries{d65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}}
	case 9: // BT.2020
		s.Primaries = Primaries{d65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}
	case 11, 12: // DCI and Display P3
		s.Primaries = Primaries{d65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}
		if primaries == 11 {
			s.Primaries[0] = [2]float64{0.314, 0.351}
		}
	}
	switch transfer {
	case 4:
		s.Curve = Gamma(2.2)
	case 5:
		s.Curve = Gamma(2.8)
	case 8:
		s.Curve = Gamma(1)
	case 17: // digital cinema
		s.Curve = Gamma(2.6)
	case 16:
		s.Curve, s.HDR = perceptualQuantiser, true
	case 18:
		s.Curve, s.HDR = hybridLogGamma, true
	}
	return s
}

// The curves of ITU-R BT.2100, with the paper white of BT.2408: 203 cd/m², or 75% of the HLG signal.

func perceptualQuantiser(v float64) float64 {
	p := math.Pow(v, 32.0/2523)
	return 10000.0 / 203 * math.Pow(max(p-107.0/128, 0)/(2413.0/128-2392.0/128*p), 16384.0/2610)
}

func hybridLogGamma(v float64) float64 {
	const a, b, c, white = 0.17883277, 0.28466892, 0.55991073, 0.265
	if v <= 0.5 {
		return v * v / 3 / white
	}
	return (math.Exp((v-c)/a) + b) / 12 / white
}

// Profile returns an ICC version 2 profile of the space, or nil if the space is sRGB or senseless.
func (s Space) Profile(grey bool) []byte {
	type tag struct {
		names []string // that share the data
		data  []byte
	}
	text := func(kind, s string) []byte { return []byte(kind + "\x00\x00\x00\x00" + s + "\x00") }
	name := cmp.Or(s.Name, "Source space")
	tags := []tag{
		{[]string{"desc"}, append(text("desc", "\x00\x00\x00"+string(byte(len(name)+1))+name), make([]byte, 78)...)},
		{[]string{"cprt"}, text("text", "No copyright")},
		{[]string{"wtpt"}, d50.tag()},
	}
	space := "GRAY"
	if grey {
		tags = append(tags, tag{[]string{"kTRC"}, s.Curve.tag()})
	} else {
		space = "RGB "
		tags = append(tags, tag{[]string{"rTRC", "gTRC", "bTRC"}, s.Curve.tag()})
		for i, colorant := range s.Primaries.colorants() {
			if !(math.Abs(colorant[0]+colorant[1]+colorant[2]) < 100) { // also true for NaN
				return nil
			}
			tags = append(tags, tag{[]string{"rgb"[i:i+1] + "XYZ"}, colorant.tag()})
		}
	}
	count := 0
	for _, t := range tags {
		count += len(t.names)
	}
	var header [headerBytes]byte
	copy(header[8:], "\x02\x10\x00\x00mntr"+space+"XYZ \x07\xd0\x00\x01\x00\x01") // version, class, spaces and a date
	copy(header[36:], "acsp")
	copy(header[68:], d50.tag()[8:])
	profile := binary.BigEndian.AppendUint32(header[:], uint32(count))
	var body []byte
	for _, t := range tags {
		for _, name := range t.names {
			profile = binary.BigEndian.AppendUint32(append(profile, name...), uint32(headerBytes+4+count*tagEntryBytes+len(body)))
			profile = binary.BigEndian.AppendUint32(profile, uint32(len(t.data)))
		}
		body = append(append(body, t.data...), make([]byte, -len(t.data)&3)...)
	}
	profile = append(profile, body...)
	binary.BigEndian.PutUint32(profile, uint32(len(profile)))
	if t, err := New(profile); err != nil || t.IsSRGB() {
		return nil
	}
	return profile
}

func (c Curve) tag() []byte {
	const points = 256
	data := binary.BigEndian.AppendUint32([]byte("curv\x00\x00\x00\x00"), points)
	for i := range points {
		data = binary.BigEndian.AppendUint16(data, uint16(min(c(float64(i)/(points-1)), 1)*0xffff+0.5))
	}
	return data
}

// colorants returns the XYZ of full red, green and blue, adapted to D50 by the Bradford method.
func (p Primaries) colorants() basis {
	xyz := func(c [2]float64) vector { return vector{c[0], c[1], 1 - c[0] - c[1]} }
	white := xyz(p[0]).times(1 / p[0][1])
	colorants := basis{xyz(p[1]), xyz(p[2]), xyz(p[3])}
	cones := basis{{0.8951, -0.7502, 0.0389}, {0.2664, 1.7135, -0.0685}, {-0.1614, 0.0367, 1.0296}}
	from, to := cones.combine(white), cones.combine(d50)
	for i, strength := range colorants.solve(white) {
		response := cones.combine(colorants[i].times(strength))
		for k := range response {
			response[k] *= to[k] / from[k]
		}
		colorants[i] = cones.solve(response)
	}
	return colorants
}

type vector [3]float64

func (v vector) times(k float64) vector { return vector{v[0] * k, v[1] * k, v[2] * k} }

func (v vector) tag() []byte {
	data := []byte("XYZ \x00\x00\x00\x00")
	for _, x := range v {
		data = binary.BigEndian.AppendUint32(data, uint32(int32(math.Round(x*(1<<16)))))
	}
	return data
}

// basis is a matrix by its columns.
type basis [3]vector

func (b basis) combine(weights vector) (v vector) {
	for k := range v {
		v[k] = b[0][k]*weights[0] + b[1][k]*weights[1] + b[2][k]*weights[2]
	}
	return v
}

// solve undoes combine, by Cramer's rule.
func (b basis) solve(v vector) (weights vector) {
	for i := range weights {
		replaced := b
		replaced[i] = v
		weights[i] = replaced.determinant() / b.determinant()
	}
	return weights
}

func (b basis) determinant() (d float64) {
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		d += b[0][i] * (b[1][j]*b[2][k] - b[1][k]*b[2][j])
	}
	return d
}
