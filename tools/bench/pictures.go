package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nrp-studio/internal/raster"
)

// mosaicSize is 6.3 megapixels, four cells by four.
var mosaicSize = image.Pt(3072, 2048)

const cellWidth, cellHeight = 768, 512

// pngFiles lists a folder's PNG files by name.
func pngFiles(folder string) ([]string, error) {
	if folder == "" {
		return nil, errNoInput
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		if strings.EqualFold(filepath.Ext(entry.Name()), ".png") {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no PNG file", folder)
	}
	return paths, nil
}

// mosaic writes a PPM of the given size from the folder's pictures and returns its path. Cells take
// the landscape pictures in turn, or all if there are none, and crop or repeat each to fit.
func (b *bench) mosaic(folder string, size image.Point) (string, error) {
	paths, err := pngFiles(folder)
	if err != nil {
		return "", err
	}
	pictures := make([]*raster.Image, len(paths))
	for i, path := range paths {
		if pictures[i], err = readRGB(path); err != nil {
			return "", err
		}
	}
	portrait := func(m *raster.Image) bool { return m.Height > m.Width }
	if landscape := slices.DeleteFunc(slices.Clone(pictures), portrait); len(landscape) > 0 {
		pictures = landscape
	}

	mosaic := raster.New(size.X, size.Y, raster.RGB8)
	next := 0
	for top := 0; top < size.Y; top += cellHeight {
		for left := 0; left < size.X; left += cellWidth {
			fill(mosaic.View(image.Rect(left, top, left+cellWidth, top+cellHeight)), pictures[next%len(pictures)])
			next++
		}
	}
	path := b.path("mosaic.ppm")
	return path, writeRGB(path, mosaic)
}

func fill(cell, picture *raster.Image) {
	for y := range cell.Height {
		for row := cell.Row(y); len(row) > 0; {
			row = row[copy(row, picture.Row(y%picture.Height)):]
		}
	}
}

func bitsPerPixel(fileBytes int64, size image.Point) float64 {
	return 8 * float64(fileBytes) / float64(size.X*size.Y)
}

// readRGB reads a PNG's stored samples. It does not use the program's loader, which is under test.
func readRGB(path string) (*raster.Image, error) {
	m, err := readPNG(path)
	if err != nil {
		return nil, err
	}
	return m.Convert(raster.RGB8), nil
}

func readPNG(path string) (*raster.Image, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return raster.From(m), nil
}

// writeRGB writes a tightly packed picture as PPM or PNG, by the extension of path.
func writeRGB(path string, m *raster.Image) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	if filepath.Ext(path) == ".ppm" {
		fmt.Fprintf(w, "P6\n%d %d\n255\n", m.Width, m.Height)
		_, err = w.Write(m.Pix)
	} else {
		err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, m.Standard())
	}
	return errors.Join(err, w.Flush(), file.Close())
}
