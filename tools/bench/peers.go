package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// versionOf returns the first number such as 1.2.3 that a command prints, or "" if it cannot be run.
func versionOf(c command) string {
	text, _ := c.greeting()
	return regexp.MustCompile(`\d+(\.\d+)+`).FindString(text)
}

func isNewer(version, than string) bool {
	numbers := func(version string) (all []int) {
		for part := range strings.SplitSeq(version, ".") {
			number, _ := strconv.Atoi(part) // an empty version counts as 0
			all = append(all, number)
		}
		return all
	}
	return slices.Compare(numbers(version), numbers(than)) > 0
}

// preferNewestJPEGXL puts the folder of the newest cjxl at the head of PATH, so that libjxl's other tools come from there too.
func preferNewestJPEGXL() error {
	path, newest := os.Getenv("PATH"), versionOf(words("cjxl --version"))
	chosen := path
	for _, folder := range filepath.SplitList(path) {
		if version := versionOf(command{filepath.Join(folder, "cjxl"), "--version"}); isNewer(version, newest) {
			chosen, newest = folder+string(filepath.ListSeparator)+path, version
		}
	}
	return os.Setenv("PATH", chosen)
}

// sharpVersions returns the versions of the libraries in npm's sharp, or nothing if node does not find it.
func sharpVersions() (versions map[string]string) {
	if text, err := (command{"node", "-p", `JSON.stringify(require("sharp").versions)`}).output(); err == nil {
		_ = json.Unmarshal([]byte(text), &versions)
	}
	return versions
}

// findPeers returns the peers of the rate-distortion tables. Those of sharp are newer than a distribution's.
func findPeers() []contender {
	jpegXL := contender{"JPEG XL", "`cjxl` " + versionOf(words("cjxl --version")), "9 5.5 3.2 2 1.1 0.5",
		func(q string, f trialFiles) []command {
			return []command{words("cjxl -d", q, f.png, f.packed), words("djxl", f.packed, f.decoded)}
		}}
	if versions := sharpVersions(); versions != nil {
		return append(sharpPeers(versions), jpegXL)
	}
	return append(systemPeers(), jpegXL)
}

func sharpPeers(versions map[string]string) []contender {
	const script = `const sharp = require("sharp"), [format, options, source, packed, decoded] = process.argv.slice(1);
sharp(source).toFormat(format, JSON.parse(options)).toFile(packed).then(() => sharp(packed).png({compressionLevel: 0}).toFile(decoded))`
	peer := func(name, encoder, qualities, format, options string) contender {
		return contender{name, encoder + ", in sharp " + versions["sharp"], qualities, func(q string, f trialFiles) []command {
			return []command{{"node", "-e", script, format, `{"quality": ` + q + options + "}", f.png, f.packed, f.decoded}}
		}}
	}
	avif := func(name, tune string) contender {
		// Effort 3 is speed 6. Ten bits spare AVIF the rounding of its colour conversion.
		return peer(name, fmt.Sprintf("libaom %s at speed 6, 10 bits, 4:4:4 and tune %s", versions["aom"], tune), "20 35 50 65 80 93",
			"avif", fmt.Sprintf(`, "effort": 3, "bitdepth": 10, "chromaSubsampling": "4:4:4", "tune": %q`, tune))
	}
	return []contender{
		peer("MozJPEG", "revision "+versions["mozjpeg"], "15 30 55 75 88 96", "jpeg", `, "mozjpeg": true`),
		peer("WebP", "libwebp "+versions["webp"], "10 35 60 80 90 96", "webp", ""),
		avif("AVIF for looks", "iq"), avif("AVIF for PSNR", "psnr"),
	}
}

func systemPeers() []contender {
	return []contender{
		{"JPEG", "`cjpeg -optimize` " + versionOf(words("cjpeg -version")), "15 30 50 70 85 93", func(q string, f trialFiles) []command {
			return []command{
				words("cjpeg -optimize -quality", q, "-outfile", f.packed, f.ppm),
				words("djpeg -outfile", f.decoded+".ppm", f.packed),
				words("ffmpeg -v error -y -i", f.decoded+".ppm", f.decoded),
			}
		}},
		{"WebP", "`cwebp` " + versionOf(words("cwebp -version")), "10 35 60 80 90 96", func(q string, f trialFiles) []command {
			return []command{words("cwebp -quiet -q", q, f.png, "-o", f.packed), words("dwebp -quiet", f.packed, "-o", f.decoded)}
		}},
		{"AVIF", "`avifenc -s 6 -y 444` " + versionOf(words("avifenc --version")), "48 41 33 25 17 9", func(q string, f trialFiles) []command {
			return []command{
				words("avifenc -s 6 -y 444 --min", q, "--max", q, f.png, "-o", f.packed),
				words("avifdec --png-compress 0", f.packed, f.decoded),
			}
		}},
	}
}
