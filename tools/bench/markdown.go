package main

import (
	"fmt"
	"strings"
	"time"
)

// table starts a Markdown table under a heading and a line that gives the method.
func (b *bench) table(heading, method string, columns ...string) {
	fmt.Fprintf(b.out, "\n### %s\n\n%s\n\n", heading, method)
	b.row(columns...)
	fmt.Fprintf(b.out, "|%s\n", strings.Repeat("---|", len(columns)))
}

func (b *bench) row(cells ...string) {
	fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | "))
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.0f ms", d.Seconds()*1000) }

func ratio(ours, theirs time.Duration) string {
	return fmt.Sprintf("%.2f", ours.Seconds()/theirs.Seconds())
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/1e6) }
