// Package avifenc encodes AVIF with libavif's own program, where that is installed. It is many times quicker than
// the same library in WebAssembly.
package avifenc

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"nrp-studio/app/internal/system"
	"nrp-studio/internal/raster"
)

// Program is an avifenc that was seen to work.
type Program struct {
	Name string // with its version and libaom's

	path       string
	hasQuality bool // from version 1.0 on
}

// Find returns the avifenc on the PATH, or nil if there is none that encodes with libaom.
func Find() *Program {
	path, err := exec.LookPath("avifenc")
	if err != nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	text, _ := system.Windowless(exec.CommandContext(ctx, path, "--version")).Output() // a failure leaves nothing to match
	versions := regexp.MustCompile(`Version: (\d[\w.]*) \(.*\baom \[enc[/a-z]*\]:v?(\d[\d.]*)`)
	found := versions.FindStringSubmatch(string(text))
	if found == nil {
		return nil
	}
	p := &Program{Name: fmt.Sprintf("avifenc %s with libaom %s", found[1], found[2]), path: path, hasQuality: found[1][0] != '0'}
	if _, err := p.Encode(ctx, raster.New(8, 8, raster.RGB8), 50, 10); err != nil {
		return nil
	}
	return p
}

// Encode returns a 4:4:4 file of 8-bit RGB, with exact, straight alpha if the picture has any.
func (p *Program) Encode(ctx context.Context, m *raster.Image, quality, speed int) ([]byte, error) {
	folder, err := os.MkdirTemp("", "nrp-avif-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "picture.avif")
	args := []string{
		"--stdin", "--codec", "aom", "--speed", strconv.Itoa(speed), "--jobs", strconv.Itoa(runtime.GOMAXPROCS(0)), "--cicp", "2/2/6",
	}
	if p.hasQuality {
		args = append(args, "--qcolor", strconv.Itoa(quality), "--qalpha", "100")
	} else { // what later versions make of a quality
		quantiser := strconv.Itoa(((100-quality)*63 + 50) / 100)
		args = append(args, "--min", quantiser, "--max", quantiser, "--minalpha", "0", "--maxalpha", "0", "-a", "color:tune=ssim")
	}
	command := system.Windowless(exec.CommandContext(ctx, p.path, append(args, path)...))
	var messages bytes.Buffer
	command.Stderr = &messages
	in, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err == nil {
		_ = writeY4M(in, m) // it fails only if the program does
		_ = in.Close()
		err = command.Wait()
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("avifenc failed (%w): %s", err, bytes.TrimSpace(messages.Bytes()))
	}
	return os.ReadFile(path)
}

// writeY4M writes one frame of full-range BT.601 planes.
func writeY4M(to io.Writer, m *raster.Image) error {
	w, kind := bufio.NewWriterSize(to, 1<<16), "444"
	if m.HasAlpha() {
		kind += "alpha"
	}
	fmt.Fprintf(w, "YUV4MPEG2 W%d H%d F25:1 Ip A0:0 C%s XCOLORRANGE=FULL\nFRAME\n", m.Width, m.Height, kind)
	line := make([]byte, m.Width)
	for plane := range m.Channels {
		for y := range m.Height {
			row := m.Row(y)
			for x := range line {
				pixel := row[x*m.Channels:]
				luma, blue, red := color.RGBToYCbCr(pixel[0], pixel[1], pixel[2])
				line[x] = [...]byte{luma, blue, red, pixel[m.Channels-1]}[plane]
			}
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
	}
	return w.Flush()
}
