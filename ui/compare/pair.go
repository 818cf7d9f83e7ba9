package compare

import "nrp-studio/ui/view"

// Caption gives the heading of a side.
type Caption func() (title, figures, detail string)

// NewPairView returns the Compare view for any two pictures, which the state holds as its original and its result.
func NewPairView(shared *view.Context, first, second Caption) view.View {
	v := NewView(shared, nil).(*compareView)
	v.left.caption, v.right.caption = first, second
	return v
}
