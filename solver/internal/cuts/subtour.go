package cuts

// leastSubtourViolation is how far below one a set's outflow must be to give a cut.
const leastSubtourViolation = 5e-3

// Subtours returns violated subtour cuts. For plain groups it finds one whenever there is one.
func (s *Separator) Subtours() []*Cut {
	s.BuildFlows()
	// Each group becomes part of the sink after its turn. In random order that keeps the flows short.
	order := s.Rand.Perm(len(s.Members))
	var found []*Cut
	var sources []int32
	for i, g := range order {
		if s.InSink(s.Members[g][0]) {
			continue
		}
		sources = s.WholePath(sources[:0], g)
		if i > 0 {
			found = s.appendCut(found, sources)
		}
		s.MarkSink(sources, true)
	}
	if len(s.Members) == len(s.Group) || len(found) > len(s.Members)/8 {
		return found
	}
	return s.appendSplitting(found, order)
}

// appendSplitting looks for sets that take only some visits of other groups.
func (s *Separator) appendSplitting(found []*Cut, order []int) []*Cut {
	anySingle := false
	for _, members := range s.Members {
		s.MarkSink(members, len(members) == 1)
		anySingle = anySingle || len(members) == 1
	}
	if !anySingle {
		s.MarkSink(s.Members[order[0]], true)
	}
	for _, g := range order {
		if !s.InSink(s.Members[g][0]) {
			found = s.appendCut(found, s.Members[g])
		}
	}
	return found
}

func (s *Separator) appendCut(found []*Cut, sources []int32) []*Cut {
	if set := s.CutBelow(sources, 1-leastSubtourViolation); set != nil {
		return append(found, Subtour(s.SmallerSide(set)))
	}
	return found
}
