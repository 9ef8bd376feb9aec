package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

const (
	mostStrings   = 6
	longestString = 20
	// blinks is how seldom an insertion overlooks the best place so far.
	blinks = 16
)

// gap is the leg that leaves an index of the trial. Lateness is reckoned as
// time warp (Nagata, Bräysy and Dullaert, 2010), which an insertion changes in constant time.
type gap struct {
	tail, head visit
	cost       graph.Cost
	// begin is when service begins at the tail, and due the last arrival at the head that adds no warp.
	begin, due day.Time
}

// complete makes the trial of an order, with the groups that it lacks inserted by their deadlines.
func (s *Search) complete(order []visit) {
	if order == nil {
		order = s.Members[0][:1]
	}
	s.trial, s.removed = append(s.trial[:0], order...), s.removed[:0]
	for _, v := range order {
		s.gone[s.Group[v]] = true
	}
	for g, present := range s.gone {
		if !present {
			s.removed = append(s.removed, int32(g))
		}
	}
	clear(s.gone)
	s.shuffleRemoved()
	s.sortRemoved()
	s.insertRemoved()
	s.chooseVisits()
}

// ruin makes the trial by removing a few strings that lie near each other.
func (s *Search) ruin() {
	order := s.now.Order
	s.removed = s.removed[:0]
	strings := 1 + s.rng.IntN(mostStrings)
	g := int32(s.rng.IntN(len(order)))
	for _, next := range s.near[g] {
		if g != 0 && !s.gone[g] {
			length := 1 + s.rng.IntN(longestString)
			first := int(s.place[g]) - s.rng.IntN(length)
			for _, v := range order[max(1, first):min(len(order), first+length)] {
				if h := s.Group[v]; !s.gone[h] {
					s.gone[h], s.removed = true, append(s.removed, h)
				}
			}
			strings--
			if strings == 0 {
				break
			}
		}
		g = next
	}
	s.trial = s.trial[:0]
	for _, v := range order {
		if g := s.Group[v]; s.gone[g] {
			s.gone[g] = false
		} else {
			s.trial = append(s.trial, v)
		}
	}
}

func (s *Search) recreate() {
	s.shuffleRemoved()
	if s.rng.IntN(2) == 0 {
		s.sortRemoved()
	}
	s.insertRemoved()
}

func (s *Search) shuffleRemoved() {
	s.rng.Shuffle(len(s.removed), func(i, j int) { s.removed[i], s.removed[j] = s.removed[j], s.removed[i] })
}

// sortRemoved puts the groups with the earliest deadlines first.
func (s *Search) sortRemoved() {
	slices.SortStableFunc(s.removed, func(g, h int32) int { return cmp.Compare(s.Latest[g], s.Latest[h]) })
}

func (s *Search) insertRemoved() {
	s.gaps = s.gaps[:0]
	for i, u := range s.trial {
		v := after(s.trial, i)
		s.gaps = append(s.gaps, gap{tail: u, head: v, cost: s.from[u][v], begin: -1, due: -1})
	}
	s.gaps[0].begin, s.gaps[len(s.gaps)-1].due = s.Earliest[0], s.Latest[0]
	s.retime(0, len(s.gaps)-1)
	for _, g := range s.removed {
		i, v := s.bestGap(g)
		old := s.gaps[i]
		s.gaps[i] = gap{tail: old.tail, head: v, cost: s.from[old.tail][v], begin: old.begin, due: -1}
		s.gaps = slices.Insert(s.gaps, i+1, gap{tail: v, head: old.head, cost: s.from[v][old.head], begin: -1, due: old.due})
		s.retime(i, i+1)
	}
	s.trial = s.trial[:0]
	for i := range s.gaps {
		s.trial = append(s.trial, s.gaps[i].tail)
	}
}

// retime carries the times forwards from one gap and backwards from another, as far as they change.
func (s *Search) retime(forwards, backwards int) {
	gaps := s.gaps
	for i := forwards; i+1 < len(gaps); i++ {
		at := &gaps[i]
		g := s.Group[at.head]
		begin := min(max(at.begin+s.Duration(at.tail, at.head), s.Earliest[g]), s.Latest[g])
		if begin == gaps[i+1].begin {
			break
		}
		gaps[i+1].begin = begin
	}
	for i := backwards; i > 0; i-- {
		at := &gaps[i]
		g := s.Group[at.tail]
		due := max(min(at.due-s.Duration(at.tail, at.head), s.Latest[g]), s.Earliest[g])
		if due == gaps[i-1].due {
			break
		}
		gaps[i-1].due = due
	}
}

// bestGap returns where a group adds least to the cost and the penalty.
func (s *Search) bestGap(g int32) (index int, chosen visit) {
	least, cheapest := math.Inf(1), graph.Cost(math.MaxInt64)
	earliest, latest := s.Earliest[g], s.Latest[g]
	// Only the gaps that meet the window are tried.
	first, last := 0, len(s.gaps)-1
	for first < last && s.gaps[first].due < earliest {
		first++
	}
	for first < last && s.gaps[last].begin > latest {
		last--
	}
	for _, v := range s.Members[g] {
		from, into := s.from[v], s.into[v]
		for i := first; i <= last; i++ {
			at := &s.gaps[i]
			cost := into[at.tail] + from[at.head] - at.cost
			if cost >= cheapest {
				continue
			}
			arrive := at.begin + s.Duration(at.tail, v)
			warp := max(0, arrive-latest) + max(0, min(max(arrive, earliest), latest)+s.Duration(v, at.head)-at.due)
			if warp > 0 {
				warp = max(0, warp-max(0, at.begin+s.Duration(at.tail, at.head)-at.due))
			}
			if cost > missing/2 {
				warp += missing
			}
			score := float64(cost) + s.penalty*float64(warp)
			if score < least && (math.IsInf(least, 1) || s.rng.Uint32()%blinks != 0) {
				index, chosen, least, cheapest = i, v, score, graph.Cost(min(score, 4*missing))
			}
		}
	}
	return index, chosen
}

// choice is the best way to a visit along the trial's order of groups.
type choice struct {
	previous visit
	clock    day.Time
	day.Tour
}

// chooseVisits keeps the trial's order of groups and picks their visits afresh, if that makes it better.
func (s *Search) chooseVisits() {
	if s.Plain() {
		return
	}
	depot := s.Members[0][s.rng.IntN(len(s.Members[0]))]
	s.choices[depot] = choice{clock: s.Earliest[0]}
	tails := []visit{depot}
	for _, v := range s.trial[1:] {
		heads := s.Members[s.Group[v]]
		for _, head := range heads {
			s.choices[head] = s.bestWay(tails, head)
		}
		tails = heads
	}
	if way := s.bestWay(tails, depot); way.Beats(s.measure(s.trial)) {
		s.trial[0] = depot
		for i := len(s.trial) - 1; i > 0; i-- {
			s.trial[i], way = way.previous, s.choices[way.previous]
		}
	}
}

func (s *Search) bestWay(tails []visit, head visit) (best choice) {
	g := s.Group[head]
	for i, tail := range tails {
		way, cost := s.choices[tail], s.from[tail][head]
		way.previous, way.Cost = tail, way.Cost+cost
		if cost == missing {
			way.Late += missing
		} else {
			way.clock = max(way.clock+s.Duration(tail, head), s.Earliest[g])
			way.Late += max(0, way.clock-s.Latest[g])
		}
		if i == 0 || way.Beats(best.Tour) {
			best = way
		}
	}
	return best
}
