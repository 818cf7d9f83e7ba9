//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/assets"
)

// writeCrops makes a folder of parts of the sample, for a batch.
func writeCrops(parent string) (string, error) {
	ctx, folder := context.Background(), filepath.Join(parent, "cafe")
	sample, err := picture.Decode(ctx, assets.Sample)
	if err != nil {
		return "", err
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		return "", err
	}
	for name, part := range map[string]image.Rectangle{
		"coffee.png": sample.Pixels.Bounds(), "coffee.jpg": sample.Pixels.Bounds(),
		"cup.png": image.Rect(150, 0, 430, 300), "saucer.bmp": image.Rect(70, 60, 490, 400),
		"spoon.jpg": image.Rect(300, 50, 450, 340), "table.tif": image.Rect(440, 0, 600, 400),
	} {
		crop := &picture.Picture{Pixels: sample.Pixels.View(part)}
		if err := picture.Save(ctx, filepath.Join(folder, name), safefile.NoClobber, crop); err != nil {
			return "", err
		}
	}
	return folder, nil
}

func writeFirstOfCrops(parent string) (string, error) {
	folder, err := writeCrops(parent)
	return filepath.Join(folder, "coffee.png"), err
}

func writeJPEG(parent string) (string, error) {
	folder, err := writeCrops(parent)
	return filepath.Join(folder, "coffee.jpg"), err
}

// writeClip makes a video as from a fixed camera: a small copy of the sample moves over it, under sensor noise.
func writeClip(folder string) (string, error) {
	const scene = "loop=39:1,setpts=N/10/TB,split[back][copy];[copy]scale=120:80[small];" +
		"[back][small]overlay=x=12*n:y=290:format=rgb,format=gbrp,noise=alls=3:allf=t"
	path := filepath.Join(folder, "cafe.mkv")
	cmd := exec.Command("ffmpeg", "-v", "error", "-i", "-", "-filter_complex", scene, "-r", "10", "-c:v", "ffv1", path)
	cmd.Stdin = bytes.NewReader(assets.Sample)
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("ffmpeg: %w: %s", err, out)
	}
	return path, nil
}
