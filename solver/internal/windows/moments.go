package windows

import (
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

const (
	// Beyond these, a round of the ascent takes too long.
	mostMoments, mostNodes = 64, 2400
	// A visit gets firstLayers nodes on average, or up to orderingLayers if that puts more windows in order or leaves no rim out.
	firstLayers, orderingLayers = 4, 7
)

// rim is where a window opens or closes.
type rim struct {
	at     day.Time
	closes bool
	// seems is where it lies once the window is widened to whole layers, and weight how much that matters.
	seems  day.Time
	weight float64
}

// nearer returns by how much a moment would bring the rim nearer to where it lies.
func (r rim) nearer(moment day.Time) day.Time {
	switch {
	case r.closes && r.at <= moment:
		return max(0, r.seems-moment)
	case !r.closes && r.at >= moment:
		return max(0, moment-r.seems)
	}
	return 0
}

func (s *search) rims() (rims []rim) {
	begins := s.Begins(s.best.Order)
	end := begins[s.Groups()]
	for i, v := range s.best.Order[1:] {
		earliest, latest, begin := s.Earliest[s.Group[v]], s.Latest[s.Group[v]], begins[i+1]
		// A rim that the best tour comes close to is likely to matter.
		weight := func(distance day.Time) float64 {
			return 1 / (0.1 + float64(max(distance, -distance))/float64(1+min(latest, end)-earliest))
		}
		if earliest > s.Earliest[0] {
			rims = append(rims, rim{earliest, false, s.Earliest[0], weight(begin - earliest)})
		}
		if latest < min(s.Latest[0], end) {
			rims = append(rims, rim{latest, true, end, weight(latest - begin)})
		}
	}
	return rims
}

// firstMoments picks rims that cut the day into layers. Each next one parts the most pairs of windows
// of which one closes before the other opens, or else does most to keep windows from seeming wider than they are.
func (s *search) firstMoments() (moments []day.Time) {
	rims, enough := s.rims(), mostMoments
	for nodes := s.Visits(); len(moments) < mostMoments; {
		best, pairs, narrowed := day.Time(0), 0, 0.0
		for _, candidate := range rims {
			if p, n := worth(rims, candidate.at); p > pairs || p == pairs && n > narrowed {
				best, pairs, narrowed = candidate.at, p, n
			}
		}
		for _, g := range s.Group {
			if g != 0 && s.tight.Earliest[g] < best && best < s.tight.Latest[g] {
				nodes++
			}
		}
		if narrowed == 0 {
			return moments
		}
		if nodes > min(mostNodes, orderingLayers*s.Visits()) {
			break
		}
		if pairs == 0 && nodes > firstLayers*s.Visits() {
			enough = min(enough, len(moments))
		}
		for i, r := range rims {
			if r.nearer(best) > 0 {
				rims[i].seems = best
			}
		}
		moments = append(moments, best)
	}
	return moments[:min(enough, len(moments))]
}

func worth(rims []rim, moment day.Time) (pairs int, narrowed float64) {
	closing, opening := 0, 0
	for _, r := range rims {
		by := r.nearer(moment)
		narrowed += r.weight * float64(by)
		if by > 0 && r.closes {
			closing++
		} else if by > 0 {
			opening++
		}
	}
	return closing * opening, narrowed
}
