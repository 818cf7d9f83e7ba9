//go:build !windows

// Package system makes files and child processes behave on Windows as they do elsewhere.
package system

import (
	"errors"
	"os"
	"os/exec"
)

// Windowless keeps a child from opening a console of its own.
func Windowless(command *exec.Cmd) *exec.Cmd { return command }

// Open opens a file for reading, and leaves it free to be replaced meanwhile.
func Open(path string) (*os.File, error) { return os.Open(path) }

// Replace renames a file over another, which may be held by Open.
func Replace(from, to string) error { return os.Rename(from, to) }

// Scratch returns a temporary file that is gone once it is closed, or the program ends in any way.
func Scratch(prefix string) (*os.File, error) {
	file, err := os.CreateTemp("", prefix)
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
