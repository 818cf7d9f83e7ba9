package inspector

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/kit"
)

// part is a chunk of the file as a line of the tree.
type part struct {
	inspect.Chunk
	open     bool
	depth    int
	parent   *part
	children []*part
}

// tree shows the parts of a file. Only the lines in sight are drawn.
type tree struct {
	roots    []*part
	chosen   *part
	scroll   sketch.Scroll
	onChoose func(*part)
}

func newTree(chunks []inspect.Chunk, onChoose func(*part)) tree {
	return tree{roots: newParts(chunks, nil, 0), onChoose: onChoose}
}

func newParts(chunks []inspect.Chunk, parent *part, depth int) (parts []*part) {
	for _, chunk := range chunks {
		p := &part{Chunk: chunk, depth: depth, parent: parent}
		p.children = newParts(chunk.Children, p, depth+1)
		parts = append(parts, p)
	}
	return parts
}

func (p *part) title() string {
	if p.Kind == inspect.ChunkTile {
		return fmt.Sprintf(lang.L("Tile %d"), p.Number)
	}
	return cmp.Or(map[inspect.ChunkKind]string{
		inspect.ChunkSignature: lang.L("Signature"), inspect.ChunkHeader: lang.L("Header"), inspect.ChunkProfile: lang.L("Colour profile"),
		inspect.ChunkUnknown: lang.L("Unknown chunk"), inspect.ChunkUnreadable: lang.L("Unreadable"),
		inspect.ChunkTileIndex: lang.L("Tile index"), inspect.ChunkData: lang.L("Data"), inspect.ChunkChecksum: lang.L("Checksum"),
		inspect.ChunkCodePoints: lang.L("Colour code points"), inspect.ChunkResolution: lang.L("Resolution"), inspect.ChunkTexts: lang.L("Text"),
		inspect.ChunkJPEG: lang.L("JPEG segments"),
	}[p.Kind], p.Name)
}

// at returns the innermost part that holds a byte.
func (t *tree) at(offset int64) (found *part) {
	for parts := t.roots; len(parts) > 0; parts = found.children {
		found = parts[sort.Search(len(parts)-1, func(i int) bool { return parts[i+1].Span.Offset > 8*offset })]
	}
	return found
}

func (t *tree) path(offset int64) string {
	p := t.at(offset)
	path := p.title()
	for p = p.parent; p != nil; p = p.parent {
		path = p.title() + " › " + path
	}
	return path
}

func appendLines(lines, parts []*part) []*part {
	for _, p := range parts {
		if lines = append(lines, p); p.open {
			lines = appendLines(lines, p.children)
		}
	}
	return lines
}

func (t *tree) lines() []*part { return appendLines(nil, t.roots) }

// reveal marks the part that holds a byte, and opens the way to it alone.
func (t *tree) reveal(offset int64) {
	for p := t.chosen; p != nil; p = p.parent {
		p.open = false
	}
	t.chosen = t.at(offset)
	for p := t.chosen.parent; p != nil; p = p.parent {
		p.open = true
	}
	t.scroll.Reveal(slices.Index(t.lines(), t.chosen))
}

func (t *tree) choose(p *part) {
	t.chosen = p
	t.scroll.Reveal(slices.Index(t.lines(), p))
	t.onChoose(p)
}

const treeLine = 21

func (t *tree) draw(p *sketch.Pen) {
	area := p.Area().Inset(4, 6)
	heading := area.CutTop(20).Inset(6, 0)
	p.Text(heading, lang.L("Parts"), p.Heading())
	p.Text(heading.Inset(4, 0), lang.L("bytes"), p.Caption().At(sketch.Right))
	list, lines := area, t.lines()
	first, end := t.scroll.Fit(len(lines), int(area.H/treeLine))
	track := area.CutRight(6)
	for _, part := range lines[first:end] {
		line := area.CutTop(treeLine)
		if part == t.chosen {
			p.Fill(line, p.Tint(partColour, 0.28))
		}
		p.On(line, sketch.Actions{Tap: func(sketch.Point) { t.choose(part) }})
		line.CutLeft(14 * float64(part.depth))
		if handle := line.CutLeft(18); len(part.children) > 0 {
			at, way := handle.Centre(), sketch.Point{X: 3}
			if part.open {
				way = sketch.Point{Y: 3}
			}
			p.Arrowhead(at, sketch.Point{X: at.X + way.X, Y: at.Y + way.Y}, 6, p.Muted)
			p.On(handle, sketch.Actions{Tap: func(sketch.Point) { part.open = !part.open; t.choose(part) }})
		}
		size := kit.Count(part.Span.Length / 8)
		p.Text(line.CutRight(p.Width(size, p.Caption())+4), size, p.Caption())
		p.Text(line, part.title(), p.Body())
	}
	p.ScrollBar(&t.scroll, list, sketch.Box{X: track.X + 2, Y: track.Y, W: 4, H: track.H}, 3)
}

// listStep is how many lines a key moves through a list, or 0.
func listStep(key fyne.KeyName, s sketch.Scroll, total int) int {
	return map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -max(s.Shown, 1), fyne.KeyPageDown: max(s.Shown, 1),
		fyne.KeyHome: -total, fyne.KeyEnd: total,
	}[key]
}

func (t *tree) handleKey(key fyne.KeyName) bool {
	lines := t.lines()
	switch step := listStep(key, t.scroll, len(lines)); {
	case t.chosen == nil:
		return false
	case step != 0:
		t.choose(lines[min(max(slices.Index(lines, t.chosen)+step, 0), len(lines)-1)])
	case key == fyne.KeyLeft && !t.chosen.open && t.chosen.parent != nil:
		t.choose(t.chosen.parent)
	case key == fyne.KeyLeft, key == fyne.KeyRight:
		t.chosen.open = key == fyne.KeyRight && len(t.chosen.children) > 0
	default:
		return false
	}
	return true
}
