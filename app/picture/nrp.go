package picture

import (
	"context"
	"image"
)

func isNRP(head []byte) bool { return has(head, 0, "NRP") || has(head, 1, "NRP") }

func (p *Picture) readNRP(ctx context.Context, data []byte) error {
	m, _, err := image.Decode(stream(ctx, data))
	if err == nil {
		p.Pixels = adopt(m, false)
	}
	return err
}
