package inspector

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// place is a pixel of a result in one channel.
type place struct {
	result  *app.Result
	at      image.Point
	channel int
}

// fileView links the tree of the file's parts, its bytes and the picture's blocks.
type fileView struct {
	mapView
	flipper
	result  *app.Result
	located place // the selection whose bytes are lit, or on their way
	seeking *job.Job
	tile    image.Rectangle // of the chosen part

	tree              tree
	hex               hexPane
	treePane, hexPane *sketch.Control
	where             *kit.Text
	kept              *keptList
}

// NewFileView returns the File view.
func NewFileView(shared *view.Context) view.View {
	v := &fileView{seeking: shared.Jobs.NewJob(), kept: newKeptList(shared.Jobs), where: kit.NewText("").With(kit.Shorten)}
	v.treePane = sketch.NewControl(fyne.NewSize(200, 0), v.tree.draw, v.tree.handleKey)
	v.hexPane = sketch.NewControl(fyne.NewSize(v.hex.width(), 0), v.hex.draw, v.hex.handleKey)
	v.startFlipper(shared.Jobs)
	v.start(shared, v.locate)
	v.controls = kit.Frame(kit.Edges{Right: v.flipping}, v.where)
	bytes := kit.Frame(kit.Edges{Left: container.NewStack(v.treePane, v.report), Right: v.hexPane}, widget.NewSeparator())
	v.arrange(v.picture, container.New(overKept{}, bytes, container.NewStack(v.kept.Container)))
	v.setLegend(false)
	return v
}

func (v *fileView) setLegend(flipped bool) {
	selected := legend.Key{Colour: viewport.SelectionColour, Label: lang.L("the selected block")}
	if flipped {
		v.legend.SetKeys(lang.L("Harmed blocks are in full colour, unread ones striped, sound ones pale"),
			legend.Key{Colour: slipColour, Label: lang.L("where the decoder lost its place")},
			legend.Key{Colour: flipColour, Label: lang.L("a flipped bit")}, selected)
		return
	}
	v.legend.SetKeys(lang.L("Bytes in hexadecimal"), selected,
		legend.Key{Colour: partColour, Label: lang.L("the chosen part")},
		legend.Key{Colour: frameworkColour, Label: lang.L("header, metadata, index and checksums")})
}

func (v *fileView) Show(state app.State) {
	v.state = state
	if result := state.Result; result != nil && result != v.result {
		v.seeking.Cancel()
		v.result = result
		v.tree = newTree(result.File.Layout(), v.choosePart)
		v.hex = hexPane{data: result.Data, tree: &v.tree, onMove: v.chooseByte}
		v.kept.read(result, func() { kit.Arrange(v.figure) })
		v.tree.reveal(v.hex.cursor)
		v.setFlips(nil)
	}
	v.locate()
}

func (v *fileView) Hide() {
	v.forget()
	v.kept.reading.Cancel()
	v.seeking.Cancel()
	v.decoding.Cancel()
	v.flips, v.outcome = nil, nil
	v.result, v.located, v.tree, v.hex = nil, place{}, tree{}, hexPane{}
}

func (v *fileView) HandleKey(key fyne.KeyName) bool {
	if key == keys.UndoFlip {
		v.undoFlip()
	}
	return key == keys.UndoFlip
}

// follow makes the tree, the picture and the line above them agree with the cursor.
func (v *fileView) follow() {
	v.tree.reveal(v.hex.cursor)
	v.refresh()
}

func (v *fileView) refresh() {
	offset := v.hex.cursor
	v.tile = v.result.Survey.TileOfByte(offset)
	v.hex.part = v.tree.chosen.Span
	v.where.SetText(fmt.Sprintf(lang.L("Byte %s (0x%X) holds 0x%02X"), kit.Count(offset), offset, v.hex.data[offset]) +
		wording.Dot + v.tree.path(offset))
	v.showBits()
	kit.Arrange(v.controls)
	v.treePane.Refresh()
	v.hexPane.Refresh()
	v.Scene.Refresh()
}

func (v *fileView) choosePart(part *part) {
	v.hex.jump(part.Span.Offset / 8)
	v.refresh()
	if !v.tile.Empty() {
		v.Scene.Reveal(v.tile)
	}
}

// chooseByte selects the block that owns the byte under the cursor, if there is one.
func (v *fileView) chooseByte() {
	v.follow()
	result, offset := v.result, v.hex.cursor
	v.seeking.Start(func(task job.Task) {
		block, found := result.Survey.BlockOfByte(offset)
		task.Post(func() {
			if !found {
				v.Selection.Clear()
				return
			}
			v.work.Cancel()
			v.located = place{result, block.Rect.Min, block.Channel}
			if block.Channel == inspect.AllChannels {
				v.located.channel = v.channel()
			}
			v.light(block)
			v.state.Result = nil // so that locate passes over the two steps of this change
			v.Selection.SetChannel(v.located.channel)
			v.Selection.Select(block.Rect.Min)
			v.state.Result = result
			v.Scene.Reveal(block.Rect)
			v.hex.scroll.Reveal(int(offset / bytesInRow)) // the block panel may just have taken room
		})
	})
}

// locate lights the bytes of the selected block.
func (v *fileView) locate() {
	if v.state.Result == nil {
		return
	}
	at, selected := v.Selection.At()
	wanted := place{v.result, at, v.channel()}
	if !selected {
		wanted = place{}
	}
	if wanted == v.located {
		return
	}
	v.located = wanted
	v.work.Cancel()
	if !selected {
		v.light(inspect.Block{})
		return
	}
	v.work.Start(func(task job.Task) {
		block, found := wanted.result.Survey.BlockAt(at, wanted.channel)
		task.Post(func() {
			v.light(block)
			if found {
				v.hex.jump(block.Span.Offset / 8)
				v.follow()
			}
		})
	})
}

func (v *fileView) light(block inspect.Block) {
	text := ""
	if v.hex.block = block.Span; block.Span.Length > 0 {
		text = fmt.Sprintf(lang.L("Block: bits %s to %s"), kit.Count(block.Span.Offset), kit.Count(block.Span.Offset+block.Span.Length-1))
		if block.Channel != inspect.AllChannels {
			text += wording.Dot + label.Coded(v.result)[block.Channel]
		}
	}
	v.hex.caption = text
	v.hexPane.Refresh()
}
