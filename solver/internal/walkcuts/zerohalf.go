package walkcuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/mod2"
	"github.com/graphtsp/graphtsp/solver/internal/scratch"
	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// leastParityViolation is how far below one the slacks of a dependency must add up to give a cut.
	leastParityViolation = 0.05
	eliminationOrders    = 2
	// slackNoise is the most by which chance may stretch a row's slack.
	slackNoise = 0.2
	// sizePenalty puts the smaller of two equally tight sets first.
	sizePenalty = 1e-5
	// mostOverlap is how often, on average, a cut's rows may have served in better cuts of its round.
	mostOverlap = 1.5
	mostSets    = 62
)

// parityRow is a row modulo 2 over the point's arcs, and its slack. With neither
// a set nor a requirement, it says that its edge's value is not negative.
type parityRow struct {
	set         []int32
	requirement int32 // -1 for none
	arcs        []int32
	slack, rank float64
	uses        int
}

// odd tells the parity of the row's side.
func (r *parityRow) odd() bool { return r.set != nil || r.requirement >= 0 }

// dependency is an odd sum of rows that is even on each cycle of the point.
type dependency struct {
	rows  []*parityRow
	score float64
}

type parity struct {
	rows       []parityRow
	store      []int32
	placeOf    []int32 // by arc, in the support; stale for others
	base, span mod2.Span
	inSlot     []*parityRow
	// The spanning forest of the point, with its nodes from the roots down.
	toParent, downwards []int32
}

// ZeroHalf returns up to limit violated {0,½}-cuts that are made of the given sets and of the requirements on arcs.
// The balance at the nodes drops out when each row is written over the point's fundamental cycles.
func (s *Separator) ZeroHalf(sets []support.Set, limit int) []*Cut {
	s.listCycles()
	s.listRows(sets)
	order := make([]*parityRow, len(s.rows))
	var found []dependency
	for i := range eliminationOrders {
		noise := slackNoise * float64(i) / eliminationOrders
		for j := range s.rows {
			row, random := &s.rows[j], s.support.Rand.Float64
			row.rank, order[j] = row.slack*(1+noise*random())+sizePenalty*float64(len(row.set))*(1+20*noise*random()), row
		}
		slices.SortFunc(order, func(a, b *parityRow) int { return cmp.Compare(a.rank, b.rank) })
		found = s.appendDependencies(found, order)
	}
	slices.SortStableFunc(found, func(a, b dependency) int { return cmp.Compare(b.score, a.score) })
	return s.pick(found, limit)
}

func (s *Separator) otherEnd(arc, v int32) int32 {
	return s.support.Arcs[arc].From + s.support.Arcs[arc].To - v
}

// listCycles gives each arc the vector of the fundamental cycles that it lies on.
func (s *Separator) listCycles() {
	const root, unseen = -1, -2
	g := s.support
	s.toParent, s.downwards = scratch.Stale(s.toParent, s.Nodes), s.downwards[:0]
	for v := range s.toParent {
		s.toParent[v] = unseen
	}
	cycles := len(g.Arcs) - s.Nodes
	for first := range int32(s.Nodes) {
		if s.toParent[first] != unseen {
			continue
		}
		s.toParent[first], s.downwards = root, append(s.downwards, first)
		cycles++
		for next := len(s.downwards) - 1; next < len(s.downwards); next++ {
			u := s.downwards[next]
			for _, arc := range g.Incident[u] {
				if v := s.otherEnd(arc, u); s.toParent[v] == unseen {
					s.toParent[v], s.downwards = arc, append(s.downwards, v)
				}
			}
		}
	}
	s.base.Reset(len(g.Arcs), cycles)
	s.inSlot = scratch.Zeroed(s.inSlot, cycles)
	cycle := 0
	for i, a := range g.Arcs {
		if s.toParent[a.From] != int32(i) && s.toParent[a.To] != int32(i) {
			s.base.Unit(i).Flip(cycle)
			cycle++
		}
	}
	// A cycle meets a node an even number of times.
	for _, v := range slices.Backward(s.downwards) {
		for _, arc := range g.Incident[v] {
			if up := s.toParent[v]; up != root && arc != up {
				s.base.Unit(int(up)).Add(s.base.Unit(int(arc)))
			}
		}
	}
}

func (s *Separator) listRows(sets []support.Set) {
	g := s.support
	s.rows, s.store, s.placeOf = s.rows[:0], s.store[:0], scratch.Stale(s.placeOf, len(s.Arcs))
	start := 0
	finish := func(row parityRow) {
		if row.slack < 1-leastParityViolation {
			row.arcs, row.slack = s.store[start:], max(0, row.slack)
			s.rows = append(s.rows, row)
		}
		start = len(s.store)
	}
	for i, a := range g.Arcs {
		s.placeOf[a.ID] = int32(i)
	}
	for i, a := range g.Arcs {
		if s.Edge(a.ID) != a.ID {
			continue
		}
		s.store = append(s.store, int32(i))
		if s.Reverse != nil {
			s.store = append(s.store, s.placeOf[s.Reverse[a.ID]])
		}
		finish(parityRow{requirement: -1, slack: s.point[a.ID]})
	}
	for _, set := range sets {
		g.EachArcFrom(set.Visits, func(i int32, inside bool) {
			if !inside {
				s.store = append(s.store, i)
			}
		})
		finish(parityRow{set: set.Visits, requirement: -1, slack: set.Leaving - 1})
	}
	for i, r := range s.Required {
		if len(r.Arcs) == 0 {
			continue
		}
		slack := -1.0
		s.eachArcOf(int32(i), func(a int32) {
			value := s.point[s.Edge(a)]
			if s.Arcs[a].Tail == s.Arcs[a].Head {
				slack += 2 * value // as if its own row were added
			} else if value > 0 {
				slack, s.store = slack+value/float64(s.Scale), append(s.store, s.placeOf[a])
			}
		})
		finish(parityRow{requirement: int32(i), slack: slack})
	}
}

func (s *Separator) appendDependencies(found []dependency, order []*parityRow) []dependency {
	s.span.CopyFrom(&s.base)
	odd := make(mod2.Vector, s.span.Words)
	var rows []*parityRow
	for _, row := range order {
		if slot := s.span.Insert(row.arcs); slot >= 0 {
			s.inSlot[slot] = row
			if row.odd() {
				odd.Flip(slot)
			}
			continue
		}
		if (s.span.Sum.CountIn(odd)%2 == 1) == row.odd() {
			continue
		}
		rows = append(rows[:0], row)
		s.span.Sum.EachIn(s.span.Filled, func(slot int) { rows = append(rows, s.inSlot[slot]) })
		violation, sets := 1.0, 0
		for _, r := range rows {
			violation -= r.slack
			sets += min(1, len(r.set))
		}
		if violation >= leastParityViolation && sets <= mostSets {
			found = append(found, dependency{slices.Clone(rows), violation / math.Sqrt(float64(len(rows)))})
		}
	}
	return found
}

// pick takes the first dependencies, and passes over those made of rows that earlier ones have used.
func (s *Separator) pick(found []dependency, limit int) (picked []*Cut) {
	known := map[uint64]bool{}
	for _, d := range found {
		if len(picked) == limit {
			break
		}
		uses := 0
		for _, row := range d.rows {
			uses += row.uses
		}
		if float64(uses) > mostOverlap*float64(len(d.rows)) {
			continue
		}
		c := s.halved(s.sumOf(d))
		if known[c.Key] {
			continue
		}
		known[c.Key], picked = true, append(picked, c)
		for _, row := range d.rows {
			row.uses++
		}
	}
	return picked
}

// sumOf finds the odd nodes, which make the sum even on the arcs of the forest and so on all others.
func (s *Separator) sumOf(d dependency) Sum {
	sum, oddArc, oddNode := Sum{Halved: true}, make([]bool, len(s.support.Arcs)), make([]bool, s.Nodes)
	for _, row := range d.rows {
		for _, arc := range row.arcs {
			oddArc[arc] = !oddArc[arc]
		}
		if row.set != nil {
			sum.Sets = append(sum.Sets, slices.Clone(row.set))
		} else if row.requirement >= 0 {
			sum.Required = append(sum.Required, row.requirement)
		}
	}
	for _, v := range s.downwards {
		if up := s.toParent[v]; up >= 0 && oddNode[s.otherEnd(up, v)] != oddArc[up] {
			oddNode[v], sum.Odd = true, append(sum.Odd, v)
		}
	}
	sum.Odd = s.support.SmallerSide(sum.Odd)
	return sum
}
