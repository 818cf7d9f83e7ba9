package pair

import (
	"bytes"
	"context"
	"fmt"
	"image"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/wording"
)

// contents returns what a document shows when it stands alone: its original if it has one.
func contents(d *app.Document) (*app.Pixels, *picture.Picture) {
	if d.Source != nil {
		return d.Original, d.Source
	}
	p := d.Opened.Picture()
	p.Bytes, p.Format = d.Opened.Bytes(), picture.NRP
	return &d.Opened.Pixels, p
}

// measure brings two documents to one size and colour space, and says how. The state has the first as its original
// and the second as its result.
func measure(ctx context.Context, documents [2]*app.Document) (app.State, []sidebar.Notice, error) {
	var notices []sidebar.Notice
	var pixels [2]app.Pixels
	var profiles [2][]byte
	for i, d := range documents {
		own, source := contents(d)
		pixels[i], profiles[i] = *own, source.Profile
		if d.Source == nil && len(d.Opened.Damage) > 0 {
			notices = append(notices, sidebar.Notice{Text: d.Name + ": " + wording.Cause(d.Opened.Damage[0].Err), Warning: true})
		}
	}
	if !bytes.Equal(profiles[0], profiles[1]) {
		notices = append(notices, sidebar.Notice{Text: lang.L("The colour profiles differ, so both pictures are compared as sRGB.")})
		for i := range pixels {
			pixels[i].Stored, profiles[i] = pixels[i].Shown.Base(), nil
		}
	}
	if large := largerOfOneShape(documents[0].Size, documents[1].Size); large >= 0 {
		size := documents[1-large].Size
		reduced, err := (&picture.Picture{Pixels: pixels[large].Stored, Profile: profiles[large]}).Fit(ctx, boxFor(size))
		if err != nil {
			return app.State{}, nil, err
		}
		pixels[large] = app.NewPixels(reduced.Pixels, picture.NewDisplay(profiles[large]))
		text := lang.L("The sizes differ, so the larger picture is reduced to %d × %d.")
		notices = append(notices, sidebar.Notice{Text: fmt.Sprintf(text, size.X, size.Y)})
	}
	common := pixels[0].Stored.Bounds().Intersect(pixels[1].Stored.Bounds())
	if pixels[0].Stored.Bounds() != pixels[1].Stored.Bounds() {
		text := lang.L("The sizes differ, so the top left %d × %d pixels are compared.")
		notices = append(notices, sidebar.Notice{Text: fmt.Sprintf(text, common.Dx(), common.Dy()), Warning: true})
		pixels = [2]app.Pixels{cut(pixels[0], common), cut(pixels[1], common)}
	}
	measured, err := metrics.Compare(ctx, pixels[0].Stored, pixels[1].Stored)
	return app.State{
		Document: &app.Document{Name: documents[0].Name, Size: common.Size(), Original: &pixels[0]},
		Result:   &app.Result{Pixels: pixels[1], Options: codec.Options{Profile: profiles[1]}}, Metrics: &measured,
	}, notices, err
}

// largerOfOneShape returns which size the other is a reduction of, to within a pixel, or -1.
func largerOfOneShape(sizes ...image.Point) int {
	for i, size := range sizes {
		other := sizes[1-i]
		fitted := picture.FitSize(size, boxFor(other))
		if off := fitted.Sub(other); fitted != size && off.In(image.Rect(-1, -1, 2, 2)) {
			return i
		}
	}
	return -1
}

// boxFor limits the longer side alone, as the shorter has been rounded more coarsely.
func boxFor(size image.Point) image.Point {
	if size.X >= size.Y {
		return image.Pt(size.X, 0)
	}
	return image.Pt(0, size.Y)
}

func cut(p app.Pixels, part image.Rectangle) app.Pixels {
	shown := p.Shown.Base().View(part)
	if p.Stored == p.Shown.Base() {
		return app.Pixels{Stored: shown, Shown: pyramid.New(shown)}
	}
	return app.Pixels{Stored: p.Stored.View(part), Shown: pyramid.New(shown)}
}
