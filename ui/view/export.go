package view

import (
	"context"
	"image"
	"image/png"
	"io"

	"nrp-studio/app/safefile"
)

// ExportPNG asks where to save a drawing, and saves it there.
func ExportPNG(host Host, title, suggested string, drawn image.Image) {
	request := SaveRequest{Title: title, Suggested: suggested, Kinds: []FileKind{{Name: "PNG", Extensions: []string{"png"}}}}
	host.AskSavePath(request, func(path string) {
		host.Write(path, func(ctx context.Context, _ func(float64)) error {
			return safefile.Write(ctx, path, safefile.Replace, func(to io.Writer) error { return png.Encode(to, drawn) })
		})
	})
}
