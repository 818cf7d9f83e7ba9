package picture

import (
	"slices"

	"nrp-studio/app/picture/internal/ifd"
)

// chooseTIFFPage counts the pages and returns the first. A preview may come before it, or have it as a sub-image.
func (p *Picture) chooseTIFFPage(data []byte) (*ifd.Directory, error) {
	first, err := ifd.Parse(data)
	if err != nil {
		return nil, err
	}
	var page *ifd.Directory
	pages, raw := 0, false
	visit := func(d *ifd.Directory) {
		const mask = 4
		photometric := d.Int(tagPhotometric, tiffGrey)
		raw = raw || d.Find(tagDNGVersion) != nil || photometric == tiffSensor || photometric == tiffLinearSensor
		switch {
		case isPreview(d), d != first && d.Find(tagWidth) == nil:
		case d.Int(tagSubfileType, 0)&mask != 0:
			p.note(DepthMapLeftOut)
		default:
			if pages++; page == nil {
				page = d
			}
		}
	}
	for _, d := range slices.Insert(first.Children(data, tagSubImages), 0, first) {
		visit(d)
	}
	for d := range first.Following(data) {
		visit(d)
	}
	if raw || page == nil && first.Find(tagSubImages) != nil {
		return nil, &UnsupportedError{cameraRAW}
	}
	if p.Frames = max(pages, 1); page == nil || page == first {
		return first, nil
	}
	page.ParseSubs(data)
	inheritMetadata(page, first)
	return page, nil
}

func isPreview(d *ifd.Directory) bool {
	const oldReduced = 2
	return d.Int(tagSubfileType, 0)&1 != 0 || d.Int(tagOldSubfileType, 0) == oldReduced
}

// inheritMetadata gives a page what the preview before it says about the photo, since writers put that in the first directory.
func inheritMetadata(page, preview *ifd.Directory) {
	shared := []ifd.Tag{tagOrientation, tagXMP, tagIPTC, tagPhotoshop}
	if page.Int(tagPhotometric, 0) == preview.Int(tagPhotometric, 0) {
		shared = append(shared, tagProfile)
	}
	for _, e := range preview.Entries {
		if (describesPhoto(e.Tag) || slices.Contains(shared, e.Tag)) && page.Find(e.Tag) == nil {
			page.Entries = append(page.Entries, e)
		}
	}
}
