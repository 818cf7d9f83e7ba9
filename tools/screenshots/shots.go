//go:build linux

package main

import (
	"image"
	"slices"

	"nrp-studio/internal/desktop"
)

// shot is one picture of the docs.
type shot struct {
	name  string
	dark  bool
	input func(folder string) (path string, err error) // makes what is opened in place of the sample
	steps []step
}

type step func(*desktop.Desktop)

func press(keys ...string) step { return func(d *desktop.Desktop) { d.Press(keys...) } }

func click(x, y int) step { return func(d *desktop.Desktop) { d.Click(image.Pt(x, y)) } }

func title(text string) step { return func(d *desktop.Desktop) { d.WaitForTitle(text) } }

// compareWith names a picture in the folder of the open one.
func compareWith(name string) step {
	return func(d *desktop.Desktop) {
		d.OpenDialog("ctrl+d")
		d.Answer(name)
		d.WaitForTitle(name)
	}
}

var shots = []shot{
	{name: "window"},
	{name: "dark", dark: true, steps: []step{press("g", "z")}},
	{name: "split", steps: []step{press("comma", "comma", "comma", "comma", "comma", "comma", "c", "z", "equal", "equal", "equal")}},
	{name: "error", steps: []step{press("2")}},
	{name: "planes", steps: []step{press("3")}},
	{name: "planes-sheet", steps: []step{press("3", "c")}},
	{name: "planes-frequency", steps: []step{press("m", "m", "3", "v", "v")}},
	{name: "runs", steps: []step{press("m", "m", "4", "z", "equal", "equal", "equal", "equal", "equal", "equal", "equal", "equal")}},
	{name: "block-quantising", steps: []step{press("m", "m"), press("Return"), press("q")}},
	{name: "block", steps: []step{
		press("m", "m", "g", "z", "equal", "equal", "equal", "equal"), press("Return"), press("Down"), press("l", "l"),
	}},
	{name: "block-weighted", steps: []step{
		press("g", "z", "equal", "equal", "Right", "Right", "Down", "Down", "Down"), press("Return"), press("e"), press("k", "k", "k", "k"),
	}},
	{name: "block-polyadic", steps: []step{press("m", "m", "m", "m", "4", "z"), press("Return")}},
	{name: "planes-off", steps: []step{press("3"), press("a", "x", "a", "x", "a", "x", "a", "x", "a", "x")}},
	{name: "bits", steps: []step{press("5")}},
	{name: "bits-direction", steps: []step{press("5", "c", "c")}},
	{name: "decoding", steps: []step{
		press("m", "m", "z", "equal", "equal", "equal"), press("Return"), press("Down"), press("q", "q"),
		press(slices.Repeat([]string{"l"}, 16)...),
	}},
	{name: "ladder", steps: []step{press("m", "m", "5"), press("y")}},
	{name: "curve", steps: []step{press("6")}},
	{name: "file", steps: []step{press("7"), press("Return")}},
	{name: "pair", input: writeFirstOfCrops, steps: []step{compareWith("coffee.jpg")}},
	{name: "flip", steps: []step{press("m", "m", "7"), press("Return"), click(1046, 84)}},
	{name: "jpeg", input: writeJPEG, steps: []step{press("m", "m", "5", "c"), press("Return")}},
	{name: "export", steps: []step{press("ctrl+e"), press("4", "0", "k")}},
	{name: "batch", input: writeCrops, steps: []step{press("Return")}},
	{name: "frames", input: writeClip, steps: []step{
		press("bracketright", "bracketright", "bracketright", "bracketright"), press("period", "period", "period"),
	}},
	{name: "help", steps: []step{press("F1"), title("Help")}},
}
