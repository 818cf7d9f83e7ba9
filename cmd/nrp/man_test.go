package main

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestManPagesHaveEveryCommandAndFlagOfTheHelp(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "man .")
	flags := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z0-9-]+)`)
	for _, cmd := range documented(newRootCommand()) {
		assert.Contains(t, contentOf(t, "nrp.1"), ".BR nrp-"+cmd.Name()+" (1)")
		page := contentOf(t, "nrp-"+cmd.Name()+".1")
		for _, flag := range flags.FindAllStringSubmatch(succeed(t, cmd.Name()+" --help").stdout, -1) {
			assert.Contains(t, page, roff(flag[1])[len(`\&`):], cmd.Name())
		}
	}
	assert.NoFileExists(t, "nrp-man.1")
}
