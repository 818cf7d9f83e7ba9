package main

import (
	"bufio"
	"context"
	"io"
	"os"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

// checkRepackFlags refuses the flags under which a JPEG would not come back as it was.
func checkRepackFlags(method codec.Method, given func(flag string) bool) error {
	for _, flag := range []string{"quality", "size", "psnr", "ssimulacra2", "block", "no-quantise", "resize", "strip", "strip-gps"} {
		if method == codec.JPEG && given(flag) {
			return usagef("--%s would change the JPEG, and the method jpeg keeps every byte; leave it out, or choose another method", flag)
		}
	}
	return nil
}

// repackInput is compress.Repack for a file or a pipe.
func repackInput(ctx context.Context, input string, s compress.Settings) ([]byte, compress.Report, error) {
	source, err := readJPEG(ctx, input)
	if err != nil {
		return nil, compress.Report{}, err
	}
	return compress.Repack(ctx, source, s, nil)
}

func readJPEG(ctx context.Context, input string) ([]byte, error) {
	if input != pipe {
		return compress.ReadJPEG(ctx, input)
	}
	r := bufio.NewReader(os.Stdin)
	if head, _ := r.Peek(picture.SniffLength); picture.Sniff(head) != picture.JPEG {
		return head, nil // enough to refuse it, though it may never end
	}
	return io.ReadAll(r)
}

// holdsJPEG reports whether a file is of the method jpeg.
func holdsJPEG(path string) (holds bool) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		_ = withNRP(path, func(file *codec.File) error { // its turn in the batch will report a fault
			holds = file.Info().JPEG != nil
			return nil
		})
	}
	return holds
}
