//go:build !amd64 || purego

package repack

import "nrp-studio/internal/jpeg"

func (c *blockCoder) codeDetailQuickly(b *jpeg.Block, extent int) { c.codeDetail(b, extent) }
