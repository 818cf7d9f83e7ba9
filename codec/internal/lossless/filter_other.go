package lossless

func (f *filter) advance(s *scanner, x int) { f.advanceGo(s, x) }
