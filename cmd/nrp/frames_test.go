package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames/framestest"
)

type promisedSequence struct {
	Method       string    `json:"method"`
	Frames       int       `json:"frames"`
	KeyFrames    []int     `json:"key_frames"`
	FrameBytes   []int     `json:"frame_bytes"`
	FrameSeconds []float64 `json:"frame_seconds"`
}

type promisedError struct {
	MaxError int `json:"max_error"`
}

func besideClip(t *testing.T) { t.Chdir(filepath.Dir(framestest.Folder(t, 5))) }

func TestFramesGoInAndComeOutWithinTheThreshold(t *testing.T) {
	besideClip(t)
	succeed(t, "encode --threshold 3 --key-interval 3 --fps 8 clip")
	info := jsonOf[promisedSequence](t, "info --json clip.nrp")
	require.Equal(t, "background-weighted", info.Method)
	require.Equal(t, []int{1, 4}, info.KeyFrames)
	require.Len(t, info.FrameBytes, 5)

	succeed(t, "decode clip.nrp -o out/f%03d.png")
	require.InDelta(t, 2, jsonOf[promisedError](t, "compare --json clip/f5.png out/f005.png").MaxError, 1)
	succeed(t, "decode clip.nrp --frame 5 -o last.png")
	require.Equal(t, contentOf(t, "out/f005.png"), contentOf(t, "last.png"))

	succeed(t, "decode clip.nrp")
	succeed(t, "encode clip.png -o again.nrp")
	require.Equal(t, info.FrameSeconds, jsonOf[promisedSequence](t, "info --json again.nrp").FrameSeconds)
	require.Equal(t, 0.125, info.FrameSeconds[4])
	require.Equal(t, contentOf(t, "again.nrp"), nrp(t, contentOf(t, "clip.png"), "encode", "--threshold", "0", "-").stdout)
}

func TestInspectShowsAFramesArray(t *testing.T) {
	besideClip(t)
	succeed(t, "encode --method background clip/f2.png clip/f1.png -o two.nrp")
	block := jsonOf[struct {
		promisedBlock
		Arrays []promisedBlock `json:"arrays"`
	}](t, "inspect --json --frame 2 --at 9,10 two.nrp")
	require.Positive(t, block.Coefficients[2][1])
	require.Len(t, block.Arrays[0].Bases, 1)
	require.Len(t, block.Arrays[0].Words, 8)
	require.Contains(t, expect(t, 1, "inspect --frame 3 --at 0,0 two.nrp").stderr, "there is no frame 3")
	require.Contains(t, expect(t, 2, "decode two.nrp -o a.jpg").stderr, "holds one picture")
}

func TestSalvageOfFramesEndsAtTheKeyFrame(t *testing.T) {
	besideClip(t)
	succeed(t, "encode --key-interval 3 clip")
	sizes, data := jsonOf[promisedSequence](t, "info --json clip.nrp").FrameBytes, []byte(contentOf(t, "clip.nrp"))
	data[sizes[0]+sizes[1]] ^= 4
	require.NoError(t, os.WriteFile("clip.nrp", data, 0o600))
	require.Contains(t, expect(t, 1, "decode clip.nrp").stderr, "frame 2")
	require.NoFileExists(t, "clip.png")

	require.Equal(t, 1, strings.Count(succeed(t, "decode --salvage clip.nrp -o f%d.png").stderr, "frame 2"))
	require.Positive(t, jsonOf[promisedError](t, "compare --json clip/f3.png f3.png").MaxError)
	require.Zero(t, jsonOf[promisedError](t, "compare --json clip/f4.png f4.png").MaxError)
}
