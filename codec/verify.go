package codec

import "context"

// Verify checks the checksums of the whole file, every frame included, without decoding. It returns the first fault.
func (f *File) Verify(ctx context.Context) error {
	c := f.container
	if c.Flaw != nil {
		return c.Flaw
	}
	for frame := range c.Frames {
		tiles, err := c.Tiles(frame)
		if err != nil {
			return err
		}
		for i, tile := range tiles {
			if err := ctx.Err(); err != nil {
				return err
			}
			if _, err := c.ReadTile(i, tile, f.tileName(frame, i)); err != nil {
				return err
			}
		}
	}
	return nil
}
