package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// command is a program and its arguments.
type command []string

// words makes a command of fixed words followed by arguments that may hold spaces.
func words(fixed string, more ...string) command { return append(strings.Fields(fixed), more...) }

func (b *bench) encode(in, out, flags string) command {
	return append(command{b.nrp, "encode", "--force", in, "-o", out}, words(flags)...)
}

func (b *bench) decode(in, out string) command {
	return command{b.nrp, "decode", "--force", in, "-o", out}
}

// output runs c and returns what it printed.
func (c command) output() (string, error) {
	var out, messages bytes.Buffer
	cmd := exec.Command(c[0], c[1:]...)
	cmd.Stdout, cmd.Stderr = &out, &messages
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("%s: %w: %s", strings.Join(c, " "), err, bytes.TrimSpace(messages.Bytes()))
	}
	return out.String(), nil
}

func runAll(commands ...command) error {
	for _, c := range commands {
		if _, err := c.output(); err != nil {
			return err
		}
	}
	return nil
}

// sizeAfter runs c and returns the size of the file that it wrote.
func (c command) sizeAfter(path string) (int64, error) {
	if err := runAll(c); err != nil {
		return 0, err
	}
	return fileSize(path)
}

func fileSize(path string) (int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// race returns each command's median wall time. The commands take turns, so that a change in the
// machine's load touches all alike. They run in order, so one may read what an earlier one wrote.
func (b *bench) race(commands ...command) ([]time.Duration, error) {
	times := make([][]time.Duration, len(commands))
	for range b.repeats {
		for i, c := range commands {
			start := time.Now()
			if err := runAll(c); err != nil {
				return nil, err
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	medians := make([]time.Duration, len(commands))
	for i, t := range times {
		slices.Sort(t)
		medians[i] = t[len(t)/2]
	}
	return medians, nil
}

// peakMemory returns c's largest resident size in bytes. It asks GNU time, because the kernel's figure
// for a child of ours would start at our own size.
func (b *bench) peakMemory(c command) (int64, error) {
	report := b.path("memory")
	if err := runAll(append(words("time -f %M -o", report), c...)); err != nil {
		return 0, err
	}
	text, err := os.ReadFile(report)
	if err != nil {
		return 0, err
	}
	kibibytes, err := strconv.ParseInt(string(bytes.TrimSpace(text)), 10, 64)
	return kibibytes << 10, err
}
