package cuts

import "slices"

const (
	// leastSubtourViolation is how far below one a set's outflow must be to give a cut.
	leastSubtourViolation = 1e-3
	leastCapacity         = 1e-7
)

// flows is the scratch of the maximum flows. Flow is conserved in the point, so
// an arc serves as an undirected edge of half its value.
type flows struct {
	flow    []float64 // by arc, along it
	used    []int32
	sink    []bool
	through []int32 // the arc by which a visit was reached
	reached []int32
	stamps  []int32
	stamp   int32
}

// Subtours returns violated subtour cuts. For plain groups it finds one whenever there is one.
func (s *Separator) Subtours() []*Cut {
	n := len(s.group)
	s.flow, s.sink, s.through, s.stamps, s.stamp = sized(s.flow, len(s.arcs)), sized(s.sink, n), sized(s.through, n), sized(s.stamps, n), 0
	// Each group becomes part of the sink after its turn. In random order that keeps the flows short.
	order := s.rng.Perm(len(s.members))
	var found []*Cut
	for i, g := range order {
		if i > 0 {
			found = s.appendCut(found, s.members[g])
		}
		s.markSink(s.members[g], true)
	}
	if len(s.members) == n || len(found) > len(s.members)/8 {
		return found
	}
	return s.appendSplitting(found, order)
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

// appendCut adds the least set round the sources that lets less than one unit flow to the sink, if any.
func (s *Separator) appendCut(found []*Cut, sources []int32) []*Cut {
	for total := 0.0; total < 1-leastSubtourViolation; {
		end := s.searchSink(sources)
		if end < 0 {
			found = append(found, Subtour(s.smallerSide(s.reached)))
			break
		}
		total += s.augment(end)
	}
	for _, i := range s.used {
		s.flow[i] = 0
	}
	s.used = s.used[:0]
	return found
}

// across returns an arc's other end, and 1 or −1 for going along it or against it.
func (s *Separator) across(arc, from int32) (int32, float64) {
	if a := s.arcs[arc]; a.From == from {
		return a.To, 1
	}
	return s.arcs[arc].From, -1
}

func (s *Separator) searchSink(sources []int32) int32 {
	s.stamp++
	s.reached = append(s.reached[:0], sources...)
	for _, v := range sources {
		s.stamps[v], s.through[v] = s.stamp, -1
	}
	for next := 0; next < len(s.reached); next++ {
		u := s.reached[next]
		for _, i := range s.incident[u] {
			v, sign := s.across(i, u)
			if s.stamps[v] == s.stamp || s.arcs[i].Value/2-sign*s.flow[i] < leastCapacity {
				continue
			}
			if s.stamps[v], s.through[v] = s.stamp, i; s.sink[v] {
				return v
			}
			s.reached = append(s.reached, v)
		}
	}
	return -1
}

func (s *Separator) augment(end int32) float64 {
	amount := 1.0
	for v := end; s.through[v] >= 0; {
		i := s.through[v]
		u, back := s.across(i, v)
		amount, v = min(amount, s.arcs[i].Value/2+back*s.flow[i]), u
	}
	for v := end; s.through[v] >= 0; {
		i := s.through[v]
		u, back := s.across(i, v)
		s.flow[i] -= back * amount
		s.used, v = append(s.used, i), u
	}
	return amount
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
