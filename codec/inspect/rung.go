package inspect

// Code names a way to write a picture's numbers. Only some are file formats.
type Code string

// The codes for quantised coefficients. Each changes one thing in the one before.
const (
	CodeLiteral    Code = "literal"     // the paper of nrp to the letter
	CodeNRP        Code = "nrp"         // a plane count for each block, and DC as a difference
	CodePlainSigns Code = "plain-signs" // a plain bit for the sign of each level that is not 0
	CodeImpliedRun Code = "implied-run" // a plane's last run is left out
	CodeDiagonals  Code = "diagonals"   // no planes, but a word for each diagonal
	CodeHuffman    Code = "huffman"     // JPEG's zero runs and fitted Huffman codes
)

// The codes for runs of equal pixels that the paper of polyadic compares.
const (
	CodePlainRuns       Code = "plain-runs"       // lengths and colours in fields of a fixed size
	CodePolyadicLengths Code = "polyadic-lengths" // the lengths alone as positional numbers
	CodePolyadic        Code = "polyadic"         // the colours too
)

// Rung is what a whole file would take in a code.
type Rung struct {
	Code  Code
	Bytes int64
}
