package sketch

// Point is a place in a drawing, in Fyne's units.
type Point struct{ X, Y float64 }

// Box is a rectangle of a drawing, in Fyne's units.
type Box struct{ X, Y, W, H float64 }

// Right is the x of the right side.
func (b Box) Right() float64 { return b.X + b.W }

// Bottom is the y of the lower side.
func (b Box) Bottom() float64 { return b.Y + b.H }

// Centre is the middle.
func (b Box) Centre() Point { return Point{b.X + b.W/2, b.Y + b.H/2} }

// Contains reports whether p lies in b.
func (b Box) Contains(p Point) bool {
	return p.X >= b.X && p.X < b.Right() && p.Y >= b.Y && p.Y < b.Bottom()
}

// Inset returns b with its sides moved inward.
func (b Box) Inset(horizontal, vertical float64) Box {
	return Box{b.X + horizontal, b.Y + vertical, b.W - 2*horizontal, b.H - 2*vertical}
}

// Cell returns one cell of a grid that fills b.
func (b Box) Cell(column, row, columns, rows int) Box {
	w, h := b.W/float64(columns), b.H/float64(rows)
	return Box{b.X + w*float64(column), b.Y + h*float64(row), w, h}
}

// Part returns the upright slice of b between two shares of its width.
func (b Box) Part(from, to float64) Box { return Box{b.X + b.W*from, b.Y, b.W * (to - from), b.H} }

// Fit returns the largest box of the given proportions in b's top left corner.
func (b Box) Fit(width, height int) Box {
	scale := min(b.W/float64(width), b.H/float64(height))
	return Box{b.X, b.Y, scale * float64(width), scale * float64(height)}
}

// Centred returns a box of other's size in the middle of b.
func (b Box) Centred(other Box) Box { return b.Inset((b.W-other.W)/2, (b.H-other.H)/2) }

// CutTop takes a strip off the top of b and returns it.
func (b *Box) CutTop(height float64) Box {
	strip := Box{b.X, b.Y, b.W, height}
	b.Y, b.H = b.Y+height, b.H-height
	return strip
}

// CutBottom takes a strip off the bottom of b and returns it.
func (b *Box) CutBottom(height float64) Box {
	b.H -= height
	return Box{b.X, b.Bottom(), b.W, height}
}

// CutLeft takes a strip off the left of b and returns it.
func (b *Box) CutLeft(width float64) Box {
	strip := Box{b.X, b.Y, width, b.H}
	b.X, b.W = b.X+width, b.W-width
	return strip
}

// CutRight takes a strip off the right of b and returns it.
func (b *Box) CutRight(width float64) Box {
	b.W -= width
	return Box{b.Right(), b.Y, width, b.H}
}
