package main

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// progressBar draws one line on standard error, if that is a terminal. The usual library for this links
// in net/http, which would slow the start of every command.
type progressBar struct {
	visible bool
	start   time.Time
	line    string // what is on the screen
}

func newProgressBar() *progressBar {
	return &progressBar{visible: isTerminal(os.Stderr), start: time.Now()}
}

// show draws a share from 0 to 1.
func (p *progressBar) show(share float64) {
	const width = 30
	share = min(max(share, 0), 1)
	filled := int(share * width)
	line := fmt.Sprintf("%3.0f%% [%s%s]", 100*share, strings.Repeat("#", filled), strings.Repeat("-", width-filled))
	if spent := time.Since(p.start); spent > time.Second && share > 0.02 {
		line += fmt.Sprintf(" %v left", time.Duration(float64(spent)*(1-share)/share).Round(time.Second))
	}
	p.draw(line)
}

// clear makes way for a message.
func (p *progressBar) clear() { p.draw("") }

func (p *progressBar) draw(line string) {
	if p.visible && line != p.line {
		fmt.Fprintf(os.Stderr, "\r%-*s\r", len(p.line), line)
		p.line = line
	}
}
