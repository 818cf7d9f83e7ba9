package inspect

import "image"

// Detail is the whole way of one block, from its numbers to its words. A method fills the fields that it has.
type Detail struct {
	Block

	Coefficients []int32   // row by row, as coded
	Planes       int       // bit length of the largest magnitude
	CellBits     []float64 // what each coefficient or pixel cost, row by row

	// The decoder's way back through a transform block, row by row, in 8-bit levels around 0.
	Steps     []float64 // the distance between two quantised values of each coefficient
	Restored  []float64 // the coefficients that it makes of the coded ones
	Residual  []float64 // their inverse transform
	Predicted []float64 // what it adds that to; nil where nothing is predicted
	Gains     []float64 // the share of each earlier channel's residual that is in the prediction

	// NRPBits and AOPBits are what the coefficients of a transform block cost under those methods.
	NRPBits, AOPBits int
	HuffmanBits      int // what they take in the JPEG that was repacked

	Arrays []Array        // the papers' methods
	Words  []WeightedWord // the weighted methods

	Decoding []Step // what the decoder of a paper's method did, in order
}

// Content says what an array holds.
type Content uint8

// The contents of arrays.
const (
	PlaneRuns   Content = iota // run lengths of the magnitude planes, top plane first
	SignRuns                   // run lengths of the signs
	PixelRuns                  // lengths of runs of equal pixels
	Colours                    // palette indices, or one channel, of those runs
	Differences                // magnitudes of the masked changes between frames
)

// Array is a table whose columns are positional numbers, first row most significant.
type Array struct {
	Content  Content
	Channel  int
	Rows     int
	Values   []int             // column by column; the last column may be short
	Places   []image.Rectangle // the pixels that each value stands for, where it stands for any
	Bias     int               // a digit is its value less this
	Bases    []int             // one for each row, or a single one for all
	WordBits int
	Words    []uint64 // one for each column
	Offset   int64    // where the first word starts, in bits
}

// WeightedWord is a word of the file with the digits that narrowed it, those of other blocks included.
type WeightedWord struct {
	Value  uint64
	Span   Span
	Digits []Digit
}

// Role says which question a weighted digit answers.
type Role uint8

// The roles of digits.
const (
	RolePartition Role = iota // is the square split?
	RoleSetting               // a step, gain, predictor or palette entry
	RoleExtent                // the last non-empty diagonal
	RoleHeight                // is there a higher set plane?
	RolePlane                 // a plane under the top one
	RoleSign                  // is the value negative?
	RoleGuess                 // is the guessed colour right?
	RoleRun                   // does a flat stretch go on?
	RoleMask                  // did the sample change?
)

// Topic says which setting a digit of RoleSetting helps to spell.
type Topic uint8

// The topics of digits.
const (
	NoTopic         Topic = iota
	TopicPrediction       // how the block is predicted
	TopicFirstGain        // Detail.Gains[0]
	TopicSecondGain       // Detail.Gains[1]
	TopicTransform        // which transform
	TopicStep             // the quantiser's step
	TopicPalette          // the colours or levels that a tile uses
	TopicSpread           // how large the block's changes tend to be
)

// Digit is one binary decision and what it left of its word: the values from Low to Low+Size.
type Digit struct {
	Role      Role
	Own       bool // it belongs to the inspected block
	Cell      int  // its coefficient or pixel in that block, row by row, or -1
	One       bool
	ZeroShare float64 // the share of the word offered to a 0
	Low, Size uint64
	Bits      float64 // what it cost
	Topic     Topic
}
