// Package jpegtest makes JPEG files of many kinds for tests.
package jpegtest

import (
	"bytes"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

// Scene returns a picture with flat parts, ramps, coloured edges and grain.
func Scene(width, height int) *raster.Image {
	m, random := raster.New(width, height, raster.RGB8), rand.New(rand.NewPCG(1, 2))
	for i := range m.Pix {
		x, y, channel := i/3%width, i/3/width, i%3
		v := 128 + 90*math.Sin(float64(x*(channel+1)+y*(3-channel))/40)
		switch (x/29 + 2*(y/21)) % 5 {
		case 0, 1:
			v = float64(40 + 80*channel)
		case 2:
			v += 60*random.Float64() - 30
		}
		m.Pix[i] = byte(v)
	}
	return m
}

// Plain returns a baseline file of a scene with halved chroma, from Go's encoder.
func Plain(t testing.TB, width, height int) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, Scene(width, height), &jpeg.Options{Quality: 85}))
	return file.Bytes()
}

// Turned adds an EXIF orientation to a file.
func Turned(file []byte, orientation byte) []byte {
	const before = "\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"
	const after = "\x00\x00\x00\x00\x00\x00"
	return slices.Concat(file[:2], []byte(before), []byte{orientation}, []byte(after), file[2:])
}

// Run pipes input through a command line of libjpeg's tools, or skips the test where they are not installed.
func Run(t testing.TB, line string, input []byte) []byte {
	words := strings.Fields(line)
	if _, err := exec.LookPath(words[0]); err != nil {
		t.Skip(err)
	}
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Stdin = bytes.NewReader(input)
	output, err := command.Output()
	require.NoError(t, err, line)
	return output
}

// Cjpeg returns a scene as cjpeg codes it with these flags.
func Cjpeg(t testing.TB, width, height int, flags string) []byte {
	header := "P6 " + strconv.Itoa(width) + " " + strconv.Itoa(height) + " 255\n"
	return Run(t, "cjpeg "+flags, append([]byte(header), Scene(width, height).Pix...))
}

// Seeds returns small files to start fuzzing from; more of them where cjpeg is installed.
func Seeds(t testing.TB) [][]byte {
	seeds := [][]byte{Turned(Plain(t, 20, 9), 6)}
	if _, err := exec.LookPath("cjpeg"); err == nil {
		for _, flags := range []string{"-progressive", "-progressive -grayscale -restart 2B", "-optimize -sample 3x1 -restart 1B", "-quality 1"} {
			seeds = append(seeds, Cjpeg(t, 70, 12, flags))
		}
	}
	return seeds
}
