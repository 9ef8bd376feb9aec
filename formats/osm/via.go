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
func (net *network) sequences(from *road, m members, to *road, turningBack bool) ([][]stretch, flaw) {
	if from == nil {
		return nil, moot
	}
	if to == nil || slices.Contains(m.via, nil) {
		return nil, shut
	}
	passages, why := net.passages(m)
	var found [][]stretch
	for _, p := range passages {
		if !slices.Contains(from.slots, p.entry) || !slices.Contains(to.slots, p.exit) {
			continue
		}
		through, problem := net.travel(from, p, to, turningBack && len(p.hops) == 0)
		switch {
		case problem == ambiguous || len(found) > 0 && len(through) > 0:
			return nil, ambiguous
		case problem == sound:
			found = through
		}
		why = problem
	}
	if len(found) > 0 {
		return found, sound
	}
	return nil, why
}

// passages returns the candidates, and what is wrong should none of them touch from and to.
func (net *network) passages(m members) ([]passage, flaw) {
	if len(m.viaNodes) == 1 {
		at, onRoad := net.nodes.find(m.viaNodes[0], 0)
		if !onRoad {
			return nil, apart
		}
		return []passage{{entry: at, exit: at}}, apart
	}
	// The ends of a chain are those that only one of its ways has.
	ends := map[slot][]*road{}
	for _, r := range m.via {
		if len(r.slots) < 2 {
			return nil, incomplete
		}
		for _, at := range r.ends() {
			ends[at] = append(ends[at], r)
		}
	}
	var all []passage
	for _, r := range m.via {
		for _, at := range r.ends() {
			if len(ends[at]) > 2 {
				return nil, ambiguous
			}
			if len(ends[at]) == 1 && len(all) < 2 {
				p, ways := chain(at, ends)
				if ways < len(m.via) {
					return nil, apart
				}
				all = append(all, p)
			}
		}
	}
	if len(all) == 0 {
		return nil, ambiguous
	}
	return all, apart
}

func (r *road) ends() [2]slot { return [2]slot{r.slots[0], r.slots[len(r.slots)-1]} }

// chain follows ways from end to end for as long as just one goes on, and counts them.
func chain(entry slot, ends map[slot][]*road) (p passage, ways int) {
	p = passage{entry: entry, exit: entry}
	for r := ends[entry][0]; ; {
		last := int32(len(r.slots) - 1)
		forward := r.slots[0] == p.exit
		for i := range last {
			if forward {
				p.hops = append(p.hops, stretch{r, i, i + 1})
			} else {
				p.hops = append(p.hops, stretch{r, last - i, last - i - 1})
			}
		}
		p.exit, ways = p.hops[len(p.hops)-1].head(), ways+1
		next := ends[p.exit]
		if len(next) != 2 {
			return p, ways
		}
		r = next[1-slices.Index(next, r)]
	}
}

func (s stretch) head() slot { return s.road.slots[s.last] }

func (s stretch) reversed() stretch { return stretch{s.road, s.last, s.first} }

// travel puts the segment that arrives before a passage, and the one that leaves after it.
func (net *network) travel(from *road, p passage, to *road, turningBack bool) ([][]stretch, flaw) {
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
func (net *network) check(hops []stretch) flaw {
	for i, hop := range hops {
		tail := hop.road.slots[hop.first]
		switch {
		case net.outside[tail] || net.outside[hop.head()]:
			return moot
		case !net.nodes.present[tail] || !net.nodes.present[hop.head()]:
			return incomplete
		case !hop.isOpen() || i > 0 && net.blocked[tail]:
			return shut
		}
	}
	return sound
}

func (s stretch) isOpen() bool {
	if s.first < s.last {
		return s.road.open&graph.Forward != 0
	}
	return s.road.open&graph.Backward != 0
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
