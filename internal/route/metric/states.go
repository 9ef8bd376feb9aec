package metric

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// States is the digraph whose shortest paths are the shortest legal walks. Its
// first vertices are the places themselves, for a walk with nothing to remember.
type States struct {
	*digraph.Lists[Link]
	*layout
	// arrivals has the link by which each further state is entered, with its place for a head.
	arrivals []Link
}

// Place returns the place that a state is at.
func (s *States) Place(state digraph.Vertex) digraph.Vertex {
	if i := int(state) - s.size(); i >= 0 {
		return s.arrivals[i].Head
	}
	return state
}

// Heading returns the direction along its street in which a state is entered, or 0 for a place's own.
func (s *States) Heading(state digraph.Vertex) graph.Direction {
	if i := int(state) - s.size(); i >= 0 {
		return s.metric.Heading(s.arrivals[i].Dart)
	}
	return 0
}

// Weights say how links become arcs.
type Weights struct {
	Scale exact.Scale
	// Measure may be nil.
	Measure *Measure
}

// Measure is a second figure for each edge, such as its time, by which the least of equally cheap paths is taken.
type Measure struct{ Of func(graph.Edge) uint32 }

// Arc weighs a link that leaves a state.
func (s *States) Arc(tail digraph.Vertex, link Link, w Weights) legs.Arc {
	a := legs.Arc{Head: link.Head}
	if link.Dart == graph.NoDart {
		return a
	}
	head := link.Head
	if len(s.cuts) == 0 {
		tail, head = 0, 0 // any nodes stand for a whole dart
	} else {
		tail, head = s.Place(tail), s.Place(head)
	}
	a.Cost = s.cost(link.Dart, tail, head, w.Scale)
	if w.Measure != nil {
		from, to := s.span(link.Dart, tail, head)
		a.Measure = uint32((uint64(w.Measure.Of(link.Dart.Edge()))*uint64(to-from) + exact.WholeEdge/2) / exact.WholeEdge)
	}
	return a
}

// Step describes a link that leaves a state.
func (s *States) Step(tail digraph.Vertex, link Link) graph.Step {
	if link.Dart == graph.NoDart {
		return graph.Step{Dart: graph.NoDart}
	}
	from, to := s.span(link.Dart, s.Place(tail), s.Place(link.Head))
	return graph.Step{Dart: link.Dart, From: exact.Fraction(from), To: exact.Fraction(to)}
}

// checkHubs refuses a place at which merely judging the U-turns would take too long.
func (l *layout) checkHubs() error {
	for place := vertex(0); l.metric.UTurns != route.Anywhere && int(place) < l.size(); place++ {
		if exits := int64(len(l.links.Of(place))); exits*exits > limits.Turns {
			return tooManyTurns()
		}
	}
	return nil
}

func tooManyTurns() error {
	return fault.New(fault.ErrInput, "the junctions have more than %d turns to tell apart; try Travel.UTurns %s", limits.Turns, route.Anywhere)
}

// plainStates has no state but the places.
func (l *layout) plainStates() *States { return &States{Lists: l.links, layout: l} }

// expand gives a state to each cursor that a walk can come to and that restricts it. It uses up the layout's links.
func (t *turns) expand(watched digraph.Set[vertex]) (*States, error) {
	links := t.links.Items
	s := &States{layout: t.layout, Lists: digraph.NewLists[Link](t.size()+t.size()/4, len(links)+len(links)/4)}
	stateOf := map[cursor]vertex{}
	var found []cursor
	take := func(link Link, c cursor) {
		if t.prefixOf(c) != noPrefix || t.isFaced.Has(link.Head) || watched.Has(link.Head) && t.bansUTurn(link) {
			if _, known := stateOf[c]; !known {
				stateOf[c] = vertex(t.size() + len(found))
				found, s.arrivals = append(found, c), append(s.arrivals, link)
			}
			link.Head = stateOf[c]
		}
		s.Add(link)
	}
	for place := range t.size() {
		for link := t.links.First[place]; link < t.links.First[place+1]; link++ {
			take(links[link], t.entered(link))
		}
		s.EndList()
	}
	for i := 0; i < len(found); i++ {
		t.eachExit(found[i], take)
		s.EndList()
		if len(s.Items)-len(links) > limits.Turns {
			return nil, tooManyTurns()
		}
	}
	t.links = nil
	return s, nil
}

// AtStops lists the states at each stop's place, the place itself first. Where several have the same
// ways out, and the way in does not matter, it leads all their links to one, and lists only that.
func (s *States) AtStops() map[digraph.Vertex][]digraph.Vertex {
	at := map[vertex][]vertex{}
	for place := range s.isStop.All() {
		at[place] = []vertex{place}
	}
	alike := make([]vertex, len(s.arrivals))
	for i, in := range s.arrivals {
		place, state := in.Head, vertex(s.size()+i)
		alike[i] = state
		if !s.isStop.Has(place) {
			continue
		}
		twin := slices.IndexFunc(at[place], func(other vertex) bool { return slices.Equal(s.Of(state), s.Of(other)) })
		if twin >= 0 && !s.isFaced.Has(place) {
			alike[i] = at[place][twin]
		} else {
			at[place] = append(at[place], state)
		}
	}
	for i := 0; len(alike) > 0 && i < len(s.Items); i++ {
		if extra := int(s.Items[i].Head) - s.size(); extra >= 0 {
			s.Items[i].Head = alike[extra]
		}
	}
	return at
}

// AddArrivals returns for each set of states at one place a vertex that stands
// for coming to any of them. Unless the set has one member, that is a new state with no way out.
func (s *States) AddArrivals(sets ...[]digraph.Vertex) []digraph.Vertex {
	arrivals := make([]vertex, len(sets))
	old, added := s.Lists, 0
	for i, set := range sets {
		arrivals[i] = set[0]
		if len(set) > 1 {
			arrivals[i] = vertex(old.Size() + added)
			s.arrivals = append(s.arrivals, Link{s.Place(set[0]), graph.NoDart})
			added++
		}
	}
	if added == 0 {
		return arrivals
	}
	s.Lists = digraph.Collect(old.Size()+added, func(add func(vertex, Link)) {
		old.Each(add)
		for i, set := range sets {
			for j := 0; len(set) > 1 && j < len(set); j++ {
				add(set[j], Link{arrivals[i], graph.NoDart})
			}
		}
	})
	return arrivals
}
