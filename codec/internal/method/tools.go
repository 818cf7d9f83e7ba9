package method

// Tools is a set of the additions of format version 2, each of which a bit of the header switches on.
// docs/format.md lists them. A released bit never changes its meaning.
type Tools uint32

// Layers lets each tile of weighted hold pixels over its transform blocks, or in their place.
const Layers Tools = 1 << 0

// SecondModel gives weighted more contexts, a table trained for them, and a reconstruction that suits its encoder.
const SecondModel Tools = 1 << 1

// Perceptual gives weighted the eye's luma, and a curve of steps over frequency.
const Perceptual Tools = 1 << 2

// NoQuantisation gives every coefficient of nrp and aop the step 1.
const NoQuantisation Tools = 1 << 7

// Has reports whether any of the tools is in the set.
func (t Tools) Has(tools Tools) bool { return t&tools != 0 }
