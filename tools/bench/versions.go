package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
)

func (b *bench) versions() error {
	machine := fmt.Sprintf("%d cores of %s, %s/%s, %s.", runtime.NumCPU(), processor(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	b.table("Versions", machine, "program", "version")
	for _, c := range []command{
		{b.nrp, "--version"}, words("cjpeg -version"), words("cwebp -version"), words("avifenc --version"),
		words("cjxl --version"), words("optipng -version"), words("ffmpeg -version"),
	} {
		text, err := c.greeting()
		if err != nil {
			return fmt.Errorf("%s: %w", c[0], err)
		}
		line, _, _ := strings.Cut(text, "\n")
		line, _, _ = strings.Cut(line, " Copyright")
		b.row("`"+c[0]+"`", line)
	}
	return nil
}

// greeting returns all that c prints, since some programs give their version on standard error.
func (c command) greeting() (string, error) {
	text, err := exec.Command(c[0], c[1:]...).CombinedOutput()
	return string(text), err
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // other systems get the fallback
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return "an unnamed processor"
}
