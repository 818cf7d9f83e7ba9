package lossless

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestKernelsMatchTheirGoTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range 400 {
		channels := 1 + round%4
		scatter := func(rows []lanes, size int) {
			for i := range rows {
				for c := range channels {
					rows[i][c] = r.Int32() << 1 >> (32 - size)
				}
			}
		}
		var rows [6][7]lanes
		for i := range rows {
			scatter(rows[i][:], 1+round%21)
		}
		values, errors := &neighbourhood{&rows[0], &rows[1], &rows[2]}, &neighbourhood{&rows[3], &rows[4], &rows[5]}
		fast := filter{channels: channels}
		scatter(fast.steps[:], 32)
		for c := range channels {
			scatter(fast.byPlace[0][c][:], 32)
			scatter(fast.byEdge[0][c][:], 32)
		}
		plain := fast
		fast.chosen = [2]*weightSet{&fast.byPlace[0], &fast.byEdge[0]}
		plain.chosen = [2]*weightSet{&plain.byPlace[0], &plain.byEdge[0]}

		convolve(&fast, values, errors)
		adapt(&fast)
		convolveGo(&plain, values, errors)
		adaptGo(&plain)
		require.Equal(t, plain, fast)
	}
}
