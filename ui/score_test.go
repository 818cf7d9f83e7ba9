package ui

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/ui/wording"
)

func TestScoreIsShownInWordsAndCanBeATarget(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(64, 64)))
	u.setsTarget("Target look", "72")
	score := *u.state().Score
	assert.InDelta(t, 75, score, 3)
	assert.Contains(t, u.reads(), "SSIMULACRA 2: "+wording.Score(score))
	assert.Contains(t, u.reads(), "High: flaws are hard to notice")

	u.setsTarget("Target look", "100")
	assert.Contains(t, u.reads(), "No quality reaches SSIMULACRA 2: 100.")
}
