package inspect

// StepKind says what a decoder of the papers does in a Step.
type StepKind uint8

// The kinds of steps. Each comment names the fields that the step fills.
const (
	StepPlanes      StepKind = iota // Result is the block's number of planes
	StepFirstBits                   // Result has the first bit of each of the array's planes, the top one highest
	StepRows                        // Result is the number of digits in a full column
	StepBase                        // Result is the base of row Index, or of all rows
	StepWidth                       // Result is the size of the array's words, in bits
	StepWord                        // Result is the word of column Index
	StepLength                      // column Index is tried with Result digits, of which the first has Weight
	StepDigit                       // Result is the digit of value Index, and has Weight
	StepCellsLeft                   // Before and After are the cells of the planes that are unread, around column Index
	StepDC                          // Before is the DC level of the block to the left, and After that of this one
	StepDequantise                  // Detail.Restored is made of the levels
	StepTransform                   // Detail.Residual is made of that
	StepPixels                      // value Index paints Result pixels
	StepMaskLongest                 // Result is the mask's longest run of the bit Index, and Before its number of samples
	StepMaskRun                     // Result is run Index of the mask; a run of ones places the values from Before up to After
	StepSignLongest                 // Result is the longest run of signs, and Before the number of signs
	StepSignRun                     // Result is run Index of the signs, which covers the values from Before up to After
	StepChange                      // value Index takes its sample from Before to After
)

// Step is one thing that a decoder of the papers has read or worked out.
type Step struct {
	Kind   StepKind
	Array  int    // in Detail.Arrays
	Index  int    // a row, a column or a value of that array
	Span   Span   // the field that it reads, if any
	Stored uint64 // the bits of that field

	Result, Weight uint64
	Before, After  int
}
