package inspector

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"nrp-studio/ui/kit"
	"nrp-studio/ui/viewport"
)

// sheet shows several maps side by side. Its viewports share the scene, so they zoom and pan as one.
type sheet struct {
	*fyne.Container
	scene *viewport.Scene
	panes []pane // all that were ever needed, as a scene keeps its viewports
}

type pane struct {
	*fyne.Container
	caption *kit.Text
	picture *viewport.Viewport
}

// captioned is one map of a sheet.
type captioned struct {
	caption string
	layer   viewport.Layer
}

func newSheet(scene *viewport.Scene) *sheet {
	s := &sheet{scene: scene, Container: container.New(tiling{scene})}
	s.Hide()
	return s
}

// set shows maps, or nothing. locate is that of their viewports.
func (s *sheet) set(maps []captioned, locate func(image.Point) image.Point) {
	for len(s.panes) < len(maps) {
		p := pane{caption: kit.NewCaption("").With(kit.Shorten), picture: s.scene.NewViewport()}
		p.caption.SetMuted(false)
		p.caption.Alignment = fyne.TextAlignCenter
		p.Container = kit.Frame(kit.Edges{Top: kit.Inset(0, 1, p.caption)}, p.picture)
		s.panes = append(s.panes, p)
	}
	s.Objects = nil
	for i, p := range s.panes {
		if p.picture.Locate = locate; i >= len(maps) {
			p.picture.SetLayers()
			continue
		}
		p.caption.SetText(maps[i].caption)
		p.picture.SetLayers(maps[i].layer)
		s.Objects = append(s.Objects, p.Container)
	}
	kit.SetVisible(s.Container, len(maps) > 0)
	s.Refresh()
}

// tiling gives all panes one size, in as many columns as show the whole picture largest.
type tiling struct{ scene *viewport.Scene }

func (tiling) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (t tiling) Layout(panes []fyne.CanvasObject, size fyne.Size) {
	const gap, captionHeight = 4, 17
	whole := func(length float32, parts int) float32 {
		return float32(math.Floor(float64(length+gap)/float64(parts))) - gap
	}
	picture := t.scene.Frame().Picture
	var columns int
	var cell fyne.Size
	best := float32(math.Inf(-1))
	for try := 1; try <= len(panes); try++ {
		room := fyne.NewSize(whole(size.Width, try), whole(size.Height, (len(panes)+try-1)/try))
		if zoom := min(room.Width/float32(max(picture.X, 1)), (room.Height-captionHeight)/float32(max(picture.Y, 1))); zoom > best {
			columns, cell, best = try, room, zoom
		}
	}
	for i, p := range panes {
		kit.Place(p, float32(i%columns)*(cell.Width+gap), float32(i/columns)*(cell.Height+gap), cell.Width, cell.Height)
	}
}
