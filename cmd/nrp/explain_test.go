package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type promisedLadder struct {
	Steps []struct {
		Name  string  `json:"name"`
		Bytes int     `json:"bytes"`
		PSNR  float64 `json:"psnr"`
	} `json:"steps"`
	JPEG *struct {
		PSNR float64 `json:"psnr"`
	} `json:"jpeg"`
}

func (l promisedLadder) names() (names []string) {
	for _, step := range l.Steps {
		names = append(names, step.Name)
	}
	return names
}

func TestExplainClimbsFromThePaperToWeighted(t *testing.T) {
	inFolderWithPhoto(t)
	const settings = " --quality 40 --block 16 --word 48 photo.png"
	ladder := jsonOf[promisedLadder](t, "explain --json"+settings)
	require.Equal(t, []string{"literal", "nrp", "plain-signs", "implied-run", "diagonals", "huffman", "weighted"}, ladder.names())
	succeed(t, "encode --method nrp"+settings)
	assert.Len(t, contentOf(t, "photo.nrp"), ladder.Steps[1].Bytes)
	assert.GreaterOrEqual(t, ladder.Steps[6].PSNR, ladder.Steps[1].PSNR)
	assert.InDelta(t, ladder.Steps[1].PSNR, ladder.JPEG.PSNR, 1)
	assert.Contains(t, succeed(t, "explain --method aop --no-quantise --block 8x4 photo.png").stdout, "x JPEG")

	ladder = jsonOf[promisedLadder](t, "explain --json --method polyadic photo.png")
	assert.Equal(t, []string{"plain-runs", "polyadic-lengths", "polyadic", "lossless"}, ladder.names())
	assert.Nil(t, ladder.JPEG)
}

func TestOblongBlocksAndNoQuantisation(t *testing.T) {
	inFolderWithPhoto(t)
	succeed(t, "encode --method aop --block 16x4 --no-quantise photo.png")
	assert.Regexp(t, `(?s)no quantisation.*16x4`, succeed(t, "info photo.nrp").stdout)
	assert.LessOrEqual(t, jsonOf[comparison](t, "compare --json photo.png photo.nrp").MaxError, 3)
	block := jsonOf[promisedBlock](t, "inspect --json --at 20,9 photo.nrp")
	require.Len(t, block.Coefficients, 4)
	assert.Len(t, block.Coefficients[0], 16)

	for flags, cause := range map[string]string{
		"--block 16x4": "needs --method nrp", "--no-quantise": "needs --method nrp", "--method nrp --block 16x5": "such as 16x4",
		"--method nrp --block autox4": "such as 16x4", "--method nrp --no-quantise --size 9k": "no quality to choose",
	} {
		assert.Contains(t, expect(t, exitUsage, "encode -f photo.png "+flags).stderr, cause)
	}
}
