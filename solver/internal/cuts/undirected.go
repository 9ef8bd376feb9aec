package cuts

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

// Undirected returns {0,½}-cuts of the point with directions and visits
// forgotten: combs, above all. They hold for directed tours too.
func (s *Separator) Undirected(sets []support.Set, orders, limit int) []*Cut {
	if s.Symmetric || len(s.Members) < 6 {
		return nil
	}
	if s.coarse == nil {
		group, members := make([]int32, len(s.Members)), make([][]int32, len(s.Members))
		for g := range group {
			group[g], members[g] = int32(g), group[g:g+1]
		}
		s.coarse = NewSeparator(group, members, true)
	}
	s.coarse.Rand = s.Rand
	s.coarse.SetPoint(s.edges())
	found := s.coarse.ZeroHalf(s.ofWholeGroups(sets), orders, limit)
	for i, c := range found {
		members := make([]Member, 0, len(c.Members))
		for _, m := range c.Members {
			for _, v := range s.Members[m.Visit] {
				members = append(members, Member{v, m.Mask})
			}
		}
		found[i] = newCut(members, c.Side)
	}
	return found
}

// ofWholeGroups returns, as sets of groups, those sets that part none.
func (s *Separator) ofWholeGroups(sets []support.Set) []support.Set {
	if len(s.Members) == len(s.Group) && slices.IsSorted(s.Group) {
		return sets
	}
	var whole []support.Set
	for _, set := range sets {
		var groups []int32
		for _, v := range set.Visits {
			s.masks[v] = FirstSet
		}
		visits := 0
		for _, v := range set.Visits {
			if members := s.Members[s.Group[v]]; v == members[0] && !slices.ContainsFunc(members, func(w int32) bool { return s.masks[w] == 0 }) {
				groups, visits = append(groups, s.Group[v]), visits+len(members)
			}
		}
		for _, v := range set.Visits {
			s.masks[v] = 0
		}
		if visits == len(set.Visits) {
			whole = append(whole, support.Set{Visits: groups, Leaving: set.Leaving})
		}
	}
	return whole
}

// edges sums the point's arcs by pair of groups.
func (s *Separator) edges() []support.Arc {
	all := make([]support.Arc, len(s.Arcs))
	for i, a := range s.Arcs {
		g, h := s.Group[a.From], s.Group[a.To]
		all[i] = support.Arc{From: min(g, h), To: max(g, h), Value: a.Value}
	}
	slices.SortFunc(all, support.ByEnds)
	edges := all[:0]
	for _, a := range all {
		if last := len(edges) - 1; last >= 0 && support.ByEnds(edges[last], a) == 0 {
			edges[last].Value += a.Value
		} else {
			edges = append(edges, a)
		}
	}
	return edges
}
