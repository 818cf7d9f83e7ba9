package export

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// askPath saves the file in sight. A name with another format's ending gets that format, with the same aim.
func (d *exportDialog) askPath() {
	made, wanted, state := d.made, d.wanted, d.state()
	document := state.Document
	request := view.SaveRequest{
		Title: lang.L("Export"), Suggested: compress.ExportName(cmp.Or(document.SourcePath, document.Path, document.Name), wanted.Extension()),
		Kinds: kinds(wanted.Format),
	}
	if wanted.Format == picture.PNG {
		request.Suggested = document.Sibling("-nrp.png")
	} else if d.panel.WantsOriginal() {
		request.Suggested = document.Sibling(".jpg")
	}
	request.Suggested = unused(request.Suggested)
	d.shared.Host.AskSavePath(request, func(path string) {
		d.box.Hide()
		stage.Write(d.shared, path, func(ctx context.Context, progress func(float64)) (remark string, err error) {
			file := made
			if wanted.Format, _ = compress.ExportFormatFor(filepath.Ext(path)); wanted.Format != made.Format {
				if file, err = state.Export(ctx, wanted, compress.Watch{Progress: progress}); err != nil {
					return "", err
				}
				unseen := slices.DeleteFunc(file.Notes, func(note picture.Note) bool { return slices.Contains(made.Notes, note) })
				remark = strings.TrimSpace(wording.Fitting(file.Report) + "\n" + wording.Notes(unseen))
			}
			return remark, safefile.WriteBytes(document.AsSource(ctx), path, safefile.Replace, file.Data)
		})
	})
}

// unused numbers a name that is taken: beside a .nrp file, the plain name is likely that of its original.
func unused(path string) string {
	free := path
	for number := 2; filepath.IsAbs(free); number++ {
		if _, err := os.Lstat(free); err != nil {
			break
		}
		free = fmt.Sprintf("%s-%d%s", compress.Stem(path), number, filepath.Ext(path))
	}
	return free
}

// kinds lists all formats, with first at their head.
func kinds(first picture.Format) (kinds []view.FileKind) {
	for _, format := range compress.ExportFormats() {
		kind := view.FileKind{Name: string(format), Extensions: []string{compress.Export{Format: format}.Extension()[1:]}}
		if format == picture.JPEG {
			kind.Extensions = append(kind.Extensions, "jpeg")
		}
		if format == first {
			kinds = slices.Insert(kinds, 0, kind)
		} else {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}
