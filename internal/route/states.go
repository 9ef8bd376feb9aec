package route

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// states is the digraph whose shortest paths are the shortest legal walks. Its
// first vertices are the places themselves, for a walk with nothing to remember.
type states struct {
	*digraph
	layout *layout
	extra  []vertex // the place of each further state
}

func (s *states) place(state vertex) vertex {
	if i := int(state) - s.layout.size(); i >= 0 {
		return s.extra[i]
	}
	return state
}

func (n *Network) newStates(ctx context.Context, stops []spot) (*states, error) {
	l := n.newLayout(stops)
	if len(n.rules) == 0 && (n.uTurns != AtDeadEnds || len(stops) == 0) {
		return &states{digraph: l.digraph, layout: l}, nil
	}
	for place := vertex(0); n.uTurns != Anywhere && int(place) < l.size(); place++ {
		// Merely judging the U-turns of such a hub would take too long.
		if exits := int64(len(l.out(place))); exits*exits > limits.Turns {
			return nil, tooManyTurns()
		}
	}
	t := newTurns(l)
	watched, err := t.watchedPlaces(ctx)
	if err != nil {
		return nil, err
	}
	return t.expand(watched)
}

func tooManyTurns() error {
	return fault.New(fault.ErrInput, "the junctions have more than %d turns to tell apart; try --u-turns %s", limits.Turns, Anywhere)
}

// expand gives a state to each cursor that a walk can come to and that restricts it.
func (t *turns) expand(watched []bool) (*states, error) {
	s := &states{layout: t.layout, digraph: &digraph{
		first: make([]int32, 1, t.size()+t.size()/4),
		arcs:  make([]arc, 0, len(t.arcs)+len(t.arcs)/4),
	}}
	stateOf := make([]vertex, t.cursors()) // 0 until it has one
	var found []cursor
	take := func(link arc, c cursor) {
		if t.prefixOf(c) != noPrefix || watched[link.head] && t.bansUTurn(link) {
			if stateOf[c] == 0 {
				stateOf[c] = vertex(t.size() + len(found))
				found, s.extra = append(found, c), append(s.extra, link.head)
			}
			link.head = stateOf[c]
		}
		s.arcs = append(s.arcs, link)
	}
	for place := range t.size() {
		for link := t.first[place]; link < t.first[place+1]; link++ {
			take(t.arcs[link], t.entered[link])
		}
		s.first = append(s.first, int32(len(s.arcs)))
	}
	for i := 0; i < len(found); i++ {
		t.eachExit(found[i], take)
		s.first = append(s.first, int32(len(s.arcs)))
		if len(s.arcs)-len(t.arcs) > limits.Turns {
			return nil, tooManyTurns()
		}
	}
	return s, nil
}

// atStops lists the states at each stop's place, the place itself first. Where
// several have the same ways out, it leads all their arcs to one, and lists only that.
func (s *states) atStops() map[vertex][]vertex {
	at := map[vertex][]vertex{}
	for place, isStop := range s.layout.isStop {
		if isStop {
			at[vertex(place)] = []vertex{vertex(place)}
		}
	}
	alike := make([]vertex, len(s.extra))
	for i, place := range s.extra {
		state := vertex(s.layout.size() + i)
		alike[i] = state
		if !s.layout.isStop[place] {
			continue
		}
		sameExits := func(other vertex) bool { return slices.Equal(s.out(state), s.out(other)) }
		if twin := slices.IndexFunc(at[place], sameExits); twin >= 0 {
			alike[i] = at[place][twin]
		} else {
			at[place] = append(at[place], state)
		}
	}
	for i := 0; len(alike) > 0 && i < len(s.arcs); i++ {
		if extra := int(s.arcs[i].head) - s.layout.size(); extra >= 0 {
			s.arcs[i].head = alike[extra]
		}
	}
	return at
}

// addArrivals returns for each set of states at one place a vertex that stands
// for coming to any of them. Unless the set has one member, that is a new state with no way out.
func (s *states) addArrivals(sets ...[]vertex) []vertex {
	arrivals := make([]vertex, len(sets))
	old, added := s.digraph, 0
	for i, set := range sets {
		if arrivals[i] = set[0]; len(set) > 1 {
			arrivals[i] = vertex(old.size() + added)
			s.extra = append(s.extra, s.place(set[0]))
			added++
		}
	}
	if added == 0 {
		return arrivals
	}
	s.digraph = newDigraph(old.size()+added, func(add func(vertex, arc)) {
		old.each(add)
		for i, set := range sets {
			for j := 0; len(set) > 1 && j < len(set); j++ {
				add(set[j], arc{arrivals[i], graph.NoDart, 0})
			}
		}
	})
	return arrivals
}
