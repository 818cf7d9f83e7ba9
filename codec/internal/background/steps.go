package background

import (
	"image"

	"nrp-studio/codec/inspect"
)

// The log has a whole channel of a tile. A detail gets the steps that concern it, and the first run of the mask,
// which has a rule of its own.

// stepsOfArray keeps the steps of one array, and counts samples from its first.
func (c *changes) stepsOfArray(index, rows int) (kept []inspect.Step) {
	first := index * arrayColumns * rows
	count := min(arrayColumns*rows, len(c.differences)-first)
	masked, signed := -first, -first-1 // the first run of signs is stored one too long
	for _, step := range c.log.Steps {
		wanted := true
		switch step.Kind {
		case inspect.StepMaskLongest:
			step.Before = c.width * c.height
		case inspect.StepSignLongest:
			step.Before = len(c.masked)
		case inspect.StepMaskRun:
			step.Before, masked = masked, masked+step.Index%2*int(step.Result)
			step.After = masked
			wanted = step.Index == 0 || step.Before < count && (step.After > 0 || step.Before == 0)
		case inspect.StepSignRun:
			step.Before, signed = max(signed, -first), signed+int(step.Result)
			step.After = signed
			wanted = step.Before < count && step.After > 0
		case inspect.StepChange:
			step.Index -= first
			wanted = step.Index >= 0 && step.Index < count
		default:
			wanted = step.Array == index && step.Index < count
		}
		if step.Array = 0; wanted {
			kept = append(kept, step)
		}
	}
	return kept
}

// stepsOfUnchanged keeps the run of zeros that holds a sample.
func (c *changes) stepsOfUnchanged(at image.Point) (kept []inspect.Step) {
	left := at.Y*c.width + at.X + 1 // the first run is stored one too long
	for _, step := range c.log.Steps {
		if step.Kind == inspect.StepMaskLongest {
			step.Before = c.width * c.height
		} else {
			left -= int(step.Result)
		}
		if step.Kind == inspect.StepMaskLongest || step.Index == 0 || left < 0 {
			kept = append(kept, step)
		}
		if left < 0 {
			break
		}
	}
	return kept
}
