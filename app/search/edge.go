package search

import "math"

// edge looks for the last of some ranks that passes. Each try is a whole encoding, and the margin by which a rank
// passes is close to a line, so it follows secants where bisection would take seven tries.
type edge struct {
	count, first int
	slope        float64 // how much the margin falls from one rank to the next; 0 until it has been measured

	// lookahead is how many misses in a row end the search. Size and likeness rise with quality, but on a small or
	// plain picture not at every step. With none, the search also ends where the next rank is sure to miss.
	lookahead int
	nearest   bool // a rank that misses will do if no other is nearer to the edge
}

// find tries no rank twice, and leaves first and slope as a good start for a like search. A rank passes if its
// margin is not negative; the low ones are expected to, and margins to be about 1 apart.
func (e *edge) find(marginAt func(rank int) (float64, error)) error {
	const secantTries, leastSlope = 6, 0.1
	missed := map[int]bool{}
	low, high := 0, e.count // one past the last rank known to pass, and the first known to miss
	lastRank, lastMargin := 0, 0.0
	for try, rank := 0, e.first; low < high; try++ {
		margin, err := marginAt(rank)
		if err != nil {
			return err
		}
		if margin >= 0 {
			low = rank + 1
		} else {
			high, missed[rank] = rank, true
		}
		margin = min(max(margin, -1e3), 1e3) // an exact picture has infinite PSNR
		if try > 0 {
			e.slope = max((lastMargin-margin)/float64(rank-lastRank), leastSlope)
		}
		if e.lookahead == 0 && (margin >= 0 || e.nearest) && math.Abs(margin) < e.slope/2 {
			break
		}
		steps := margin
		if e.slope > 0 {
			steps /= e.slope
		}
		lastRank, lastMargin = rank, margin
		if rank = min(max(rank+int(math.Floor(steps)), low), high-1); try >= secantTries {
			rank = (low + high) / 2
		}
	}
	for rank := low; rank < min(low+e.lookahead, e.count); rank++ {
		if missed[rank] {
			continue
		}
		margin, err := marginAt(rank)
		if err != nil {
			return err
		}
		if margin >= 0 {
			low = rank + 1
		}
	}
	e.first = max(low-1, 0)
	return nil
}
