package cuts

import "slices"

// leastSubtourViolation is how far below one a set's outflow must be to give a cut.
const leastSubtourViolation = 5e-3

// Subtours returns violated subtour cuts. For plain groups it finds one whenever there is one.
func (s *Separator) Subtours() []*Cut {
	s.buildFlows()
	// Each group becomes part of the sink after its turn. In random order that keeps the flows short.
	order := s.rng.Perm(len(s.members))
	var found []*Cut
	var sources []int32
	for i, g := range order {
		if s.sink[s.members[g][0]] {
			continue
		}
		if sources = s.wholePath(sources[:0], g); i > 0 {
			found = s.appendCut(found, sources)
		}
		s.markSink(sources, true)
	}
	if len(s.members) == len(s.group) || len(found) > len(s.members)/8 {
		return found
	}
	return s.appendSplitting(found, order)
}

// wholePath lists a group's visits and those tied to them by a whole unit. If any set
// is violated, so is one that parts no such pair (Padberg and Rinaldi, 1990).
func (s *Separator) wholePath(path []int32, g int) []int32 {
	s.stamp++
	add := func(g int32) {
		for _, v := range s.members[g] {
			s.stamps[v], path = s.stamp, append(path, v)
		}
	}
	add(int32(g))
	for next := 0; next < len(path); next++ {
		u := path[next]
		for _, end := range s.ends[s.firstEnd[u]:s.firstEnd[u+1]] {
			if end.capacity > 0.5-leastCapacity && !s.sink[end.to] && s.stamps[end.to] != s.stamp {
				add(s.group[end.to])
			}
		}
	}
	return path
}

// appendSplitting looks for sets that take only some visits of other groups.
func (s *Separator) appendSplitting(found []*Cut, order []int) []*Cut {
	anySingle := false
	for _, members := range s.members {
		s.markSink(members, len(members) == 1)
		anySingle = anySingle || len(members) == 1
	}
	if !anySingle {
		s.markSink(s.members[order[0]], true)
	}
	for _, g := range order {
		if !s.sink[s.members[g][0]] {
			found = s.appendCut(found, s.members[g])
		}
	}
	return found
}

func (s *Separator) markSink(visits []int32, sink bool) {
	for _, v := range visits {
		s.sink[v] = sink
	}
}

func (s *Separator) appendCut(found []*Cut, sources []int32) []*Cut {
	if set := s.cutBelow(sources, 1-leastSubtourViolation); set != nil {
		return append(found, Subtour(s.smallerSide(set)))
	}
	return found
}

func (s *Separator) smallerSide(set []int32) []int32 {
	if 2*len(set) <= len(s.group) {
		return set
	}
	set = slices.Sorted(slices.Values(set))
	var rest []int32
	for v := range int32(len(s.group)) {
		if len(set) > 0 && set[0] == v {
			set = set[1:]
		} else {
			rest = append(rest, v)
		}
	}
	return rest
}
