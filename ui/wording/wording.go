// Package wording puts settings, documents, notes and errors into the user's language.
package wording

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/kit"
)

// Dot sets the parts of a line apart.
const Dot = "  ·  "

// MethodUse says in a word or two what a method is for.
func MethodUse(m codec.Method) string {
	switch m {
	case codec.Weighted:
		return lang.L("any picture")
	case codec.Lossless:
		return lang.L("screenshots, masters")
	case codec.JPEG:
		return lang.L("exact archive of a JPEG")
	case codec.NRP, codec.AOP, codec.Polyadic, codec.Background:
		return lang.L("study")
	}
	return m.Use()
}

// MethodLine explains a method in one line.
func MethodLine(m codec.Method) string {
	return map[codec.Method]string{
		codec.Weighted:           lang.L("The smallest files, with some loss."),
		codec.Lossless:           lang.L("Keeps every pixel exactly."),
		codec.JPEG:               lang.L("Gives the very same file back."),
		codec.NRP:                lang.L("Runs in words with a base for each row."),
		codec.AOP:                lang.L("Runs in words with one base for all."),
		codec.Polyadic:           lang.L("Exact: runs of equal pixels in words."),
		codec.BackgroundWeighted: lang.L("Exact, or nearly so, from a fixed camera."),
		codec.Background:         lang.L("For study: mask, arrays and signs."),
	}[m]
}

// BlockSize writes a block size, of which 0 is auto.
func BlockSize(size int) string {
	if size == 0 {
		return lang.L("auto")
	}
	return strconv.Itoa(size)
}

// Block writes the block size of resolved options, as width and height if they differ.
func Block(o codec.Options) string {
	if o.BlockHeight != 0 {
		return fmt.Sprintf("%d×%d", o.BlockSize, o.BlockHeight)
	}
	return BlockSize(o.BlockSize)
}

// Setting is a row of a list of settings.
type Setting struct{ Name, Value string }

// Settings lists the resolved options that apply to their method.
func Settings(o codec.Options) []Setting {
	list := []Setting{{lang.L("Method"), o.Method.String()}}
	if o.Method.IsTransform() {
		quality := strconv.Itoa(o.Quality)
		if o.NoQuantise {
			quality = lang.L("no quantisation")
		}
		list = append(list, Setting{lang.L("Quality factor"), quality}, Setting{lang.L("Block size"), Block(o)})
	}
	if o.Method.IsForFrames() {
		list = append(list, Setting{lang.L("Threshold"), strconv.Itoa(o.Threshold)})
	}
	return append(list, Setting{lang.L("Word length"), strconv.Itoa(o.WordLength)})
}

// Options writes resolved options in one line.
func Options(o codec.Options) string {
	parts := []string{o.Method.String()}
	if o.Method.IsTransform() {
		quality := fmt.Sprintf(lang.L("quality %d"), o.Quality)
		if o.NoQuantise {
			quality = lang.L("no quantisation")
		}
		parts = append(parts, quality, fmt.Sprintf(lang.L("block %s"), Block(o)))
	}
	if o.Method.IsForFrames() {
		parts = append(parts, fmt.Sprintf(lang.L("threshold %d"), o.Threshold))
	}
	return strings.Join(append(parts, fmt.Sprintf(lang.L("word %d"), o.WordLength)), Dot)
}

// JPEG says how a repacked JPEG is coded, with its likely quality on libjpeg's scale.
func JPEG(j *codec.JPEGInfo) string {
	if j.Whole {
		return "JPEG: " + lang.L("stored whole")
	}
	quality := lang.L("quality about %d")
	if j.ExactQuality {
		quality = lang.L("quality %d")
	}
	text := strings.TrimSuffix("JPEG: "+fmt.Sprintf(quality, j.Quality)+", "+j.Sampling(), ", ")
	if j.Progressive {
		text += ", " + lang.L("progressive")
	}
	return text
}

// Figures writes a file's size and its metrics in one line.
func Figures(bytes int64, psnr, ssim float64) string {
	return kit.Bytes(bytes) + Dot + kit.PSNR(psnr) + Dot + fmt.Sprintf("SSIM %.4f", ssim)
}

// Encoder translates the words in the name of a peer's encoder.
func Encoder(name string) string {
	return strings.NewReplacer("own encoder, as", lang.L("own encoder, as"), "built-in", lang.L("built-in"), " with ", " "+lang.L("with")+" ",
		", method", ", "+lang.L("method"), ", speed", ", "+lang.L("speed")).Replace(name)
}

// SourceSize names the format and size of the original's file.
func SourceSize(d *app.Document) string {
	if d.Source == nil {
		return ""
	}
	return kit.Bytes(d.Source.Bytes) + Dot + string(d.Source.Format)
}

// Document describes the pixels of a document.
func Document(d *app.Document) string {
	parts := []string{Dimensions(d.Size)}
	switch {
	case d.Original != nil:
		parts = append(parts, pixelFormat(d.Original.Stored.Format))
	case d.Opened != nil:
		parts = append(parts, pixelFormat(d.Opened.Stored.Format))
	}
	if d.Source != nil && d.Source.Profile != nil || d.Opened != nil && d.Opened.Options.Profile != nil {
		parts = append(parts, lang.L("colour profile, shown as sRGB"))
	}
	return strings.Join(parts, Dot)
}

func pixelFormat(f raster.Format) string {
	channels := []string{lang.L("grey"), lang.L("grey and alpha"), "RGB", lang.L("RGB and alpha")}[f.Channels-1]
	return fmt.Sprintf(lang.L("%s, %d bits"), channels, f.Depth)
}

// ShortName is a file's name, cut so that it fits a title or a menu.
func ShortName(path string) string {
	const longest = 40
	name := []rune(strings.Join(strings.Fields(filepath.Base(path)), " "))
	if len(name) > longest {
		return string(name[:longest/2]) + "…" + string(name[len(name)-longest/2:])
	}
	return string(name)
}
