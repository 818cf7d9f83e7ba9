package container

import (
	"fmt"

	"nrp-studio/codec/inspect"
)

// Span returns e in bits.
func (e Extent) Span() inspect.Span { return inspect.Span{Offset: 8 * e.Offset, Length: 8 * e.Length} }

var partNames = [...]string{
	inspect.ChunkUnknown: "Unknown chunk", inspect.ChunkSignature: "Signature", inspect.ChunkHeader: "Header",
	inspect.ChunkProfile: "Colour profile", inspect.ChunkEXIF: "EXIF", inspect.ChunkFrame: "Frame",
	inspect.ChunkTileIndex: "Tile index", inspect.ChunkTile: "Tile", inspect.ChunkData: "Data",
	inspect.ChunkChecksum: "Checksum", inspect.ChunkFrameIndex: "Frame index", inspect.ChunkUnreadable: "Unreadable",
	inspect.ChunkCodePoints: "Colour code points", inspect.ChunkIPTC: "IPTC", inspect.ChunkXMP: "XMP",
	inspect.ChunkResolution: "Resolution", inspect.ChunkTexts: "Text", inspect.ChunkJPEG: "JPEG segments",
}

// part names a stretch of the file, as far as the file goes.
func (f *File) part(kind inspect.ChunkKind, from, to int64) inspect.Chunk {
	from, to = min(from, f.Size), min(to, f.Size)
	return inspect.Chunk{Kind: kind, Name: partNames[kind], Span: Extent{from, to - from}.Span()}
}

func numbered(part inspect.Chunk, index int, children ...inspect.Chunk) inspect.Chunk {
	part.Name, part.Number, part.Children = fmt.Sprint(part.Name, " ", index+1), index+1, children
	return part
}

// Layout returns parts that cover the file in order.
func (f *File) Layout() []inspect.Chunk {
	kinds := map[byte]inspect.ChunkKind{
		kindHeader: inspect.ChunkHeader, kindProfile: inspect.ChunkProfile, kindEXIF: inspect.ChunkEXIF,
		KindCodePoints: inspect.ChunkCodePoints, KindIPTC: inspect.ChunkIPTC, KindXMP: inspect.ChunkXMP,
		KindResolution: inspect.ChunkResolution, KindTexts: inspect.ChunkTexts, kindJPEG: inspect.ChunkJPEG,
	}
	parts := []inspect.Chunk{f.part(inspect.ChunkSignature, 0, f.front[0].Offset)}
	for _, c := range f.front {
		parts = append(parts, f.part(kinds[c.kind], c.Offset, c.End()))
	}
	for i, frame := range f.Frames {
		if !f.Sequence {
			parts = append(parts, f.frameLayout(i)...)
			break
		}
		parts = append(parts, numbered(f.part(inspect.ChunkFrame, frame.Offset, frame.End()), i, f.frameLayout(i)...))
	}
	if end := f.Frames[len(f.Frames)-1].End(); f.index.Length > 0 {
		parts = append(parts, f.part(inspect.ChunkFrameIndex, end, f.Size))
	} else if end < f.Size {
		parts = append(parts, f.part(inspect.ChunkUnreadable, end, f.Size))
	}
	return parts
}

func (f *File) frameLayout(frame int) []inspect.Chunk {
	tiles, err := f.Tiles(frame)
	if err != nil {
		return nil
	}
	parts := []inspect.Chunk{f.part(inspect.ChunkTileIndex, f.Frames[frame].Offset, tiles[0].Offset)}
	for i, tile := range tiles {
		if tile.Offset >= f.Size {
			break
		}
		end := tile.End() + checksumSize
		parts = append(parts, numbered(f.part(inspect.ChunkTile, tile.Offset, end), i,
			f.part(inspect.ChunkData, tile.Offset, tile.End()), f.part(inspect.ChunkChecksum, tile.End(), end)))
	}
	return parts
}
