package osm

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// passage is one way through a restriction's via members. For a via node it has no hops.
type passage struct {
	entry, exit slot
	hops        []stretch
}

// sequences returns the runs of segments that lead from one road through the via members to another.
func (net *openRoads) sequences(from *road, m members, to *road, turningBack bool) ([][]stretch, flaw) {
	if from == nil {
		return nil, moot
	}
	if to == nil || slices.Contains(m.via, nil) {
		return nil, shut
	}
	passages, why := net.passages(m, from)
	var found [][]stretch
	var entry slot
	for _, p := range passages {
		if !slices.Contains(from.slots, p.entry) || !slices.Contains(to.slots, p.exit) {
			continue
		}
		through, problem := net.travel(from, p, to, turningBack && len(p.hops) == 0)
		switch {
		case problem == ambiguous || len(found) > 0 && len(through) > 0 && (p.entry != entry || p.exit != entry):
			return nil, ambiguous
		case problem == sound:
			found, entry = append(found, through...), p.entry
		}
		why = problem
	}
	if len(found) > 0 {
		return found, sound
	}
	return nil, why
}

// passages returns the candidates, and what is wrong should none of them touch from and to.
func (net *openRoads) passages(m members, from *road) ([]passage, flaw) {
	if len(m.viaNodes) == 1 {
		at, onRoad := net.nodes.find(m.viaNodes[0])
		if !onRoad {
			return nil, apart
		}
		return []passage{{entry: at, exit: at}}, apart
	}
	leaving := map[slot][]stretch{}
	var ways []stretch
	for _, r := range m.via {
		if len(r.slots) < 2 {
			return nil, incomplete
		}
		whole := stretch{r, 0, int32(len(r.slots) - 1)}
		for _, s := range []stretch{whole, whole.reversed()} {
			ways, leaving[s.tail()] = append(ways, s), append(leaving[s.tail()], s)
		}
	}
	if slices.ContainsFunc(ways, func(s stretch) bool { return len(leaving[s.tail()]) > 2 }) {
		return nil, ambiguous
	}
	// A chain starts where only one of its ways ends. A loop has no such place, and starts where from meets it.
	starts := slices.DeleteFunc(slices.Clone(ways), func(s stretch) bool { return len(leaving[s.tail()]) > 1 })
	if len(starts) == 0 && net.profile.Corrected() {
		starts = slices.DeleteFunc(ways, func(s stretch) bool { return len(from.arrivals(s.tail())) == 0 })
	}
	var all []passage
	for _, start := range starts {
		p, count := chain(start, leaving)
		if count < len(m.via) {
			return nil, apart
		}
		all = append(all, p)
	}
	return all, apart
}

// chain follows whole ways from end to end for as long as just one goes on, and counts them.
func chain(way stretch, leaving map[slot][]stretch) (p passage, ways int) {
	for p.entry = way.tail(); ; {
		step := int32(cmp.Compare(way.last, way.first))
		for i := way.first; i != way.last; i += step {
			p.hops = append(p.hops, stretch{way.road, i, i + step})
		}
		p.exit, ways = way.head(), ways+1
		next := leaving[p.exit]
		if len(next) != 2 || p.exit == p.entry {
			return p, ways
		}
		way = next[1-slices.Index(next, way.reversed())]
	}
}

func (s stretch) tail() slot { return s.road.slots[s.first] }

func (s stretch) head() slot { return s.road.slots[s.last] }

func (s stretch) reversed() stretch { return stretch{s.road, s.last, s.first} }

// travel puts the segment that arrives before a passage, and the one that leaves after it.
func (net *openRoads) travel(from *road, p passage, to *road, turningBack bool) ([][]stretch, flaw) {
	arrivals, departures := from.arrivals(p.entry), to.departures(p.exit)
	var candidates [][]stretch
	switch {
	case len(arrivals) == 0:
		return nil, moot
	case turningBack:
		for _, in := range arrivals {
			candidates = append(candidates, []stretch{in, in.reversed()})
		}
	case len(departures) == 0:
		return nil, shut
	case len(arrivals) > 1 || len(departures) > 1:
		return nil, ambiguous
	default:
		candidates = append(candidates, slices.Concat(arrivals, p.hops, departures))
	}
	why := sound
	candidates = slices.DeleteFunc(candidates, func(hops []stretch) bool {
		problem := net.check(hops)
		why = cmp.Or(problem, why)
		return problem != sound
	})
	if len(candidates) > 0 {
		return candidates, sound
	}
	return nil, why
}

// check says what keeps a sequence from being driven.
func (net *openRoads) check(hops []stretch) flaw {
	for i, hop := range hops {
		tail := hop.tail()
		switch {
		case net.nodes.has(tail, isOutside) || net.nodes.has(hop.head(), isOutside):
			return moot
		case !net.nodes.has(tail, isPresent) || !net.nodes.has(hop.head(), isPresent):
			return incomplete
		case !hop.isOpen() || i > 0 && (net.blocks(tail, hop.road) || net.blocks(tail, hops[i-1].road)):
			return shut
		}
	}
	return sound
}

func (s stretch) isOpen() bool { return s.road.Open&s.direction() != 0 }

func (s stretch) direction() graph.Direction {
	if s.first < s.last {
		return graph.Forward
	}
	return graph.Backward
}

// segmentsAt returns the road's segments that leave a node, open or not.
func (r *road) segmentsAt(at slot) (hops []stretch) {
	for i := range int32(len(r.slots)) {
		if r.slots[i] != at {
			continue
		}
		if i > 0 {
			hops = append(hops, stretch{r, i, i - 1})
		}
		if int(i+1) < len(r.slots) {
			hops = append(hops, stretch{r, i, i + 1})
		}
	}
	return hops
}

func (r *road) departures(at slot) []stretch {
	return slices.DeleteFunc(r.segmentsAt(at), func(s stretch) bool { return !s.isOpen() })
}

func (r *road) arrivals(at slot) (hops []stretch) {
	for _, out := range r.segmentsAt(at) {
		if in := out.reversed(); in.isOpen() {
			hops = append(hops, in)
		}
	}
	return hops
}
