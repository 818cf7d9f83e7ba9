package picture

import (
	"slices"

	"nrp-studio/app/picture/internal/heif"
)

const bt601Matrix = 6 // a code point of ITU-T H.273

// JoinAVIF returns the AVIF file colour with the alpha of another file of the same size and settings, which may be nil.
// It also states the matrix that libavif uses when it is given none: that of BT.601, in full range.
func JoinAVIF(colour, alpha []byte) ([]byte, error) {
	f, err := heif.Parse(colour)
	if err != nil {
		return nil, err
	}
	if alpha != nil {
		coded := f.Primary.Data
		if f, err = heif.Parse(alpha); err != nil {
			return nil, err
		}
		f.Primary.Data = coded
	}
	for i, p := range f.Primary.Properties {
		if p.Type == "colr" && has(p.Body, 0, "nclx") && len(p.Body) >= 10 {
			f.Primary.Properties[i].Body = slices.Concat(p.Body[:8], []byte{0, bt601Matrix}, p.Body[10:])
		}
	}
	return f.Marshal(), nil
}
