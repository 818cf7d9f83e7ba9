// Package reference checks the format's documentation. Its tests hold a second decoder, slow and plain, that is written
// from docs/format.md and the pages beside it, with their names, and shares no code with the codec.
//
// When the two decoders disagree, the bitstream is right: mend the page first, and then this decoder from the page.
package reference
