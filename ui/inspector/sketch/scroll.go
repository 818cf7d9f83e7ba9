package sketch

// Scroll is the place in a list of which only some items are in sight.
type Scroll struct {
	First, Shown int
	total        int
	wanted       int // the item to bring into sight, plus one
}

// Reveal brings an item into sight at the next Fit.
func (s *Scroll) Reveal(item int) { s.wanted = item + 1 }

// Fit sets how many items there are and how many there is room for. It returns those in sight.
func (s *Scroll) Fit(total, room int) (first, end int) {
	s.total, s.Shown = total, min(max(room, 1), total)
	switch item := s.wanted - 1; {
	case item < 0 || item >= s.First && item < s.First+s.Shown:
	case item == s.First-1:
		s.First--
	case item == s.First+s.Shown:
		s.First++
	default:
		s.First = item - s.Shown/3
	}
	s.wanted = 0
	s.First = max(0, min(s.First, total-s.Shown))
	return s.First, s.First + s.Shown
}

// ScrollBar draws the bar of s in track, along its longer side, if some items are out of sight.
// The wheel moves s by stride items a step anywhere in list.
func (p *Pen) ScrollBar(s *Scroll, list, track Box, stride int) {
	if s.Shown >= s.total {
		return
	}
	const shortestThumb, reach = 16, 4
	upright, length := track.H > track.W, max(track.W, track.H)
	thumb := max(shortestThumb, length*float64(s.Shown)/float64(s.total))
	travel, hidden := length-thumb, float64(s.total-s.Shown)
	mark := Box{track.X + travel*float64(s.First)/hidden, track.Y, thumb, track.H}
	if upright {
		mark = Box{track.X, track.Y + travel*float64(s.First)/hidden, track.W, thumb}
	}
	p.Fill(track, p.Tint(p.Rule, 0.6))
	p.Fill(mark, p.Tint(p.Muted, 0.7))

	jump := func(at Point) {
		along := at.X - track.X
		if upright {
			along = at.Y - track.Y
		}
		s.First = int((along-thumb/2)/max(travel, 1)*hidden + 0.5)
	}
	p.On(list, Actions{Scroll: func(steps int) { s.First += steps * stride }})
	p.On(track.Inset(-reach, -reach), Actions{Tap: jump, Drag: jump})
}
