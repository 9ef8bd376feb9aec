// Package anneal finds tours that keep time windows, or miss them by little, by
// simulated annealing. Its moves are string removal with greedy reinsertion
// (Christiaens and Vanden Berghe, 2020), segment swaps and reversals.
// It may pass through late tours, at a penalty that adapts.
package anneal

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

const (
	// Temperatures, as shares of the tour's mean leg.
	hot, cold = 2.0, 0.02
	// pace is by how many factors of e the penalty can change in one run.
	pace = 60.0
	// neighbours is how many of a group's nearest a move looks at.
	neighbours = 10
	// missing is both the cost of a leg that does not exist and the lateness charged for it.
	missing = 1 << 49
)

type visit = instance.Visit

// Search serves one goroutine.
type Search struct {
	*day.Day
	rng *rand.Rand
	// from and into hold the costs by tail and by head, at most missing.
	from, into [][]graph.Cost
	// near lists for each group the others, nearest first. mirror is another visit of the same group, if there is one.
	near   [][]int32
	mirror []visit

	// penalty is the cost of a unit of lateness. It starts at about that of a unit of work.
	penalty, fairPenalty float64

	now day.Tour
	// place is each group's index in now. ahead and astern are the costs up to an index, the latter travelled backwards.
	place         []int32
	ahead, astern []graph.Cost

	trial   []visit
	removed []int32
	gone    []bool
	gaps    []gap
	choices []choice
}

// New prepares searches of a day with two or more groups.
func New(d *day.Day, seed uint64) *Search {
	n, groups := d.Visits(), d.Groups()
	s := &Search{
		Day: d, rng: rand.New(rand.NewPCG(seed, 0)),
		place: make([]int32, groups), gone: make([]bool, groups), choices: make([]choice, n), mirror: make([]visit, n),
		ahead: make([]graph.Cost, groups+1), astern: make([]graph.Cost, groups+1),
	}
	for u := range visit(n) {
		from, into := make([]graph.Cost, n), make([]graph.Cost, n)
		for v := range visit(n) {
			from[v], into[v] = capped(d.Cost(u, v)), capped(d.Cost(v, u))
		}
		s.from, s.into = append(s.from, from), append(s.into, into)
	}
	costs, times := 1.0, 1.0
	distance := make([]graph.Cost, groups)
	for g, members := range d.Members {
		var others []int32
		for h := range int32(groups) {
			distance[h] = missing
			if int(h) != g {
				others = append(others, h)
			}
		}
		for i, u := range members {
			s.mirror[u] = members[len(members)-1-i]
			for v, h := range d.Group {
				// A leg that no window allows does not make its head a neighbour.
				if d.Earliest[g]+d.Duration(u, visit(v)) <= d.Latest[h] {
					distance[h] = min(distance[h], s.from[u][v])
				}
			}
		}
		slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(distance[a], distance[b]) })
		s.near = append(s.near, others)
		if u, v := members[0], d.Members[others[len(others)/8]][0]; s.from[u][v] < missing {
			costs, times = costs+float64(s.from[u][v]), times+float64(d.Duration(u, v))
		}
	}
	s.fairPenalty = costs / times
	return s
}

func capped(cost graph.Cost) graph.Cost {
	if cost == graph.NoCost {
		return missing
	}
	return min(cost, missing-1)
}

// Run anneals for so many steps and returns the best tour that it met. It starts from
// an order, which may lack some groups or be nil, and completes that even if ctx has ended.
func (s *Search) Run(ctx context.Context, order []visit, steps int) day.Tour {
	s.penalty = s.fairPenalty
	s.complete(order)
	s.adopt(s.measure(s.trial))
	best := s.copyOfNow()
	for step := 0; step < steps && (step%32 != 0 || ctx.Err() == nil); step++ {
		// The mean leg leaves out those that are missing.
		heat := hot * math.Pow(cold/hot, float64(step)/float64(steps)) / float64(s.Groups())
		costHeat := heat * float64(best.Cost%missing)
		s.ruin()
		s.recreate()
		s.chooseVisits()
		s.consider((costHeat + heat*s.penalty*float64(best.Late%missing)) * s.rng.ExpFloat64())
		if s.now.Beats(best) {
			best = s.copyOfNow()
		}
		s.moveSegments(graph.Cost(costHeat * s.rng.ExpFloat64()))
		if s.now.Beats(best) {
			best = s.copyOfNow()
		}
		// The penalty settles where the tour is on time about half of the time.
		change := 1 + pace/float64(steps)
		if s.now.Late == 0 {
			change = 1 / change
		}
		s.penalty = min(max(s.penalty*change, s.fairPenalty/100), s.fairPenalty*1e6)
	}
	return s.Measure(best.Order)
}

func (s *Search) copyOfNow() day.Tour {
	return day.Tour{Order: slices.Clone(s.now.Order), Late: s.now.Late, Cost: s.now.Cost}
}

// consider adopts the trial unless its cost and the penalty for its lateness are up by more than is allowed.
func (s *Search) consider(allowed float64) bool {
	t := s.measure(s.trial)
	if float64(t.Cost-s.now.Cost)+s.penalty*float64(t.Late-s.now.Late) > allowed {
		return false
	}
	s.adopt(t)
	return true
}

// measure is Day.Measure for orders that may lack legs.
func (s *Search) measure(order []visit) day.Tour {
	t, clock := day.Tour{Order: order}, s.Earliest[0]
	for i, u := range order {
		v := after(order, i)
		cost, g := s.from[u][v], s.Group[v]
		t.Cost += cost
		if cost == missing {
			t.Late += missing
			continue
		}
		clock = max(clock+s.Duration(u, v), s.Earliest[g])
		t.Late += max(0, clock-s.Latest[g])
	}
	return t
}

// adopt makes the measured trial the present tour.
func (s *Search) adopt(t day.Tour) {
	s.now, s.trial = t, s.now.Order
	for i, u := range t.Order {
		v := after(t.Order, i)
		s.place[s.Group[u]] = int32(i)
		s.ahead[i+1] = s.ahead[i] + s.from[u][v]
		s.astern[i+1] = s.astern[i] + s.from[s.mirror[v]][s.mirror[u]]
	}
}

func after(order []visit, i int) visit {
	if i+1 == len(order) {
		return order[0]
	}
	return order[i+1]
}
