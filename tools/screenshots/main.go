//go:build linux

// Screenshots takes the pictures of the guide and the README in a real window, from the bundled sample.
// It runs from the top of the tree, on bin/nrp-studio. Arguments choose pictures by name.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"nrp-studio/internal/desktop"
)

const (
	program = "bin/nrp-studio"
	images  = "docs/images"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "screenshots:", err)
		os.Exit(1)
	}
}

func run(names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(shots, func(s shot) bool { return s.name == name }) {
			return fmt.Errorf("no picture is named %q", name)
		}
	}
	if err := os.MkdirAll(images, 0o777); err != nil {
		return err
	}
	for _, s := range shots {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		path := filepath.Join(images, s.name+".png")
		if err := s.take(path); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Println(path)
	}
	return nil
}

// take starts from an empty home folder, so no picture depends on the settings that another left.
func (s shot) take(path string) (err error) {
	home, err := os.MkdirTemp("", "nrp-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(home)) }()

	cmd := exec.Command(program)
	cmd.Env = []string{"FYNE_THEME=light"}
	if s.dark {
		cmd.Env = []string{"FYNE_THEME=dark"}
	}
	if s.input != nil {
		input, err := s.input(home)
		if err != nil {
			return err
		}
		cmd.Args = append(cmd.Args, input)
	}

	d := desktop.Start(home, image.Pt(1280, 720))
	defer d.Close()
	d.Launch(cmd, "– NRP Studio")
	d.Point(image.Pt(0, 0))
	d.Settle()
	for _, step := range s.steps {
		step(d)
		d.Settle()
	}
	window := d.Window()
	if d.Err() != nil {
		return d.Err()
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, window.Standard()); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}
