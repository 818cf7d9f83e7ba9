package words

import "unsafe"

// Where the fields lie, for loops in assembly that open and close words themselves.
const (
	EncoderLow        = unsafe.Offsetof(Encoder{}.Low)
	EncoderSize       = unsafe.Offsetof(Encoder{}.Size)
	EncoderWordLength = unsafe.Offsetof(Encoder{}.wordLength)
	EncoderOut        = unsafe.Offsetof(Encoder{}.out)

	DecoderRest  = unsafe.Offsetof(Decoder{}.Rest)
	DecoderSize  = unsafe.Offsetof(Decoder{}.Size)
	DecoderSpare = unsafe.Offsetof(Decoder{}.spare)
	DecoderData  = unsafe.Offsetof(Decoder{}.data)
	DecoderLast  = unsafe.Offsetof(Decoder{}.last)
	DecoderNext  = unsafe.Offsetof(Decoder{}.next)
)
