// Package streetlp bounds and builds tours that are too large for the simplex method.
//
// Its linear program lies on the streets, so its size hardly grows with the stops.
// Each street has one of a few uses. The rows say that a tour leaves each vertex as
// often as it enters, that its first entries form a tree which comes to each stop
// (Wong, 1984), and that it crosses the border of a set an even number of times
// (Edmonds and Johnson, 1973). The duals rise by coordinate ascent on the program
// smoothed by entropy, while the temperature falls. The bound is then computed in integers.
package streetlp

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

const (
	// tourBits is the size of a tour in the unit of the duals.
	tourBits = 44
	// Temperatures are in shares of a tour's mean cost for one link.
	coldest, diveTemperature = 0.003, 0.04
	// coolingRounds lead from the mean to the coldest, and sweeps is how often a round goes through the rows.
	coolingRounds, sweeps = 55, 10
	// hotCooling is the ratio of one temperature to the one before, down to the mean.
	hotCooling = 0.65
	// timeShare is the most of the time that is left that the bound may take, and then the tour.
	timeShare = 0.35
)

// Program is the linear program of one tour.
type Program struct {
	stops streets.Stops
	// dummy is the group that closes an open tour.
	dummy int32
	// closed has the streets with one visit for each stop, and group gives each of those visits' group.
	closed *streets.Graph
	group  []int32
	// closing is the most that closing an open tour can cost.
	closing graph.Cost
	// shift is the power of two by which costs are multiplied.
	shift  int
	ascent *ascent
	mean   float64
}

// New takes the cost of some tour. It returns nil for an open tour that cannot be closed.
func New(g *streets.Graph, stops streets.Stops, upper graph.Cost) *Program {
	p := &Program{stops: stops, shift: tourBits - bits.Len64(uint64(upper))}
	p.close(g, upper)
	if p.closing >= graph.NoCost {
		return nil
	}
	p.ascent = newAscent(newSkeleton(p.closed))
	p.mean = max(1, float64(shifted(upper, p.shift)+p.closing-p.ascent.alleyCost)/float64(len(p.ascent.links)+1))
	return p
}

// close relaxes the problem: the visits of a stop become one vertex, no street costs more than a tour, and the tour returns.
func (p *Program) close(g *streets.Graph, upper graph.Cost) {
	s := &instance.Streets{Vertices: g.Vertices()}
	merged := disjoint.New(g.Vertices())
	members := instance.MembersOf(p.stops.Group)
	for _, visits := range members {
		for _, visit := range visits[1:] {
			merged.Union(g.At[visits[0]], g.At[visit])
		}
	}
	place := make([]int32, len(members))
	for group, visits := range members {
		if v := g.At[visits[0]]; v >= 0 {
			place[group] = int32(len(s.At))
			s.At, p.group = append(s.At, merged.Find(v)), append(p.group, int32(group))
		} else {
			p.dummy = int32(group)
		}
	}
	for d := range graph.Dart(len(g.Tail)) {
		if g.Cost[d] < graph.NoCost {
			s.Arcs = append(s.Arcs, instance.StreetArc{Tail: merged.Find(g.Tail[d]), Head: merged.Find(g.Head(d)), Cost: shifted(min(g.Cost[d], upper), p.shift)})
		}
	}
	p.closed = streets.New(s)
	if len(p.stops.Starts) == 0 {
		return
	}
	// The way back leads through one start, or through the end if that is fixed.
	vertex := func(visit instance.Visit) int32 { return p.closed.At[place[p.stops.Group[visit]]] }
	via := vertex(p.stops.Starts[0])
	if p.isFixed(p.stops.Ends) {
		via = vertex(p.stops.Ends[0])
	}
	farthest := func(g *streets.Graph, visits []instance.Visit) (most graph.Cost) {
		search := g.NewDijkstra()
		search.Reach(via, g.At)
		for _, visit := range visits {
			most = max(most, search.Distance[vertex(visit)])
		}
		return most
	}
	p.closing = streets.Sum(farthest(p.closed.Reversed(), p.stops.Ends), farthest(p.closed, p.stops.Starts))
}

func (p *Program) isFixed(visits []instance.Visit) bool {
	return !slices.ContainsFunc(visits, func(v instance.Visit) bool { return p.stops.Group[v] != p.stops.Group[visits[0]] })
}

// Bound returns a cost that no tour is below, and tells raised of each better one on the way.
func (p *Program) Bound(ctx context.Context, raised func(graph.Cost)) (lower graph.Cost) {
	a := p.ascent
	round := func(temperature float64) {
		a.settle(ctx, temperature)
		if bound := -shifted(p.closing-a.certify(), -p.shift); bound > lower {
			lower = bound
			raised(lower)
		}
		a.separate(ctx)
	}
	var hottest float64
	for _, l := range a.links {
		hottest = max(hottest, float64(l.length())/4)
	}
	// The duals move by about one temperature a sweep, so those of long links need a hot start.
	for temperature := hottest; temperature > p.mean && ctx.Err() == nil; temperature *= hotCooling {
		round(temperature)
	}
	for progress := range paced(ctx, coolingRounds) {
		round(p.mean * math.Pow(coldest, progress))
	}
	return lower
}

// Tour rounds the program's solution to an order of the groups. It comes after Bound, and returns nil if it fails.
func (p *Program) Tour(ctx context.Context) (groups []int32) {
	kinds := p.ascent.dive(ctx, diveTemperature*p.mean)
	if ctx.Err() != nil {
		return nil
	}
	passes := p.ascent.round(ctx, p.closed, kinds)
	if passes == nil {
		return nil
	}
	for _, visit := range p.closed.Euler(p.closed.At[0], passes) {
		groups = append(groups, p.group[visit])
	}
	if len(groups) < len(p.group) {
		return nil
	}
	return p.opened(groups)
}

// opened puts the dummy stop of an open tour first, and a fixed start and end beside it.
func (p *Program) opened(groups []int32) []int32 {
	starts, ends := p.stops.Starts, p.stops.Ends
	if len(starts) == 0 {
		return groups
	}
	start, end := p.stops.Group[starts[0]], p.stops.Group[ends[0]]
	first := slices.Index(groups, end) + 1
	if p.isFixed(starts) {
		first = slices.Index(groups, start)
	}
	groups = slices.Concat(groups[first:], groups[:first])
	if p.isFixed(ends) {
		groups = append(slices.DeleteFunc(groups, func(g int32) bool { return g == end }), end)
	}
	return slices.Insert(groups, 0, p.dummy)
}

// paced yields shares that rise to 1 in so many steps, or in fewer if those would take too much of the time that is left.
func paced(ctx context.Context, steps int) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		start := time.Now()
		deadline, limited := ctx.Deadline()
		for step, progress := 1, 0.0; progress < 1 && ctx.Err() == nil; step++ {
			progress = float64(step) / float64(steps)
			if limited {
				progress = max(progress, float64(time.Since(start))/(timeShare*float64(deadline.Sub(start))))
			}
			if !yield(min(progress, 1)) {
				return
			}
		}
	}
}

// shifted multiplies by a power of two, and rounds down.
func shifted(cost graph.Cost, by int) graph.Cost {
	if by < 0 {
		return cost >> -by
	}
	return cost << by
}
