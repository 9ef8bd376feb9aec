package snap

import (
	"cmp"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// makeUsable moves the stops off the streets that no tour can use, where another is in reach.
func (s *snapper) makeUsable() {
	part := s.choosePart()
	if s.Open {
		s.mendChain(part)
	} else {
		s.moveInto(part, s.stops)
	}
	// Turn rules at the stops themselves may still trap a walk, which shows only on trying.
	const mostTries = 16
	for try := 0; s.Lost != nil && try < mostTries; try++ {
		lost, _ := s.lostStops()
		for _, p := range lost {
			p.failed = append(p.failed, p.hit.Street)
		}
		if !s.moveInto(part, lost) {
			return
		}
	}
}

// mendChain moves only those stops of an open tour that keep it from taking in all.
func (s *snapper) mendChain(part metric.Part) {
	ends := slices.DeleteFunc(slices.Clone(s.stops), func(p *stop) bool { return p.Stop != s.Start && p.Stop != s.End })
	for {
		lost, whole := s.lostStops()
		if whole || !s.moveInto(part, lost) && !s.moveInto(part, ends) && !s.moveInto(part, s.stops) {
			return
		}
	}
}

// lostStops returns those with a position that a tour cannot take in, and whether it can take in every stop.
func (s *snapper) lostStops() (lost []*stop, whole bool) {
	all, ok := s.Lost()
	asked := map[*graph.Point]bool{}
	for _, stop := range all {
		asked[stop.Asked] = true
	}
	return slices.DeleteFunc(slices.Clone(s.stops), func(p *stop) bool { return !asked[p.Asked] }), ok && len(all) == 0
}

// moveInto moves some stops to their nearest streets in a part, and reports whether any moved.
func (s *snapper) moveInto(part metric.Part, stops []*stop) (moved bool) {
	for _, p := range stops {
		h, found := s.nearestIn(part, p)
		if found && h != p.hit {
			s.move(p, h)
			moved = true
		}
	}
	return moved
}

func (s *snapper) nearestIn(part metric.Part, p *stop) (topology.Hit, bool) {
	usable := func(street graph.Edge) bool {
		return part != metric.NoPart && s.components.PartOf(street) == part && !slices.Contains(p.failed, street)
	}
	if usable(p.nearest.Street) {
		return p.nearest, true
	}
	return s.find(*p.Asked, p.Approach, usable)
}

// choosePart returns the part that a tour keeps to: that of a start which cannot move, or else the one that serves most stops.
func (s *snapper) choosePart() metric.Part {
	if s.Start != nil && s.Start.Asked == nil && !s.Open {
		return s.partOf(*s.Start)
	}
	best := service{part: metric.NoPart}
	for _, part := range s.candidates() {
		offer := s.serviceOf(part, best.stops)
		if offer.beats(best) {
			best = offer
		}
	}
	return best.part
}

func (s *snapper) partOf(stop graph.Stop) metric.Part {
	at, _ := s.SpotOf(stop)
	if at.Node != graph.NoNode {
		return s.components.PartAt(at.Node)
	}
	return s.components.PartOf(at.Street)
}

// candidates returns the few parts that most stops have near them, and those of the start, the largest first.
func (s *snapper) candidates() []metric.Part {
	const few = 4
	c, votes := s.components, map[metric.Part]int{}
	var parts []metric.Part
	vote := func(stop *graph.Stop, part metric.Part) {
		votes[part]++
		if stop == s.Start {
			parts = append(parts, part)
		}
	}
	for i, stop := range s.all {
		if stop.Asked == nil {
			vote(&s.all[i], s.partOf(stop))
		}
	}
	for _, p := range s.stops {
		for h, found := p.nearest, true; found; {
			part := c.PartOf(h.Street)
			vote(p.Stop, part)
			if part == c.LargestPart() {
				break
			}
			h, found = s.find(*p.Asked, p.Approach, func(street graph.Edge) bool { return c.Size(c.PartOf(street)) > c.Size(part) })
		}
	}
	largerFirst := func(a, b metric.Part) int { return cmp.Or(cmp.Compare(c.Size(b), c.Size(a)), cmp.Compare(a, b)) }
	delete(votes, metric.NoPart)
	ranked := slices.SortedFunc(maps.Keys(votes), func(a, b metric.Part) int { return cmp.Or(cmp.Compare(votes[b], votes[a]), largerFirst(a, b)) })
	parts = append(parts, ranked[:min(few, len(ranked))]...)
	slices.SortFunc(parts, largerFirst)
	return slices.Compact(parts)
}

// service is how well a part serves the stops.
type service struct {
	part metric.Part
	// stops counts those in reach, and is 0 if the start is not.
	stops, moved int
	distance     float64
}

// serviceOf gives up once a part cannot serve so many stops.
func (s *snapper) serviceOf(part metric.Part, least int) service {
	offer := service{part: part}
	for _, stop := range s.all {
		if stop.Asked == nil && s.partOf(stop) == part {
			offer.stops++
		}
	}
	for i, p := range s.stops {
		h, found := s.nearestIn(part, p)
		if !found && (p.Stop == s.Start && !s.Open || offer.stops+len(s.stops)-i-1 < least) {
			return service{part: part}
		}
		if found {
			offer.stops, offer.distance = offer.stops+1, offer.distance+h.Distance
		}
		if found && h != p.nearest {
			offer.moved++
		}
	}
	return offer
}

// beats compares with a larger part. Of two that serve as many, a scrap of road is taken only if it is clearly where the stops are.
func (a service) beats(larger service) bool {
	if a.stops != larger.stops {
		return a.stops > larger.stops
	}
	return a.stops > 0 && (a.moved == 0 || 2*a.distance < larger.distance)
}
