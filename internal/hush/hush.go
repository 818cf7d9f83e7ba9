// Package hush keeps the log quiet while the program's packages start. Fyne then complains in three lines of the
// locale C, which a machine without a desktop has. Go starts this package sooner, as it needs so few others.
package hush

import (
	"io"
	"log"
	"os"
)

func init() { log.SetOutput(io.Discard) }

// End gives the log its voice back.
func End() { log.SetOutput(os.Stderr) }
