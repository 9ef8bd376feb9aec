package windows

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Beyond these, a round of the ascent takes too long.
const mostMoments, mostNodes = 64, 2400

// chooseMoments picks the moments that cut the day into layers, from those at
// which windows open and close. Each next one is that which does most to keep the
// windows from seeming wider than they are, until the visits have enough nodes.
func (s *search) chooseMoments(layers int) []day.Time {
	d, order := s.Day, s.best.Order
	type edge struct {
		at     day.Time
		closes bool
		weight float64
		// seems is where the edge lies once its window is widened to the chosen moments.
		seems day.Time
	}
	var edges []edge
	begins := d.Begins(order)
	end := begins[len(order)]
	for i, v := range order[1:] {
		g, begin := d.Group[v], begins[i+1]
		// An edge that a good tour comes close to is likely to matter.
		weight := func(distance day.Time) float64 {
			return 1 / (0.1 + float64(max(distance, -distance))/float64(1+min(d.Latest[g], end)-d.Earliest[g]))
		}
		if d.Earliest[g] > d.Earliest[0] {
			edges = append(edges, edge{d.Earliest[g], false, weight(begin - d.Earliest[g]), d.Earliest[0]})
		}
		if d.Latest[g] < min(d.Latest[0], end) {
			edges = append(edges, edge{d.Latest[g], true, weight(d.Latest[g] - begin), end})
		}
	}
	var moments []day.Time
	for nodes := s.Visits(); len(moments) < mostMoments; {
		var best day.Time
		var most float64
		for _, candidate := range edges {
			var gain float64
			for _, e := range edges {
				if e.closes && e.at <= candidate.at {
					gain += e.weight * float64(max(0, e.seems-candidate.at))
				} else if !e.closes && e.at >= candidate.at {
					gain += e.weight * float64(max(0, candidate.at-e.seems))
				}
			}
			if gain > most {
				best, most = candidate.at, gain
			}
		}
		for _, g := range s.Group {
			if g != 0 && s.tight.Earliest[g] < best && best < s.tight.Latest[g] {
				nodes++
			}
		}
		if most == 0 || nodes > min(layers*s.Visits(), mostNodes) {
			break
		}
		for i := range edges {
			if e := &edges[i]; e.closes && e.at <= best {
				e.seems = min(e.seems, best)
			} else if !e.closes && e.at >= best {
				e.seems = max(e.seems, best)
			}
		}
		moments = append(moments, best)
	}
	slices.Sort(moments)
	return moments
}
