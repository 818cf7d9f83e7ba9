package codec

import (
	"fmt"

	"nrp-studio/codec/internal/method"
)

// Tune is the measure of quality that Weighted spends its bytes on.
type Tune uint8

// The tunes.
const (
	TuneAuto Tune = iota // TuneLook, but a search for a target PSNR takes TunePSNR
	TuneLook             // what the eye sees
	TunePSNR             // the mean squared error of red, green and blue
)

// Tunes returns the tunes to choose from, the default first.
func Tunes() []Tune { return []Tune{TuneLook, TunePSNR} }

// String returns the name that the command line uses.
func (t Tune) String() string {
	if t > TunePSNR {
		return fmt.Sprintf("tune %d", uint8(t))
	}
	return [...]string{TuneAuto: "auto", TuneLook: "look", TunePSNR: "psnr"}[t]
}

// MarshalText implements encoding.TextMarshaler.
func (t Tune) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *Tune) UnmarshalText(text []byte) error {
	return parseName(t, "tune", append(Tunes(), TuneAuto), text)
}

func (t Tune) tools() method.Tools {
	if t == TunePSNR {
		return method.SecondModel
	}
	return method.SecondModel | method.Perceptual
}

// tuneOf tells a file's tune from its tools. Version 1 had no choice, and counts as the default.
func tuneOf(tools method.Tools) Tune {
	if tools&TuneLook.tools() == TunePSNR.tools() {
		return TunePSNR
	}
	return TuneAuto
}

// HasTune reports whether the tune changes what m writes.
func (m Method) HasTune() bool { return m == Weighted }
