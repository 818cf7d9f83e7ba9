package heif

import "bytes"

// hevcCoding finds the sequence parameter set in a decoder configuration (ISO/IEC 14496-15, 8.3.3).
func hevcCoding(config []byte) (Coding, bool) {
	const fixedBytes, sequenceParameters = 22, 33
	r := &reader{rest: config}
	r.take(fixedBytes)
	for range r.number(1) {
		kind := r.number(1) & 0x3f
		for count := r.number(2); count > 0 && !r.short; count-- {
			if unit := r.take(r.number(2)); kind == sequenceParameters {
				return readSequenceParameters(&bitReader{data: bytes.ReplaceAll(unit, []byte{0, 0, 3}, []byte{0, 0})})
			}
		}
	}
	return Coding{}, false
}

// readSequenceParameters follows section 7.3.2.2 of ITU-T H.265.
func readSequenceParameters(r *bitReader) (c Coding, ok bool) {
	r.skip(20) // the unit's header, and the video parameter set
	subLayers := r.bits(3)
	skipProfiles(r, subLayers)
	r.golomb()
	if c.Chroma = Chroma(r.golomb()); c.Chroma == Chroma444 {
		r.skip(1)
	}
	c.Width, c.Height = r.golomb(), r.golomb()
	if hasWindow := r.flag(); hasWindow {
		across, down := c.Chroma.Steps()
		c.Width -= across * (r.golomb() + r.golomb())
		c.Height -= down * (r.golomb() + r.golomb())
	}
	if luma, chroma := r.golomb(), r.golomb(); luma == chroma || c.Chroma == Monochrome {
		c.Depth = 8 + luma
	}
	orderBits := min(r.golomb()+4, 16)
	if r.flag() {
		r.skipGolombs(3 * subLayers)
	}
	r.skipGolombs(3 + 6) // buffering; sizes of blocks
	if scaled := r.flag(); scaled && r.flag() {
		skipScalingLists(r)
	}
	r.skip(2)
	if hasPCM := r.flag(); hasPCM {
		r.skip(8)
		r.skipGolombs(2)
		r.skip(1)
	}
	skipReferenceSets(r)
	if hasLongTerm := r.flag(); hasLongTerm {
		r.skip(min(r.golomb(), 32) * (orderBits + 1))
	}
	r.skip(2)
	c.Colour = readUsability(r)
	return c, !r.short() && c.Chroma <= Chroma444
}

// Steps returns how many pixels share a chroma sample.
func (c Chroma) Steps() (across, down int) {
	switch c {
	case Chroma420:
		return 2, 2
	case Chroma422:
		return 2, 1
	}
	return 1, 1
}

func skipProfiles(r *bitReader, subLayers int) {
	const profileBits, levelBits = 88, 8
	r.skip(1 + profileBits + levelBits)
	following := 0
	for range subLayers {
		following += profileBits*r.bits(1) + levelBits*r.bits(1)
	}
	if subLayers > 0 {
		r.skip(2*(8-subLayers) + following)
	}
}

func skipScalingLists(r *bitReader) {
	for size, lists := range []int{6, 6, 6, 2} {
		for range lists {
			if r.flag() {
				r.skipGolombs([]int{16, 64, 65, 65}[size])
			} else {
				r.golomb()
			}
		}
	}
}

func skipReferenceSets(r *bitReader) {
	pictures := 0
	for set := range min(r.golomb(), 64) {
		if predicted := set > 0 && r.flag(); predicted {
			r.skip(1)
			r.golomb()
			candidates := pictures + 1
			pictures = 0
			for range candidates {
				if used := r.flag(); used || r.flag() {
					pictures++
				}
			}
			continue
		}
		before, after := r.golomb(), r.golomb()
		pictures = min(before+after, 32)
		for range pictures {
			r.golomb()
			r.skip(1)
		}
	}
}

// readUsability reads the colour from the VUI (annex E).
func readUsability(r *bitReader) Colour {
	const ownRatio = 255
	if r.flag() {
		if r.flag() && r.bits(8) == ownRatio {
			r.skip(32)
		}
		r.skipIfFlagged(1) // overscan
		if r.flag() {
			r.skip(3)
			fullRange, c := r.flag(), r.codePoints()
			c.FullRange = fullRange
			return c
		}
	}
	return Colour{Primaries: unspecified, Transfer: unspecified, Matrix: unspecified}
}
