package route_test

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/query"
)

// oracle searches all walks of a town. It moves a quarter of an edge at a time,
// remembers its last darts as they were, and holds each move against the rules.
type oracle struct {
	*town
	policy  route.UTurns
	exits   [][]graph.Dart
	memory  int
	stopsAt map[point]int // a bit for each stop
	stops   []point
	// facing has the side of its street along which some stops must be reached, and closed the darts that may not be used.
	facing  map[int]int
	closed  map[graph.Dart]bool
	streets []route.Street
}

// point is a node, or else a quarter along a street.
type point struct{ node, street, quarter int }

// run travels a dart from one quarter to another.
type run struct {
	dart     graph.Dart
	from, to int8
}

// walker has its latest run first. A run that ends at 0 is none.
type walker struct {
	at   point
	runs [3]run
}

func newOracle(t *town, policy route.UTurns, stops []graph.Stop) *oracle {
	o := &oracle{town: t, policy: policy, exits: t.exits(), memory: 1, stopsAt: map[point]int{}}
	for _, rule := range t.Turns {
		o.memory = max(o.memory, len(rule.Darts)-1)
	}
	for i, stop := range stops {
		at := point{node: int(stop.Node)}
		if stop.Node == graph.NoNode {
			at = o.pointOn(stop.Edge.Dart(), int8(stop.Fraction*4))
		}
		o.stops = append(o.stops, at)
		o.stopsAt[at] |= 1 << i
	}
	return o
}

func (o *oracle) pointOn(d graph.Dart, quarter int8) point {
	switch {
	case quarter == 0:
		return point{node: int(o.Tail(d))}
	case quarter == 4:
		return point{node: int(o.Head(d))}
	case o.side[d]&1 == 1:
		quarter = 4 - quarter
	}
	return point{-1, o.side[d] / 2, int(quarter)}
}

// choices lists the runs from a point to the next node or stop.
func (o *oracle) choices(at point) (runs []run) {
	add := func(d graph.Dart, from int8) {
		to := from + 1
		for to < 4 && o.stopsAt[o.pointOn(d, to)] == 0 {
			to++
		}
		runs = append(runs, run{d, from, to})
	}
	if at.node >= 0 {
		for _, d := range o.exits[at.node] {
			add(d, 0)
		}
		return runs
	}
	for d := range graph.Dart(2 * o.NumEdges()) {
		for quarter := int8(1); quarter < 4 && o.Open(d); quarter++ {
			if o.pointOn(d, quarter) == at {
				add(d, quarter)
			}
		}
	}
	return runs
}

// move returns the walker after one more run, if that is legal.
func (o *oracle) move(w walker, next run) (walker, bool) {
	last := w.runs[0]
	if o.closed[next.dart] {
		return w, false
	}
	if last.to > 0 && last.dart == next.dart && last.to == next.from {
		w.at, w.runs[0].to = o.pointOn(next.dart, next.to), next.to
		return w, true
	}
	legal, demanded := o.rulesAllow(w, next)
	if !legal {
		return w, false
	}
	back := func(r run) bool { return o.side[r.dart] == o.side[last.dart]^1 }
	if last.to > 0 && back(next) && !demanded && o.policy != route.Anywhere && (o.policy != route.AtStops || o.stopsAt[w.at] == 0) {
		leadsOn := func(r run) bool {
			return !back(r) && (w.at.node < 0 || !slices.Contains(o.NoThrough, r.dart) || slices.Contains(o.NoThrough, last.dart))
		}
		if !slices.Contains(o.TurningPlaces, graph.Node(w.at.node)) && slices.ContainsFunc(o.choices(w.at), leadsOn) {
			return w, false
		}
	}
	after := walker{at: o.pointOn(next.dart, next.to), runs: [3]run{next}}
	copy(after.runs[1:o.memory], w.runs[:])
	return after, true
}

func (o *oracle) rulesAllow(w walker, next run) (legal, demanded bool) {
	for _, rule := range o.Turns {
		for done := 1; done < len(rule.Darts); done++ {
			begun := w.runs[done-1].to == 4
			for i := range done {
				r := w.runs[done-1-i]
				begun = begun && r.dart == rule.Darts[i] && (r.to == 4 || i == done-1)
			}
			follows := begun && w.runs[0].to == 4 && next.dart == rule.Darts[done]
			if begun && rule.Only && !follows || follows && !rule.Only && done == len(rule.Darts)-1 {
				return false, false
			}
			demanded = demanded || follows && rule.Only
		}
	}
	return true, demanded
}

// served returns the stops that a walker serves where it is.
func (o *oracle) served(w walker) int {
	met := o.stopsAt[w.at]
	for stop, side := range o.facing {
		if w.runs[0].to > 0 && o.side[w.runs[0].dart]&1 != side {
			met &^= 1 << stop
		}
	}
	return met
}

type progress struct {
	walker
	met int
}

// explore returns the least cost of all that can follow some walkers, by Bellman and Ford.
func (o *oracle) explore(starts ...walker) map[progress]float64 {
	costs := map[progress]float64{}
	var queue []progress
	for _, w := range starts {
		queue = append(queue, progress{w, o.served(w)})
		costs[queue[len(queue)-1]] = 0
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, r := range o.choices(from.at) {
			w, legal := o.move(from.walker, r)
			to, cost := progress{w, from.met | o.served(w) | o.covered(r)}, costs[from]+o.cost[r.dart.Edge()]*float64(r.to-r.from)/4
			if old, seen := costs[to]; legal && (!seen || cost < old) {
				costs[to], queue = cost, append(queue, to)
			}
		}
	}
	return costs
}

// best returns the least cost of a tour for each set of stops that some tour visits.
func (o *oracle) best(request query.Request) map[int]float64 {
	best := map[int]float64{}
	note := func(met int, cost float64) {
		if old, ok := best[met]; !ok || cost < old {
			best[met] = cost
		}
	}
	var starts []walker
	for i, at := range o.stops {
		if i == 0 || !request.FixedStart && (request.Open || request.SkipUnreachable) {
			starts = append(starts, walker{at: at})
		}
	}
	arrivals := map[walker]bool{}
	for p, cost := range o.explore(starts...) {
		if request.Open && (!request.FixedEnd || o.served(p.walker)>>(len(o.stops)-1) == 1) {
			note(p.met, cost)
		} else if !request.Open && slices.Contains(starts, walker{at: p.at}) {
			arrivals[p.walker] = true
		}
	}
	for w := range arrivals {
		for p, cost := range o.explore(w) {
			if p.walker == w {
				note(p.met, cost)
			}
		}
	}
	return best
}

// distance returns the cost of a walk between two stops, or +Inf.
func (o *oracle) distance(from, to int) float64 {
	least := math.Inf(1)
	for p, cost := range o.explore(walker{at: o.stops[from]}) {
		if p.at == o.stops[to] {
			least = min(least, cost)
		}
	}
	return least
}
