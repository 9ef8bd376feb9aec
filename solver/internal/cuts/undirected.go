package cuts

import (
	"cmp"
	"slices"
)

// Undirected returns {0,½}-cuts of the point with directions and visits
// forgotten: combs, above all. They hold for directed tours too.
func (s *Separator) Undirected(sets []Set, orders, limit int) []*Cut {
	if s.symmetric || len(s.members) < 6 {
		return nil
	}
	if s.coarse == nil {
		group, members := make([]int32, len(s.members)), make([][]int32, len(s.members))
		for g := range group {
			group[g], members[g] = int32(g), group[g:g+1]
		}
		s.coarse = NewSeparator(group, members, true)
	}
	s.coarse.rng = s.rng
	s.coarse.SetPoint(s.edges())
	found := s.coarse.ZeroHalf(s.ofWholeGroups(sets), orders, limit)
	for i, c := range found {
		var members []Member
		for _, m := range c.Members {
			for _, v := range s.members[m.Visit] {
				members = append(members, Member{v, m.Mask})
			}
		}
		found[i] = newCut(members, c.Side)
	}
	return found
}

// ofWholeGroups returns, as sets of groups, those sets that part none.
func (s *Separator) ofWholeGroups(sets []Set) []Set {
	if len(s.members) == len(s.group) && slices.IsSorted(s.group) {
		return sets
	}
	var whole []Set
	for _, set := range sets {
		var groups []int32
		for _, v := range set.Visits {
			s.masks[v] = FirstSet
		}
		visits := 0
		for _, v := range set.Visits {
			if members := s.members[s.group[v]]; v == members[0] && !slices.ContainsFunc(members, func(w int32) bool { return s.masks[w] == 0 }) {
				groups, visits = append(groups, s.group[v]), visits+len(members)
			}
		}
		for _, v := range set.Visits {
			s.masks[v] = 0
		}
		if visits == len(set.Visits) {
			whole = append(whole, Set{groups, set.Leaving})
		}
	}
	return whole
}

// edges sums the point's arcs by pair of groups.
func (s *Separator) edges() []Arc {
	all := make([]Arc, len(s.arcs))
	for i, a := range s.arcs {
		g, h := s.group[a.From], s.group[a.To]
		all[i] = Arc{min(g, h), max(g, h), a.Value}
	}
	slices.SortFunc(all, byEnds)
	edges := all[:0]
	for _, a := range all {
		if last := len(edges) - 1; last >= 0 && byEnds(edges[last], a) == 0 {
			edges[last].Value += a.Value
		} else {
			edges = append(edges, a)
		}
	}
	return edges
}

func byEnds(a, b Arc) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	return cmp.Compare(a.To, b.To)
}
