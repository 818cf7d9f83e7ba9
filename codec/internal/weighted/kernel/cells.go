package kernel

// CellSide is the side of the squares that Cells measures.
const CellSide = 4

// cellsGo sums the samples of each square in a strip of CellSide rows, and their squares.
func cellsGo(sums, squares []int32, plane []int16, stride int) {
	for i := range sums {
		var sum, square int32
		for y := range CellSide {
			row := (*[CellSide]int16)(plane[y*stride+CellSide*i:])
			a, b, c, d := int32(row[0]), int32(row[1]), int32(row[2]), int32(row[3])
			sum, square = sum+a+b+c+d, square+a*a+b*b+c*c+d*d
		}
		sums[i], squares[i] = sum, square
	}
}
