package kernel

func deblockGo(plane []int16, at, across, along int, weights *RampWeights, limit int16) {
	for range Lanes {
		// Twice the step, less what the slopes on both sides explain.
		step := 3*(plane[at]-plane[at-across]) - plane[at+across] + plane[at-2*across]
		if max(int32(step), -int32(step)) <= int32(limit) {
			for i, weight := range weights[Lanes/2:] {
				change := scale(step, weight)
				plane[at-(i+1)*across] += change
				plane[at+i*across] -= change
			}
		}
		at += along
	}
}

// RampWeights are the shares of twice a step, in 32768ths, for the eight samples on each side of an edge.
type RampWeights [Lanes]int16

// NewRampWeights returns a straight ramp of length samples a side.
func NewRampWeights(length int) *RampWeights {
	var w RampWeights
	for i := range length {
		share := int16((2*(length-i) - 1) * 4096 / length)
		w[Lanes/2+i], w[Lanes/2-1-i] = share, share
	}
	return &w
}
