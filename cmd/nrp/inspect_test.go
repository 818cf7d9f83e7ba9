package main

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

// promisedBlock has the fields that scripts rely on, spelled apart from the code that writes them.
type promisedBlock struct {
	Coefficients [][]int  `json:"coefficients"`
	Planes       int      `json:"planes"`
	Runs         []int    `json:"runs"`
	Bases        []int    `json:"bases"`
	WordBits     int      `json:"word_bits"`
	Words        []string `json:"words"`
	OffsetBits   int      `json:"offset_bits"`
}

func TestInspectedWordsLieInTheFileAtTheirOffset(t *testing.T) {
	inFolderWithPhoto(t)
	for _, method := range []string{"nrp", "aop", "weighted"} {
		succeed(t, "encode --force --quality 90 --block 8 --word 64 photo.png --method "+method)
		block := jsonOf[promisedBlock](t, "inspect --json --at 20,30 --channel 1 photo.nrp")
		require.Len(t, block.Coefficients, 8)
		require.NotEmpty(t, block.Words)

		var bits strings.Builder
		for _, b := range []byte(contentOf(t, "photo.nrp")) {
			fmt.Fprintf(&bits, "%08b", b)
		}
		for i, word := range block.Words {
			stored, err := strconv.ParseUint(bits.String()[block.OffsetBits+i*block.WordBits:][:block.WordBits], 2, 64)
			require.NoError(t, err)
			assert.Equal(t, word, strconv.FormatUint(stored, 10), method)
		}
		assert.Contains(t, succeed(t, "inspect --at 20,30 --channel 1 photo.nrp").stdout, block.Words[0])

		if method != "weighted" {
			cells := 0
			for _, run := range block.Runs {
				cells += run
			}
			assert.Equal(t, block.Planes*64, cells)
			assert.NotEmpty(t, block.Bases)
		}
	}
}

func TestABlockOfZerosKeepsItsFields(t *testing.T) {
	t.Chdir(t.TempDir())
	rastertest.WritePNG(t, "black.png", raster.New(32, 8, raster.Grey8))
	succeed(t, "encode --method nrp black.png")
	block := jsonOf[map[string]any](t, "inspect --json --at 20,0 black.nrp")
	assert.Subset(t, block, map[string]any{"planes": 0.0, "runs": []any{}, "bases": []any{}, "word_bits": 0.0, "words": []any{}})
	assert.Contains(t, block, "offset_bits")
}

func TestInspectShowsTheExactMethods(t *testing.T) {
	inFolderWithPhoto(t)
	for method, field := range map[string]string{"polyadic": "arrays", "lossless": "digits"} {
		succeed(t, "encode --force photo.png --method "+method)
		assert.NotEmpty(t, jsonOf[map[string]any](t, "inspect --json --at 5,5 photo.nrp")[field], method)
		assert.Contains(t, succeed(t, "inspect --at 5,5 photo.nrp").stdout, "Words")
	}
}
