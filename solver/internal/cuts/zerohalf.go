package cuts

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
	// slackNoise is the most by which chance may stretch a row's slack.
	slackNoise = 0.2
	// sizePenalty puts the smaller of two equally tight sets first.
	sizePenalty = 1e-5
	// mostOverlap is how often, on average, a cut's rows may have served in better cuts of its round.
	mostOverlap = 1.5
)

type rowKind uint8

const (
	visitRow rowKind = iota // as much enters a visit as leaves it
	groupRow                // one unit leaves a group
	setRow                  // at least one unit leaves a set
	arcRow                  // an arc's value is not negative
)

// parityRow is a row modulo 2 over the point's arcs, and its slack.
type parityRow struct {
	kind    rowKind
	odd     bool // its right side
	subject int32
	slack   float64
	uses    int
	columns []int32
}

// dependency is an odd sum of rows that vanishes on the point's arcs.
type dependency struct {
	rows             []*parityRow // its sets and arcs
	equations        mod2.Vector
	violation, score float64
}

type parity struct {
	columnOf          []int32 // by arc; -1 for the second direction of an edge
	columnStore       []int32
	equations, others []parityRow
	order             []rankedRow
	base, span        mod2.Span
	inSlot            []*parityRow
	// found are the dependencies of one call, whose parts lie in foundRows and foundSums.
	found     []dependency
	foundRows []*parityRow
	foundSums mod2.Vector
}

type rankedRow struct {
	*parityRow
	rank float64
}

// ZeroHalf returns up to limit violated {0,½}-cuts that are made of the given
// sets. It eliminates the rows by rising slack, in several random orders.
func (s *Separator) ZeroHalf(sets []support.Set, orders, limit int) []*Cut {
	columns := s.listRows(sets)
	s.base.Reset(columns, columns)
	for c := range columns {
		s.base.Unit(c).Flip(c)
	}
	s.inSlot = scratch.Zeroed(s.inSlot, columns)
	odd := make(mod2.Vector, s.base.Words)
	for i := range s.equations {
		row := &s.equations[i]
		if slot := s.base.Insert(row.columns); slot >= 0 {
			s.inSlot[slot] = row
			if row.odd {
				odd.Flip(slot)
			}
		}
	}
	s.found, s.foundRows, s.foundSums = s.found[:0], s.foundRows[:0], s.foundSums[:0]
	for i := range orders {
		s.shuffleRows(sets, slackNoise*float64(i)/float64(orders))
		s.findDependencies(slices.Clone(odd))
	}
	return s.pick(s.found, sets, limit)
}

func (s *Separator) listRows(sets []support.Set) (columns int) {
	s.columnOf, s.columnStore = scratch.Zeroed(s.columnOf, len(s.Arcs)), s.columnStore[:0]
	s.equations, s.others = s.equations[:0], s.others[:0]
	start := 0
	take := func(arc int32) {
		if c := s.columnOf[arc]; c >= 0 {
			s.columnStore = append(s.columnStore, c)
		}
	}
	finish := func(row parityRow) parityRow {
		row.columns, start = s.columnStore[start:], len(s.columnStore)
		return row
	}
	for i, a := range s.Arcs {
		s.columnOf[i] = -1
		if s.Symmetric && a.From > a.To {
			continue
		}
		s.columnOf[i], columns = int32(columns), columns+1
		if s.Symmetric {
			a.Value *= 2
		}
		if a.Value < 1-leastParityViolation {
			take(int32(i))
			s.others = append(s.others, finish(parityRow{kind: arcRow, slack: a.Value}))
		}
	}
	for g, members := range s.Members {
		if !s.Symmetric {
			s.EachArcFrom(members, func(i int32, _ bool) { take(i) })
			s.equations = append(s.equations, finish(parityRow{kind: groupRow, odd: true, subject: int32(g)}))
		}
		for _, v := range members {
			for _, i := range s.Incident[v] {
				take(i)
			}
			s.equations = append(s.equations, finish(parityRow{kind: visitRow, subject: v}))
		}
	}
	for i, set := range sets {
		// Edges have no direction, so their row limits those inside the set to one fewer than its size.
		s.EachArcFrom(set.Visits, func(i int32, inside bool) {
			if inside == s.Symmetric {
				take(i)
			}
		})
		odd := !s.Symmetric || len(set.Visits)%2 == 0
		s.others = append(s.others, finish(parityRow{kind: setRow, odd: odd, subject: int32(i), slack: max(0, set.Leaving-1)}))
	}
	return columns
}

func (s *Separator) shuffleRows(sets []support.Set, noise float64) {
	s.order = s.order[:0]
	for i := range s.others {
		row := &s.others[i]
		rank := row.slack * (1 + noise*s.Rand.Float64())
		if row.kind == setRow {
			rank += sizePenalty * float64(len(sets[row.subject].Visits)) * (1 + 20*noise*s.Rand.Float64())
		}
		s.order = append(s.order, rankedRow{row, rank})
	}
	slices.SortFunc(s.order, func(a, b rankedRow) int { return cmp.Compare(a.rank, b.rank) })
}

func (s *Separator) findDependencies(odd mod2.Vector) {
	s.span.CopyFrom(&s.base)
	inequalities := make(mod2.Vector, s.span.Words)
	for _, row := range s.order {
		if slot := s.span.Insert(row.columns); slot >= 0 {
			inequalities.Flip(slot)
			s.inSlot[slot] = row.parityRow
			if row.odd {
				odd.Flip(slot)
			}
			continue
		}
		if (s.span.Sum.CountIn(odd)%2 == 1) == row.odd {
			continue
		}
		all := append(s.foundRows, row.parityRow)
		s.span.Sum.EachIn(inequalities, func(slot int) { all = append(all, s.inSlot[slot]) })
		rows, violation, setCount := all[len(s.foundRows):], 1.0, 0
		s.foundRows = all[:len(s.foundRows)]
		for _, r := range rows {
			violation -= r.slack
			if r.kind == setRow {
				setCount++
			}
		}
		if violation >= leastParityViolation && setCount <= maxSets {
			score := violation / math.Sqrt(float64(len(rows)))
			s.foundRows, s.foundSums = all, append(s.foundSums, s.span.Sum...)
			s.found = append(s.found, dependency{rows, s.foundSums[len(s.foundSums)-s.span.Words:], violation, score})
		}
	}
}

// pick takes the best dependencies, and passes over those made of rows that better ones have used.
func (s *Separator) pick(found []dependency, sets []support.Set, limit int) []*Cut {
	slices.SortStableFunc(found, func(a, b dependency) int { return cmp.Compare(b.score, a.score) })
	var picked []*Cut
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
		c := s.cutOf(d, sets)
		if slices.ContainsFunc(picked, func(other *Cut) bool { return other.Key == c.Key }) {
			continue
		}
		picked = append(picked, c)
		for _, row := range d.rows {
			row.uses++
		}
	}
	return picked
}

func (s *Separator) cutOf(d dependency, sets []support.Set) *Cut {
	count := 0
	for _, row := range d.rows {
		if row.kind != setRow {
			continue
		}
		bit := FirstSet << count
		count++
		if !s.Symmetric {
			bit |= Tail
		}
		for _, v := range sets[row.subject].Visits {
			s.masks[v] ^= bit
		}
	}
	d.equations.EachIn(s.base.Filled, func(slot int) {
		if row := s.inSlot[slot]; row.kind == visitRow {
			s.masks[row.subject] ^= Tail | Head
		} else {
			for _, v := range s.Members[row.subject] {
				s.masks[v] ^= Tail
			}
		}
	})
	// Swapping tails and heads for all other visits gives the same cut, so take the shorter list.
	var bare, both int
	for _, m := range s.masks {
		switch m {
		case 0:
			bare++
		case Tail | Head:
			both++
		}
	}
	var swap Mask
	if both > bare {
		swap = Tail | Head
	}
	members := make([]Member, 0, len(s.masks)-max(bare, both))
	for v, m := range s.masks {
		if m != swap {
			members = append(members, Member{int32(v), m ^ swap})
		}
	}
	clear(s.masks)
	return newCut(members, count+1)
}
