package view

import (
	"fmt"

	"nrp-studio/ui/kit"
)

var gains = []int{1, 2, 4, 8, 16, 32}

// NewGainChoice returns the choice of how far a map's scale is stretched. It starts at ×8.
func NewGainChoice(changed func(index int)) *kit.Choice {
	labels := make([]string, len(gains))
	for i, gain := range gains {
		labels[i] = fmt.Sprintf("×%d", gain)
	}
	choice := kit.NewChoice(labels, changed)
	choice.SetSelected(3)
	return choice
}

// Gain is the factor that a NewGainChoice stands at.
func Gain(choice *kit.Choice) int { return gains[choice.Selected()] }
