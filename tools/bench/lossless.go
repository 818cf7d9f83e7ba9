package main

import (
	"bytes"
	"fmt"

	"github.com/dustin/go-humanize"
)

type pictureSet struct{ name, folder string }

// pictureSets returns the folders that were given.
func (b *bench) pictureSets() []pictureSet {
	var sets []pictureSet
	for _, set := range []pictureSet{{"photos", b.photos}, {"screenshots", b.screens}} {
		if set.folder != "" {
			sets = append(sets, set)
		}
	}
	return sets
}

func (b *bench) losslessSize() error {
	sets := b.pictureSets()
	if len(sets) == 0 {
		return errNoInput
	}
	b.table("Size of the exact methods", "Total bytes of whole files. Each of ours was decoded by a second process and matched its source.",
		"pictures", "`lossless`", "`polyadic`", "`cjxl -d 0`", "`cwebp -lossless`", "`optipng`")
	for _, set := range sets {
		paths, err := pngFiles(set.folder)
		if err != nil {
			return err
		}
		var totals [5]int64
		for _, path := range paths {
			sizes, err := b.exactSizes(path)
			if err != nil {
				return err
			}
			for i, size := range sizes {
				totals[i] += size
			}
		}
		cells := []string{fmt.Sprintf("%d %s", len(paths), set.name)}
		for _, total := range totals {
			cells = append(cells, humanize.Comma(total))
		}
		b.row(cells...)
	}
	return nil
}

// exactSizes returns one picture's size for each column of the table.
func (b *bench) exactSizes(path string) ([]int64, error) {
	var sizes []int64
	file := b.path("exact")
	for _, c := range []command{
		b.encode(path, file, "--method lossless"),
		b.encode(path, file, "--method polyadic"),
		words("cjxl -d 0", path, file),
		words("cwebp -quiet -lossless", path, "-o", file),
		words("optipng -quiet -clobber -out", file, path),
	} {
		size, err := c.sizeAfter(file)
		if err == nil && c[0] == b.nrp {
			err = b.checkExact(file, path)
		}
		if err != nil {
			return nil, err
		}
		sizes = append(sizes, size)
	}
	return sizes, nil
}

func (b *bench) checkExact(file, source string) error {
	out := b.path("out.png")
	if err := runAll(b.decode(file, out)); err != nil {
		return err
	}
	want, err := readPNG(source)
	if err != nil {
		return err
	}
	got, err := readPNG(out)
	if err != nil {
		return err
	}
	if !bytes.Equal(got.Convert(want.Format).Pix, want.Pix) {
		return fmt.Errorf("%s did not come back exactly", source)
	}
	return nil
}

func (b *bench) losslessSpeed() error {
	const flags = "--method lossless"
	ppm, err := b.mosaic(b.photos, mosaicSize)
	if err != nil {
		return err
	}
	file, webp, jxl, out := b.path("lossless.nrp"), b.path("peer.webp"), b.path("peer.jxl"), b.path("out.ppm")
	if err := runAll(words("cjxl -d 0", ppm, jxl)); err != nil {
		return err
	}
	err = b.fight("Speed of `lossless`", "PPM in and out.", []duel{
		{
			name: "encode " + flags, ours: b.encode(ppm, file, flags), file: file,
			peerName: "cwebp -mt -lossless", peer: words("cwebp -mt -lossless -quiet", ppm, "-o", webp), peerFile: webp,
		},
		{
			name: "decode", ours: b.decode(file, out), file: file,
			peerName: "djxl", peer: words("djxl", jxl, out), peerFile: jxl,
		},
	})
	if err != nil || b.screens == "" {
		return err
	}

	b.table("`lossless` on flat areas", "Time a megapixel, on a mosaic of that size from each folder.", "pictures", "encode", "decode")
	for _, set := range b.pictureSets() {
		if ppm, err = b.mosaic(set.folder, mosaicSize); err != nil {
			return err
		}
		times, err := b.race(b.roundTrip(ppm, flags)...)
		if err != nil {
			return err
		}
		b.row(set.name, perMegapixel(times[0], mosaicSize), perMegapixel(times[1], mosaicSize))
	}
	return nil
}
