package inspector

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
)

// keptList shows a file's metadata as text. It takes no room if there is none.
type keptList struct {
	*fyne.Container
	pane    *sketch.Control
	reading *job.Job
	lines   [][2]string // names and values
	scroll  sketch.Scroll
}

const keptLine = 18

// overKept lays the bytes over the list, and hides the list where it would leave them too little height.
type overKept struct{}

func (overKept) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

func (overKept) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const leastForBytes = 150
	bytes, list := objects[0], objects[1]
	height := list.MinSize().Height
	if size.Height-height < leastForBytes {
		height = 0
	}
	kit.SetVisible(list, height > 0)
	kit.Place(bytes, 0, 0, size.Width, size.Height-height)
	kit.Place(list, 0, size.Height-height, size.Width, height)
}

func newKeptList(jobs *job.Pool) *keptList {
	l := &keptList{reading: jobs.NewJob()}
	l.pane = sketch.NewControl(fyne.Size{}, l.draw, l.handleKey)
	l.Container = kit.Frame(kit.Edges{Top: widget.NewSeparator()}, l.pane)
	l.Hide()
	return l
}

// read lists the metadata of a result, and then calls shown.
func (l *keptList) read(result *app.Result, shown func()) {
	l.reading.Start(func(task job.Task) {
		lines := keptLines(result.Picture())
		task.Post(func() {
			const mostRows = 6
			l.lines = lines
			l.pane.SetMinSize(fyne.NewSize(0, float32(34+min(len(lines), mostRows)*keptLine)))
			kit.SetVisible(l.Container, len(lines) > 0)
			shown()
			l.pane.Refresh()
		})
	})
}

func keptLines(p *picture.Picture) (lines [][2]string) {
	const longest = 120
	if r := p.Resolution; r.Relative {
		lines = append(lines, [2]string{lang.L("Pixel shape"), picture.DescribeResolution(r)})
	} else if r.IsSet() {
		lines = append(lines, [2]string{lang.L("Resolution"), picture.DescribeResolution(r)})
	}
	if p.CodePoints.IsSet() {
		lines = append(lines, [2]string{lang.L("Colour code points"), picture.DescribeCodePoints(p.CodePoints)})
	}
	for _, d := range p.Details() {
		if d.Source == picture.TextSource {
			d.Source = lang.L("Text")
		}
		lines = append(lines, [2]string{picture.OneLine(d.Source+" "+d.Name, longest), picture.OneLine(d.Value, longest)})
	}
	return lines
}

func (l *keptList) draw(p *sketch.Pen) {
	const nameWidth = 186
	area := p.Area().Inset(4, 6)
	p.Text(area.CutTop(20).Inset(6, 0), lang.L("Metadata"), p.Heading())
	list := area
	first, end := l.scroll.Fit(len(l.lines), int(area.H/keptLine))
	track := area.CutRight(6)
	for _, line := range l.lines[first:end] {
		row := area.CutTop(keptLine).Inset(6, 0)
		p.Text(row.CutLeft(nameWidth), line[0], p.Body().In(p.Muted))
		p.Text(row.Inset(6, 0), line[1], p.Body())
	}
	p.ScrollBar(&l.scroll, list, sketch.Box{X: track.X + 2, Y: track.Y, W: 4, H: track.H}, 3)
}

func (l *keptList) handleKey(key fyne.KeyName) bool {
	step := listStep(key, l.scroll, len(l.lines))
	l.scroll.First += step
	return step != 0
}
