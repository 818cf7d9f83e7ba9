//go:build !purego

package repack

import "nrp-studio/internal/jpeg"

// codeDetailQuickly is codeDetail in assembly, which keeps the word coder in registers. It takes no observer,
// and needs no extension of amd64.
func (c *blockCoder) codeDetailQuickly(b *jpeg.Block, extent int) {
	last, lowest := &c.places[lastOfDiagonal[extent]], &c.places[lastOfDiagonal[extent-1]+1]
	if d, e := &c.decoder, &c.encoder; c.reading {
		var used int
		d.Rest, d.Size, used = readDetail(c, b, last, lowest, d.Rest, d.Size, d.Unread())
		d.Skip(used)
	} else {
		var used int
		e.Low, e.Size, used = writeDetail(c, b, last, lowest, e.Low, e.Size, c.finished[:])
		e.Append(c.finished[:used])
	}
}

//go:noescape
func readDetail(c *blockCoder, b *jpeg.Block, last, lowest *place, value, size uint64, words []byte) (newValue, newSize uint64, used int)

//go:noescape
func writeDetail(c *blockCoder, b *jpeg.Block, last, lowest *place, value, size uint64, words []byte) (newValue, newSize uint64, used int)
