package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// Reason says why a tour cannot take in a stop. It reads on from the stop's name.
type Reason string

// The reasons, seen from the stops that the tour can take in.
const (
	CannotEnter Reason = "cannot be entered from the other stops"
	CannotLeave Reason = "cannot be left for the other stops"
	CutOff      Reason = "is cut off: it can be neither entered nor left"
	NoOrder     Reason = "can be entered and left, but fits no one-way order of the other stops"
)

// Unreachable is a stop that a tour cannot take in.
type Unreachable struct {
	Stop   graph.Stop
	Reason Reason
}

func (u Unreachable) failure() fault.StopFailure {
	return fault.StopFailure{ID: u.Stop.ID, Reason: string(u.Reason)}
}

func (u Unreachable) String() string { return u.failure().String() }

func unreachableError(stops []Unreachable, format string, args ...any) error {
	var failures []fault.StopFailure
	for _, u := range stops {
		failures = append(failures, u.failure())
	}
	return fault.OfStops(fault.ErrNoTour, failures, format, args...)
}

// reach knows which strong components hold which groups, while some zones are open.
type reach struct {
	*itinerary
	condensation
	// groups has those of the pieces of streets too, before a fixed end. Their numbers follow those of the stops.
	groups   []group
	groupsIn map[int32][]int

	// lost says why the stops that no tour can take in are so, by their positions. With err set, there is no tour at all.
	lost map[int]Reason
	err  error
	// usable passes every component that a tour of all stops might use.
	usable func(int32) bool
}

func (it *itinerary) reach(g *connections, open digraph.Set[metric.Zone]) *reach {
	r := &reach{itinerary: it, condensation: condense(g, open), groupsIn: map[int32][]int{}, groups: it.groupsWithPieces()}
	for i, g := range r.groups {
		for _, state := range g.states {
			in := r.groupsIn[r.of(state)]
			if len(in) == 0 || in[len(in)-1] != i {
				r.groupsIn[r.of(state)] = append(in, i)
			}
		}
	}
	var route []int32
	route, r.usable, r.err = r.choose()
	if r.err == nil {
		r.lost = r.explain(route)
	}
	return r
}

func (r *reach) of(state vertex) int32 { return r.Of[state] }

// weight counts a stop for more than all streets together, which are left out first.
func (r *reach) weight(g group) int {
	if g.stops[0] >= len(r.stops) {
		return 1
	}
	return len(g.stops) * (len(r.pieces) + 1)
}

// losses counts the stops and the pieces that no tour can take in.
func (r *reach) losses() int {
	if r.err != nil {
		return len(r.stops) + len(r.pieces)
	}
	return len(r.lost)
}

// dropUnusable drops the states that no tour can use.
func (r *reach) dropUnusable() {
	for i := range r.itinerary.groups {
		g := &r.itinerary.groups[i]
		g.states = slices.DeleteFunc(slices.Clone(g.states), func(state vertex) bool { return !r.usable(r.of(state)) })
	}
}

// choose returns the components of a tour with most stops, and a test that
// passes every component that a tour of all stops might use.
func (r *reach) choose() (route []int32, usable func(int32) bool, err error) {
	if !r.Open {
		return r.fullestComponent(), func(c int32) bool { return len(r.groupsIn[c]) == len(r.groups) }, nil
	}
	first, last := r.of(r.groups[0].states[0]), r.of(r.groups[len(r.groups)-1].states[0])
	after, before := r.downstream(first), r.upstream(last)
	usable = func(c int32) bool { return (after[c] || !r.FixedStart) && (before[c] || !r.FixedEnd) }
	if r.FixedStart && !usable(first) {
		return nil, nil, r.noWayThrough(after, before)
	}
	route, certain := r.fullestChain(usable)
	if !certain && !r.SkipUnreachable {
		// Only the solver can tell whether some chain has every stop.
		route = route[:0]
		for c := range int32(r.Count) {
			if usable(c) {
				route = append(route, c)
			}
		}
	}
	return route, usable, nil
}

// noWayThrough names the end that cannot be reached, and the stops that are out of reach too.
func (r *reach) noWayThrough(afterStart, beforeEnd []bool) error {
	var lost []Unreachable
	for _, g := range r.groups[1 : len(r.groups)-1] {
		entered, left := r.enteredAndLeft(g, afterStart, beforeEnd)
		for _, i := range g.stops {
			if i < len(r.stops) {
				lost = append(lost, Unreachable{r.stops[i].Stop, reasonFor(entered, left)})
			}
		}
	}
	return unreachableError(lost, "the end %q cannot be reached from the start %q", r.stops[len(r.stops)-1].ID, r.stops[0].ID)
}

// fullestComponent prefers, among equals, the component of the earliest stop. There is none if there are only streets, and no cycle has one.
func (r *reach) fullestComponent() (best []int32) {
	stops := map[int32]int{}
	for c, groups := range r.groupsIn {
		for _, g := range groups {
			stops[c] += r.weight(r.groups[g])
		}
	}
	// A walk may stay at a stop, but it must come back from a pass.
	for pass, middle := range r.middles {
		if r.of(middle) != r.of(pass.tail) {
			delete(stops, r.of(middle))
		}
	}
	candidates := r.groups
	if r.FixedStart {
		candidates = candidates[:1]
	}
	most := 0
	for _, g := range candidates {
		for _, state := range g.states {
			if stops[r.of(state)] > most {
				best, most = []int32{r.of(state)}, stops[r.of(state)]
			}
		}
	}
	return best
}

// explain gives a reason for each stop that has no state in the route's components.
func (r *reach) explain(route []int32) map[int]Reason {
	onRoute := r.mark(route)
	var after, before []bool
	lost := map[int]Reason{}
	for _, g := range r.groups {
		if slices.ContainsFunc(g.states, func(state vertex) bool { return onRoute[r.of(state)] }) {
			continue
		}
		if after == nil {
			after, before = r.downstream(route...), r.upstream(route...)
		}
		for _, i := range g.stops {
			lost[i] = reasonFor(r.enteredAndLeft(g, after, before))
		}
	}
	return lost
}

// enteredAndLeft judges leaving by the states that can be entered, if there are any.
func (r *reach) enteredAndLeft(g group, after, before []bool) (entered, left bool) {
	entered = slices.ContainsFunc(g.states, func(state vertex) bool { return after[r.of(state)] })
	left = slices.ContainsFunc(g.states, func(state vertex) bool {
		return before[r.of(state)] && after[r.of(state)] == entered
	})
	return entered, left
}

func reasonFor(entered, left bool) Reason {
	switch {
	case entered && left:
		return NoOrder
	case entered:
		return CannotLeave
	case left:
		return CannotEnter
	}
	return CutOff
}
