// Package labels searches a day with time windows by dynamic programming over
// labels: the groups visited, the last visit, the cost and the time (Dumas,
// Desrosiers, Gélinas and Solomon, 1995). A label that is no dearer and no later
// dominates another. The prices of a linear program bound the rest of each tour.
//
// Only so many labels of each length are kept, those with the lowest bounds.
// A narrow search is therefore a heuristic, and one that drops none is a proof.
package labels

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

// Result is the outcome of a search for tours that cost less than some upper limit.
type Result struct {
	// Order is the cheapest found, or nil.
	Order []instance.Visit
	// Lower is proved to be at most the cost of any tour. It is the limit itself when no tour is cheaper.
	Lower graph.Cost
	// Labels counts those that were extended, and Work steps of about equal time.
	Labels, Work int64
}

// Width limits the labels of each length: to Proof until that has once been too few, and then to Beam.
type Width struct{ Proof, Beam int }

// Bytes is about the memory that a search of this width needs.
func Bytes(groups, width int) int64 { return int64(width) * int64(400+9*groups) }

type label struct {
	cost graph.Cost
	time day.Time
	// bound is scaled as the prices are. hash stands for the set of groups.
	bound int64
	hash  uint64
	// origin and node are those of the depot and of the last visit. parent is in the level before.
	origin, node, parent int32
	// next chains the labels of one slot of the table.
	next int32
}

// step is what is remembered of a label once it has been extended.
type step struct {
	visit  instance.Visit
	parent int32
}

type search struct {
	*day.Tight
	*layered.Prices
	outlook
	Result
	width, beam int
	hashes      []uint64
	upper       graph.Cost

	// parents are the labels being extended, and visited their groups, without the depot.
	parents []label
	visited []day.Set
	trail   [][]step
	level
}

// Search looks for the cheapest tour that keeps the windows and costs less than upper.
func Search(ctx context.Context, t *day.Tight, prices *layered.Prices, upper graph.Cost, width Width) Result {
	s := &search{Tight: t, Prices: prices, width: width.Proof, beam: width.Beam, upper: upper, Result: Result{Lower: upper}}
	s.prepareOutlook()
	rng := rand.New(rand.NewPCG(0, 0))
	for range t.Groups() {
		s.hashes = append(s.hashes, rng.Uint64())
	}
	for v, n := range prices.Nodes {
		if n.Group == 0 {
			s.parents = append(s.parents, label{time: n.First, origin: int32(v), node: int32(v), bound: math.MinInt64})
		}
	}
	s.visited = day.NewSets(len(s.parents), t.Groups())
	for length := 1; len(s.parents) > 0; length++ {
		s.remember()
		if length == t.Groups() {
			s.close()
			break
		}
		s.begin(int64(upper-1) * s.Scale)
		for i := range s.parents {
			if i%256 == 0 && ctx.Err() != nil {
				s.Lower = min(s.Lower, s.Ceil(s.parents[0].bound))
				return s.Result
			}
			s.extend(int32(i))
		}
		s.advance()
	}
	return s.Result
}

func (s *search) remember() {
	steps := make([]step, len(s.parents))
	for i, l := range s.parents {
		steps[i] = step{s.Nodes[l.node].Visit, l.parent}
	}
	s.trail = append(s.trail, steps)
	s.Labels += int64(len(steps))
}

// extend offers the children of one label.
func (s *search) extend(index int32) {
	from, visited := &s.parents[index], s.visited[index]
	if from.bound > s.limit {
		s.drop(from.bound)
		return
	}
	s.look(visited)
	s.Work += int64(s.Groups() + len(s.Cuts))
	u := s.Nodes[from.node].Visit
	rest := s.prizes + s.Potential[from.origin]
	here := int64(from.cost)*s.Scale + rest + s.toEarn(from.node, from.time)
	for _, a := range s.Out[from.node] {
		if here+a.Reduced > s.limit {
			s.drop(here + a.Reduced)
			return
		}
		to := &s.Nodes[a.Head]
		g := to.Group
		s.Work++
		if g == 0 || visited.Has(g) || !s.Before[g].Within(visited) {
			continue
		}
		time := max(from.time+s.Duration(u, to.Visit), s.Earliest[g])
		if time < to.First || time > to.Last || !s.leavesTime(g, time) {
			continue
		}
		s.Work += 32
		cost := from.cost + s.Cost(u, to.Visit)
		if cost >= s.upper {
			continue
		}
		bound := max(from.bound, here+a.Reduced, int64(cost)*s.Scale+rest-s.Prize[g]+s.toEarn(a.Head, time))
		if bound > s.limit {
			s.drop(bound)
			continue
		}
		s.offer(label{cost: cost, time: time, bound: bound, hash: from.hash ^ s.hashes[g], origin: from.origin, node: a.Head, parent: index})
	}
}

// drop notes that a label was given up, so that no more than its bound can be claimed.
func (s *search) drop(bound int64) { s.Lower = min(s.Lower, s.Ceil(bound)) }

// advance makes parents of the children.
func (s *search) advance() {
	s.narrow()
	visited := day.NewSets(len(s.children), s.Groups())
	for i, l := range s.children {
		copy(visited[i], s.visited[l.parent])
		visited[i].Add(s.Nodes[l.node].Group)
	}
	s.parents, s.children, s.visited = s.children, s.parents, visited
}

// close takes the labels that have visited all groups back to the depot.
func (s *search) close() {
	best, upper := int32(-1), s.upper
	for i, l := range s.parents {
		u, depot := s.Nodes[l.node].Visit, s.Nodes[l.origin].Visit
		if cost := l.cost + s.Cost(u, depot); cost < upper && l.time+s.Duration(u, depot) <= s.Latest[0] {
			best, upper = int32(i), cost
		}
	}
	if best < 0 {
		return
	}
	s.Lower, s.Order = min(s.Lower, upper), make([]instance.Visit, len(s.trail))
	for i, steps := range slices.Backward(s.trail) {
		s.Order[i], best = steps[best].visit, steps[best].parent
	}
}

func byPromise(a, b label) int {
	if a.bound != b.bound {
		return cmp.Compare(a.bound, b.bound)
	}
	return cmp.Compare(a.time, b.time)
}
