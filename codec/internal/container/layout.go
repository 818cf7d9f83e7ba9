package container

import (
	"fmt"

	"nrp-studio/codec/inspect"
)

// Span returns e in bits.
func (e Extent) Span() inspect.Span { return inspect.Span{Offset: 8 * e.Offset, Length: 8 * e.Length} }

// part names a stretch of the file, as far as the file goes.
func (f *File) part(name string, from, to int64) inspect.Chunk {
	from, to = min(from, f.Size), min(to, f.Size)
	return inspect.Chunk{Name: name, Span: Extent{from, to - from}.Span()}
}

// Layout returns parts that cover the file in order.
func (f *File) Layout() []inspect.Chunk {
	names := map[byte]string{kindHeader: "Header", kindProfile: "Colour profile", kindEXIF: "EXIF"}
	parts := []inspect.Chunk{f.part("Signature", 0, f.front[0].Offset)}
	for _, c := range f.front {
		name, known := names[c.kind]
		if !known {
			name = "Unknown chunk"
		}
		parts = append(parts, f.part(name, c.Offset, c.End()))
	}
	for i, frame := range f.Frames {
		if !f.Sequence {
			parts = append(parts, f.frameLayout(i)...)
			break
		}
		part := f.part(fmt.Sprintf("Frame %d", i+1), frame.Offset, frame.End())
		part.Children = f.frameLayout(i)
		parts = append(parts, part)
	}
	if end := f.Frames[len(f.Frames)-1].End(); f.index.Length > 0 {
		parts = append(parts, f.part("Frame index", end, f.Size))
	} else if end < f.Size {
		parts = append(parts, f.part("Unreadable", end, f.Size))
	}
	return parts
}

func (f *File) frameLayout(frame int) []inspect.Chunk {
	tiles, err := f.Tiles(frame)
	if err != nil {
		return nil
	}
	parts := []inspect.Chunk{f.part("Tile index", f.Frames[frame].Offset, tiles[0].Offset)}
	for i, tile := range tiles {
		if tile.Offset >= f.Size {
			break
		}
		end := tile.End() + checksumSize
		part := f.part(fmt.Sprintf("Tile %d", i+1), tile.Offset, end)
		part.Children = []inspect.Chunk{f.part("Data", tile.Offset, tile.End()), f.part("Checksum", tile.End(), end)}
		parts = append(parts, part)
	}
	return parts
}
