// Package inspect holds what the decoder reports about a .nrp file: rectangles, numbers and bit offsets.
// Rectangles are in pixels of the picture, and offsets count from the start of the file.
package inspect

import "image"

// Kind sorts bits by what they pay for.
type Kind uint8

// The kinds of bits. Together they cover a file.
const (
	Header     Kind = iota // signature, settings, metadata, index and checksums
	Side                   // partitions, plane counts, palettes, masks and padding
	Bases                  // the bases of positional numbers
	Magnitudes             // the values themselves
	Signs                  // their signs
	kinds
)

// Cost is a number of bits for each Kind. A weighted digit costs a fraction of a bit.
type Cost [kinds]float64

// Total is the sum over all kinds.
func (c Cost) Total() float64 {
	total := 0.0
	for _, bits := range c {
		total += bits
	}
	return total
}

// Span is a stretch of the file, in bits.
type Span struct {
	Offset, Length int64
}

// ChunkKind says which part of the file a Chunk is.
type ChunkKind uint8

// The kinds of chunks.
const (
	ChunkUnknown ChunkKind = iota // optional, or damaged
	ChunkSignature
	ChunkHeader
	ChunkProfile
	ChunkEXIF
	ChunkFrame
	ChunkTileIndex
	ChunkTile
	ChunkData // of a tile
	ChunkChecksum
	ChunkFrameIndex
	ChunkUnreadable
	ChunkCodePoints
	ChunkIPTC
	ChunkXMP
	ChunkResolution
	ChunkTexts
	ChunkJPEG // all of a repacked JPEG but its coefficients
)

// Chunk is a named part of the file. Its children, if it has any, cover it in order.
type Chunk struct {
	Name     string // in English
	Span     Span
	Children []Chunk
	Kind     ChunkKind
	Number   int // of a frame or a tile, from 1; otherwise 0
}

// AllChannels is the channel of a block whose channels are coded together.
const AllChannels = -1

// Block is the smallest part of the picture whose bits can be told apart.
type Block struct {
	Rect    image.Rectangle // a transform block at the edge reaches past the picture
	Channel int
	Span    Span    // the bits that hold it; neighbours may share a weighted word
	Bits    float64 // what it cost

	// Exact marks a block of a transform method's file that the lossless coder holds instead, as it does alpha.
	Exact bool
	Decisions
}

// Plane is one channel of a tile as a grid of numbers, with its origin at the tile's corner.
type Plane struct {
	Stride int
	Values []int16

	// Packed marks the levels of a JPEG, whose blocks need not be 8 pixels wide nor start at the tile's corner:
	// Values has 8 x 8 of them for each block of the channel, in the order of Tile.Blocks.
	Packed bool
}

// Tile is the decoder's survey of one tile.
type Tile struct {
	Rect   image.Rectangle
	Blocks []Block // in file order

	// Costs, by channel, and Shared, for bits of no single channel, add up to the tile's data.
	Costs  []Cost
	Shared Cost

	// Levels has, for a transform method, each block's quantised coefficients in the block's place, by colour channel.
	// For a background method it has what the decoder added to each sample of its mask, and 0 elsewhere, alpha included.
	Levels []Plane

	// Prediction and Residual are, for a method that predicts its blocks, pictures of the tile's colours: what was
	// predicted, and what the decoder added to that, around mid grey. Both are from before the filters.
	Prediction, Residual image.Image

	// RunStarts marks, row by row, the first pixel of each run of the polyadic method.
	RunStarts []bool
}
